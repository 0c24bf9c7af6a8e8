//! Rapidly varying completely random measures: mixed stable and mixed generalized gamma.
