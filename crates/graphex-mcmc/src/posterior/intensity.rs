//! The posterior of the Lévy intensity itself.

use crate::{
    Draw, Error, Model, Posterior,
    diagnostics::{mean, quantile, sorted},
    model::EXPOSURE,
};
use crm_core::{Family, Intensity, validate::positive};

/// The most draws that a band is taken over.
const MAX_DRAWS: usize = 2000;

/// The posterior of w ρ(w), the number of atoms per unit of ln w, at one weight. The interval is the
/// central 95% at that weight alone.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct IntensityBand {
    /// The weight, as an expected degree or frequency. A degree counts the repeats that a graph hides.
    pub degree: f64,
    /// The weight w itself. For a graph it is `degree` over twice the posterior mean of the total
    /// mass. For presence and absence it is `degree` over the number of units, so `degree` is the
    /// expected frequency only of a feature that is rare. Other data do not identify a unit, so there
    /// it is `degree`.
    pub weight: f64,
    /// The 2.5% quantile.
    pub lower: f64,
    /// The median.
    pub median: f64,
    /// The 97.5% quantile.
    pub upper: f64,
}

impl<F: Family> Model<F> {
    /// The posterior intensity at each of these expected degrees or frequencies. The data reach from
    /// about 1 to their largest; outside that the band shows the family and the prior.
    ///
    /// # Errors
    /// A degree is not positive and finite, or the posterior has no draws or is not of this model.
    pub fn intensity(
        &self,
        posterior: &Posterior,
        degrees: &[f64],
    ) -> Result<Vec<IntensityBand>, Error> {
        if !self.kind.identifies_scale {
            return intensity_bands(posterior, degrees, 1.0, |draw| {
                Ok((self.crm(draw)?, self.derived_value(draw, "ln_u")?))
            });
        }
        let of_draw = |draw: &Draw| {
            self.derived_value(draw, EXPOSURE).unwrap_or(2.0 * (draw.w_sum + draw.w_star))
        };
        let exposure = mean(&posterior.draws().map(of_draw).collect::<Vec<_>>());
        intensity_bands(posterior, degrees, exposure, |draw| Ok((self.crm(draw)?, exposure.ln())))
    }
}

/// `member` gives a draw's CRM, and the log of the expected degree of a weight of 1 in it.
pub(crate) fn intensity_bands<C: Intensity>(
    posterior: &Posterior,
    degrees: &[f64],
    exposure: f64,
    member: impl Fn(&Draw) -> Result<(C, f64), Error>,
) -> Result<Vec<IntensityBand>, Error> {
    let stride = posterior.draws().count().div_ceil(MAX_DRAWS);
    if stride == 0 {
        return Err(Error::Chains { reason: "they have no draws to take an intensity from" });
    }
    let ln_degrees = degrees.iter().map(|&degree| positive("degree", degree).map(f64::ln));
    let ln_degrees = ln_degrees.collect::<Result<Vec<_>, _>>()?;
    // For each degree, its density at every draw.
    let mut densities = vec![Vec::new(); degrees.len()];
    let mut ln_rhos = vec![0.0; degrees.len()];
    for draw in posterior.draws().step_by(stride) {
        let (crm, ln_exposure) = member(draw)?;
        let ln_ws: Vec<_> = ln_degrees.iter().map(|ln_degree| ln_degree - ln_exposure).collect();
        crm.ln_rho_at_lns(&ln_ws, &mut ln_rhos);
        for ((densities, ln_w), ln_rho) in densities.iter_mut().zip(ln_ws).zip(&ln_rhos) {
            if ln_rho.is_nan() {
                return Err(crm_core::Error::NotANumber { ln_w }.into());
            }
            densities.push((ln_w + ln_rho).exp());
        }
    }
    let band = |(&degree, densities): (&f64, Vec<f64>)| {
        let values = sorted(densities);
        let [lower, median, upper] = [0.025, 0.5, 0.975].map(|p| quantile(&values, p));
        IntensityBand { degree, weight: degree / exposure, lower, median, upper }
    };
    Ok(degrees.iter().zip(densities).map(band).collect())
}
