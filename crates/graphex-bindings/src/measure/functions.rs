//! A CRM's functions, series and partitions.

use super::Measure;
use crate::{
    error::{Failure, Result, unknown},
    keywords::{whole, within},
    watch::Watch,
};
use crm_core::{
    Asymptote, Atom, BoxedCrm, Complex64, Crm, Error, Intensity, Laplace, RegularVariation,
    conformance, numeric, validate::non_negative,
};
use graphex::theory;
use graphex_mcmc::Spectrum;
use graphex_report::internal::simulation_generator as generator;

/// The most atoms or total masses that one call draws.
const MAX_DRAWS: u64 = 200_000_000;

/// The function of this name. Counts come as floats, which hold them exactly.
fn function(name: &str) -> Result<fn(&BoxedCrm, f64) -> Result<f64>> {
    Ok(match name {
        "psi" => |crm, t| Ok(crm.try_psi(t)?),
        "psi_inv" => |crm, y| Ok(crm.try_psi_inv(y)?),
        "ln_rho" => |crm, w| ln_rho(crm, Error::require("w", w, w > 0.0, "positive")?.ln()),
        "ln_rho_at_ln" => |crm, ln_w| ln_rho(crm, Error::require("ln_w", ln_w, true, "finite")?),
        "tail" => |crm, x| match crm.tail(non_negative("x", x)?) {
            tail if tail.is_nan() => Ok(numeric::ln_tail(crm, x.ln())?.exp()),
            tail => Ok(tail),
        },
        "ln_tail_inv" => |crm, count| Ok(numeric::ln_tail_inv(crm, count)?),
        "total_mass_pdf" => |crm, x| Ok(crm.total_mass().density(x)?),
        "total_mass_cdf" => |crm, x| Ok(crm.total_mass().cdf(x)?),
        "mean_clusters" => {
            |crm, items| Ok(graphex_mcmc::mean_clusters(crm, whole("items", items)?)?)
        }
        "mean_nodes_of_degree" => {
            |crm, j| Ok(theory::mean_nodes_of_degree(crm, whole("degree", j)?)?)
        }
        _ => return Err(unknown(name)),
    })
}

fn ln_rho(crm: &BoxedCrm, ln_w: f64) -> Result<f64> {
    Some(crm.ln_rho_at_ln(ln_w)).filter(|ln| !ln.is_nan()).ok_or(Error::NotANumber { ln_w }.into())
}

impl Measure {
    /// The function of this name, such as `psi`, at each point.
    pub fn evaluate(&self, name: &str, points: &[f64], watch: &Watch) -> Result<Vec<f64>> {
        let function = function(name)?;
        watch.collect(points.iter().map(|&point| function(&self.crm, point)))
    }

    /// ψ at each complex point.
    pub fn psi_complex(&self, points: &[Complex64], watch: &Watch) -> Result<Vec<Complex64>> {
        watch.collect(points.iter().map(|&t| {
            non_negative("the real part of t", t.re)?;
            Error::require("the imaginary part of t", t.im, true, "finite")?;
            let psi = Some(self.crm.psi_complex(t)).filter(|psi| !psi.is_nan());
            psi.ok_or(Error::NotConverged { what: "ψ" })
        }))
    }

    /// ln κ at each pair of an order and a tilt.
    pub fn ln_kappa(&self, orders: &[f64], tilts: &[f64], watch: &Watch) -> Result<Vec<f64>> {
        let at = |(&m, &z)| -> Result<_> { Ok(self.crm.try_ln_kappa(whole("m", m)?, z)?) };
        watch.collect(orders.iter().zip(tilts).map(at))
    }

