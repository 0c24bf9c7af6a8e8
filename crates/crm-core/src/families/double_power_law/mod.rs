//! The generalized BFRY and beta prime processes of Ayed, Lee and Caron (2019).
//!
//! Both are mixtures of generalized gamma processes over the decay y, and differ only in the law of y.
//! So both are one `process`, to which this file gives two public names. `unscaled` is its intensity up
//! to a constant, with the interpolant that answers most questions. κ has two quicker forms: a `recurrence`
//! for close degrees, and a closed form for `hubs`. `mixing` integrates over y where nothing else applies.

mod hubs;
mod mixing;
mod process;
mod recurrence;
mod unscaled;

use crate::{
    Asymptote, Domain, Error, Family, Intensity, Laplace, Parameter, RegularVariation, Sampling,
    traits::forward, validate::one_each,
};
use mixing::Variant;
use process::Process;

macro_rules! double_power_law {
    ($(#[$doc:meta])* $name:ident, $family:ident, $variant:expr) => {
        $(#[$doc])*
        ///
        /// Weights follow the power law w^{−1−σ} when small and w^{−1−τ} when large. κ(m, 0) is finite
        /// only for σ < m < τ, so the mean mass is infinite for τ ≤ 1. Graphs can still be simulated
        /// then, but some draws have too many edges and are refused.
        ///
        /// # Accuracy
        /// ψ has relative error below 1e-10, and ln ρ and ln κ have error below
        /// 1e-10 + 1e-14 · (m + τ + |value|). Far from the real line, that of κ is relative to κ at the
        /// real part if τ is large. Weights given their degrees are drawn to that accuracy.
        /// The tail, first hits and the total mass come from the [numerical defaults](crate::numeric),
        /// which fail if τ or 1 − σ is below about 1e-7.
        #[derive(Debug, Clone, PartialEq)]
        pub struct $name(Process);

        impl $name {
            /// The process with indices σ and τ, and with c and the rate η as in its formula.
            ///
            /// # Errors
            /// Unless 0 ≤ σ < 1, σ < τ ≤ 1e20, c > 0 and η > 0, all finite.
            pub fn new(sigma: f64, tau: f64, c: f64, eta: f64) -> Result<Self, Error> {
                Process::new($variant, [sigma, tau, c, eta]).map(Self)
            }

            /// The index σ of small weights.
            pub fn sigma(&self) -> f64 {
                self.0.parameters[0]
            }

            /// The index τ of large weights.
            pub fn tau(&self) -> f64 {
                self.0.parameters[1]
            }

            /// c, which sets where one power law gives way to the other.
            pub fn c(&self) -> f64 {
                self.0.parameters[2]
            }

            /// The rate η.
            pub fn eta(&self) -> f64 {
                self.0.parameters[3]
            }
        }

        impl Intensity for $name {
            forward!(Intensity, self => self.0);
        }

        impl Laplace for $name {
            forward!(Laplace, self => self.0);
        }

        impl Sampling for $name {
            forward!(Sampling, self => self.0);
        }

        impl RegularVariation for $name {
            fn rho_at_zero(&self) -> Asymptote {
                self.0.rho_at_zero()
            }

            fn rho_at_infinity(&self) -> Option<Asymptote> {
                Some(self.0.rho_at_infinity())
            }
        }

        #[doc = concat!("[`", stringify!($name), "`] as a [`Family`], with parameters `sigma`, `tau`, `c` and `eta`.")]
        ///
        /// Values with τ ≤ σ name no member, so samplers give them no probability. η has a proper prior
        /// by default, as it goes like c^τ where the data allow τ to grow.
        ///
        /// As τ grows the process tends to a generalized gamma one, along a ridge on which ln η moves
        /// in proportion to τ. Give η a proper prior, or data without heavy hubs send it to the end of
        /// its range.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
        pub struct $family;

        impl Family for $family {
            type Crm = $name;

            fn parameters(&self) -> &[Parameter] {
                &PARAMETERS
            }

            fn build(&self, values: &[f64]) -> Result<$name, Error> {
                Process::new($variant, one_each(values)?).map($name)
            }
        }
    };
}

const PARAMETERS: [Parameter; 4] = [
    Parameter::new("sigma", Domain::Unit),
    Parameter::new("tau", Domain::Positive).above("sigma"),
    Parameter::new("c", Domain::Positive).scale(),
    Parameter::new("eta", Domain::Rate).proper(),
];

double_power_law!(
    /// The generalized BFRY process, a double power law.
    ///
    /// # Formula
    /// ρ(w) = η w^{−1−τ} γ(τ − σ, cw) / Γ(1 − σ), with γ the lower incomplete gamma function. It is
    /// the mixture of w^{−1−σ} e^{−yw} / Γ(1 − σ) with weight η y^{τ−σ−1} on 0 < y < c.
    ///
    /// ```
    /// use crm_core::{GeneralizedBfry, prelude::*};
    ///
    /// // The mean is η c^{τ−1}/(τ − 1).
    /// let crm = GeneralizedBfry::new(0.5, 3.0, 2.0, 10.0)?;
    /// assert!((crm.mean() - 20.0).abs() < 1e-12);
    /// assert_eq!(crm.ln_kappa(3, 0.0), f64::INFINITY);
    /// # Ok::<(), crm_core::Error>(())
    /// ```
    GeneralizedBfry,
    GeneralizedBfryFamily,
    Variant::Bfry
);

double_power_law!(
    /// The beta prime process, a double power law.
    ///
    /// # Formula
    /// ρ(w) = η Γ(τ − σ) w^{−1−σ} (c + w)^{σ−τ} / Γ(1 − σ). It is the mixture of
    /// w^{−1−σ} e^{−yw} / Γ(1 − σ) with weight η y^{τ−σ−1} e^{−cy} on y > 0.
    ///
    /// ```
    /// use crm_core::{BetaPrime, prelude::*};
    ///
    /// // The mean is η Γ(τ − 1) c^{1−τ}.
    /// let crm = BetaPrime::new(0.5, 3.0, 2.0, 10.0)?;
    /// assert!((crm.mean() - 2.5).abs() < 1e-12);
    /// # Ok::<(), crm_core::Error>(())
    /// ```
    BetaPrime,
    BetaPrimeFamily,
    Variant::BetaPrime
);
