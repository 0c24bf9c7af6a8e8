//! Posterior inference, diagnostics and prediction for sparse Caron-Fox graphs.