    /// The number of this name, such as `mean`.
    pub fn constant(&self, name: &str) -> Result<f64> {
        let crm = &self.crm;
        Ok(match name {
            "mean" => crm.try_ln_kappa(1, 0.0).map(|_| crm.mean())?,
            "variance" => crm.try_ln_kappa(2, 0.0).map(|_| crm.variance())?,
            "max_weight" => crm.max_weight(),
            "mean_nodes" => theory::mean_nodes(crm)?,
            "mean_edges" => theory::mean_edges(crm)?,
            "mean_loops" => theory::mean_loops(crm)?,
            _ => return Err(unknown(name)),
        })
    }

    /// The coefficient, power, power of the logarithm and decay of the [`Asymptote`] of this name.
    pub fn asymptote(&self, name: &str) -> Result<Option<[f64; 4]>> {
        let crm = self.varying().ok_or_else(|| {
            Failure::value("the asymptotes of a CRM from a function of your own are not known")
        })?;
        let asymptote = match name {
            "rho_at_zero" => Some(crm.rho_at_zero()),
            "rho_at_infinity" => crm.rho_at_infinity(),
            "psi_at_infinity" => Some(crm.psi_at_infinity()),
            _ => return Err(unknown(name)),
        };
        Ok(asymptote.map(|Asymptote { coefficient, power, log_power, decay, .. }| {
            [coefficient, power, log_power, decay]
        }))
    }

    /// The ln w and the times of the first atoms, in decreasing or in size-biased order.
    pub fn series(
        &self,
        decreasing: bool,
        atoms: u64,
        seed: u64,
        watch: &Watch,
    ) -> Result<(Vec<f64>, Vec<f64>)> {
        let (atoms, rng) = (within("n", atoms, 0, MAX_DRAWS)? as usize, generator(seed));
        let atoms: Vec<Atom> = match decreasing {
            true => watch.collect(self.crm.ferguson_klass(rng).take(atoms)),
            false => watch.collect(self.crm.size_biased(rng).take(atoms)),
        }?;
        Ok(atoms.iter().map(|atom| (atom.ln_weight, atom.time)).unzip())
    }

    /// The mean and variance of the mass that is left after so many size-biased atoms.
    pub fn remainder(&self, atoms: u64) -> Result<(f64, f64)> {
        Ok(self.crm.remainder(atoms).map(|left| (left.mean, left.variance))?)
    }

    /// Draws of the logarithm of the total mass.
    pub fn ln_total_mass(&self, draws: u64, seed: u64, watch: &Watch) -> Result<Vec<f64>> {
        let (mass, mut rng) = (self.crm.total_mass(), generator(seed));
        watch.collect((0..within("n", draws, 0, MAX_DRAWS)?).map(|_| mass.sample_ln(&mut rng)))
    }

    /// Each item's cluster in a random partition.
    pub fn partition(&self, items: usize, seed: u64) -> Result<Vec<u32>> {
        Ok(crm_core::partition(&self.crm, items, &mut generator(seed))?)
    }

    /// A feature allocation, as pairs of an object and a feature, end to end.
    pub fn features(&self, objects: usize, bernoulli: bool, seed: u64) -> Result<Vec<u32>> {
        let draw = if bernoulli { crm_core::bernoulli_features } else { crm_core::features };
        let lists = draw(&self.crm, objects, &mut generator(seed))?.into_iter().zip(0..);
        Ok(lists.flat_map(|(list, i)| list.into_iter().flat_map(move |k| [i, k])).collect())
    }

    /// The log probability of one partition with this spectrum.
    pub fn ln_eppf(&self, spectrum: &Spectrum) -> Result<f64> {
        Ok(spectrum.ln_eppf(&self.crm)?)
    }

    /// The chance that the next item joins one given cluster of this size, or for 0 a new one.
    pub fn next_item(&self, spectrum: &Spectrum, frequency: u64) -> Result<f64> {
        Ok(spectrum.next_item(&self.crm, frequency)?)
    }

    /// The [`conformance`] check.
    pub fn check(&self, seed: u64) -> Result<()> {
        conformance::check(&self.crm, &mut generator(seed)).map_err(Failure::value)
    }
}
