//! The traits for references, `Box` and `Arc`, which pass every method on.
//!
//! The impls for `Box<C>` need `C: Sized`. Other crates may implement these traits for a box of
//! their own trait object, and a wider impl here would conflict with theirs.

use crate::{Asymptote, Intensity, Laplace, RegularVariation, Sampling};
use std::sync::Arc;

/// The methods of `Intensity`, `Laplace` or `Sampling`, each passed on to the expression given.
macro_rules! forward {
    (Intensity, $this:ident => $inner:expr) => {
        fn ln_rho_at_ln(&$this, ln_w: f64) -> f64 {
            $inner.ln_rho_at_ln(ln_w)
        }

        fn ln_rho(&$this, w: f64) -> f64 {
            $inner.ln_rho(w)
        }

        fn ln_rho_at_lns(&$this, ln_ws: &[f64], out: &mut [f64]) {
            $inner.ln_rho_at_lns(ln_ws, out);
        }

        fn landmarks(&$this) -> $crate::Landmarks {
            $inner.landmarks()
        }

        fn tail_inv(&$this, count: f64) -> f64 {
            $inner.tail_inv(count)
        }

        fn numerical_parts(&$this) -> Vec<$crate::numeric::Part<'_>> {
            $inner.numerical_parts()
        }

        fn max_weight(&$this) -> f64 {
            $inner.max_weight()
        }

        fn tail(&$this, x: f64) -> f64 {
            $inner.tail(x)
        }
    };
    (Laplace, $this:ident => $inner:expr) => {
        fn psi(&$this, t: f64) -> f64 {
            $inner.psi(t)
        }

        fn psi_complex(&$this, t: $crate::Complex64) -> $crate::Complex64 {
            $inner.psi_complex(t)
        }

        fn psi_inv(&$this, y: f64) -> f64 {
            $inner.psi_inv(y)
        }

        fn ln_kappa(&$this, m: u32, z: f64) -> f64 {
            $inner.ln_kappa(m, z)
        }

        fn add_ln_kappas(
            &$this,
            classes: &[$crate::DegreeClass],
            start: $crate::Complex64,
            step: f64,
            out: &mut [$crate::Complex64],
        ) {
            $inner.add_ln_kappas(classes, start, step, out);
        }

        fn mean(&$this) -> f64 {
            $inner.mean()
        }

        fn variance(&$this) -> f64 {
            $inner.variance()
        }

        fn try_psi(&$this, t: f64) -> Result<f64, $crate::Error> {
            $inner.try_psi(t)
        }

        fn try_psi_inv(&$this, y: f64) -> Result<f64, $crate::Error> {
            $inner.try_psi_inv(y)
        }

        fn try_ln_kappa(&$this, m: u32, z: f64) -> Result<f64, $crate::Error> {
            $inner.try_ln_kappa(m, z)
        }
    };
    (Sampling, $this:ident => $inner:expr) => {
        fn draw_first_hits<R: rand::Rng + ?Sized>(
            &$this,
            rate: f64,
            from: f64,
            to: f64,
            rng: &mut R,
            out: &mut Vec<$crate::Atom>,
        ) -> Result<(), $crate::Error> {
            $inner.draw_first_hits(rate, from, to, rng, out)
        }

        fn draw_ln_weights<R: rand::Rng + ?Sized>(
            &$this,
            classes: &[$crate::DegreeClass],
            tilt: f64,
            rng: &mut R,
            out: &mut [f64],
        ) -> Result<(), $crate::Error> {
            $inner.draw_ln_weights(classes, tilt, rng, out)
        }

        fn draw_ln_mass<R: rand::Rng + ?Sized>(
            &$this,
            rate: f64,
            tilt: f64,
            rng: &mut R,
        ) -> Result<f64, $crate::Error> {
            $inner.draw_ln_mass(rate, tilt, rng)
        }
    };
}
pub(crate) use forward;

macro_rules! pointer {
    ($pointer:ty $(, $($size:tt)+)?) => {
        impl<C: Intensity $(+ $($size)+)?> Intensity for $pointer {
            forward!(Intensity, self => (**self));
        }

        impl<C: Laplace $(+ $($size)+)?> Laplace for $pointer {
            forward!(Laplace, self => (**self));
        }

        impl<C: Sampling $(+ $($size)+)?> Sampling for $pointer {
            forward!(Sampling, self => (**self));
        }

        impl<C: RegularVariation $(+ $($size)+)?> RegularVariation for $pointer {
            fn rho_at_zero(&self) -> Asymptote {
                (**self).rho_at_zero()
            }

            fn rho_at_infinity(&self) -> Option<Asymptote> {
                (**self).rho_at_infinity()
            }

            fn psi_at_infinity(&self) -> Asymptote {
                (**self).psi_at_infinity()
            }

            fn index_of_variation(&self) -> f64 {
                (**self).index_of_variation()
            }

            fn slowly_varying(&self, t: f64) -> f64 {
                (**self).slowly_varying(t)
            }
        }
    };
}

pointer!(&C, ?Sized);
pointer!(Arc<C>, ?Sized);
pointer!(Box<C>);
