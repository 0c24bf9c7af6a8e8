//! Completely random measures: traits, classical families, combinators and samplers.
