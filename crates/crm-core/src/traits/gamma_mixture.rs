/// An intensity written as a generalized gamma process, or as a mixture of them over the index.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum GammaForm {
    /// ρ(w) = η w^{−1−σ} e^{−decay·w} / Γ(1 − σ).
    Single {
        /// σ < 1.
        sigma: f64,
        /// The exponential decay rate.
        decay: f64,
        /// η.
        eta: f64,
    },
    /// ρ(w) = η s cˢ w^{−1−s} e^{−decay·w} / Γ(1 − s), averaged over s uniform on an interval.
    Mixed {
        /// The ends of the interval, within [0, 1].
        interval: [f64; 2],
        /// The scale c.
        c: f64,
        /// The exponential decay rate.
        decay: f64,
        /// η.
        eta: f64,
    },
}

/// A CRM that has a [`GammaForm`]. Hamiltonian samplers need it for their gradients.
pub trait GammaMixture {
    /// The form of this intensity.
    fn gamma_form(&self) -> GammaForm;
}
