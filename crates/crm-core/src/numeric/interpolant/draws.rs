//! Weights given their degrees, and the heavy atoms of a total mass, from an interpolant.

use super::{
    Interpolant,
    envelope::Envelope,
    moment_quadrature::MomentQuadrature,
    panel::{LOBATTO, Panel, Tilt, resolves_slope, sum},
    piece::Bounds,
};
use crate::{Atom, DegreeClass, Error};
use crm_numerics::simd::Lanes;
use rand::Rng;

/// The most panels that the search for the heavy atoms may open.
const MAX_PANELS: usize = 2000;

/// A measure cut at a weight, above which it has a given number of atoms on average.
pub(crate) struct MassSplit<'a> {
    panels: Vec<Panel<'a>>,
    tilt: Tilt,
    ln_rate: f64,
    count: f64,
    /// The logarithms of the first three cumulants of the mass below the cut.
    pub ln_cumulants: [f64; 3],
}

impl MassSplit<'_> {
    /// The ln w of the atoms above the cut.
    pub(crate) fn draw_heavy<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<Vec<f64>, Error> {
        let (mut atoms, mut envelope) =
            (vec![0.0; Atom::draw_count(self.count, rng)?], Envelope::default());
        if !atoms.is_empty() {
            envelope.set(&self.panels, &Vec::from_iter(0..self.panels.len()), 0.0, -self.ln_rate);
            envelope.fill(&self.panels, self.tilt, &mut Lanes::new(rng), &mut atoms);
        }
        Ok(atoms)
    }
}

impl Interpolant<'_> {
    /// As [`Sampling::draw_ln_weights`](crate::Sampling::draw_ln_weights), for checked arguments.
    /// `otherwise` draws for a degree that the interpolant cannot.
    pub(crate) fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
        mut otherwise: impl FnMut(u32, &mut R, &mut [f64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let largest = classes.iter().map(|class| class.degree).max().unwrap_or(0);
        let mut quadrature = MomentQuadrature::new(&self.pieces, tilt, 0.0, f64::INFINITY, largest);
        let (mut lanes, mut envelope) = (Lanes::new(rng), Envelope::default());
        for (degree, run) in DegreeClass::with_slots(classes, out) {
            if let Some(level) = (tilt > 0.0).then(|| quadrature.select_degree(degree)).flatten() {
                envelope.set(&quadrature.panels, &quadrature.active, degree.into(), level);
                envelope.fill(&quadrature.panels, quadrature.tilt, &mut lanes, run);
            } else {
                otherwise(degree, rng, run)?;
            }
        }
        Ok(())
    }

    /// Cuts rate · e^{−zw} ρ(w) where `atoms` are above, to within a fifth; `None` if the interpolant
    /// cannot.
    pub(crate) fn split(&self, rate: f64, z: f64, atoms: f64) -> Option<MassSplit<'_>> {
        let (ln_rate, tilt) = (rate.ln(), Tilt::new(z));
        let ln_most = |bounds: &Bounds| ln_rate + bounds.upper_bound(0.0) + bounds.ln_width_bound();
        let ln_cumulants = [f64::NEG_INFINITY; 3];
        let mut split = MassSplit { panels: Vec::new(), tilt, ln_rate, count: 0.0, ln_cumulants };
        let (mut pieces, mut waiting) = (self.pieces.iter().rev(), Vec::new());
        for _ in 0..MAX_PANELS {
            let Some((piece, ends)) = waiting.pop() else {
                match pieces.find(|piece| ln_most(&piece.tilted_bounds(tilt)) > -30.0) {
                    None => return Some(split),
                    Some(piece) if piece.is_unresolved() => return None,
                    Some(piece) => waiting.push((piece, piece.ends())),
                }
                continue;
            };
            let panel = Panel::new(piece, ends, tilt);
            if ln_most(&panel.bounds) < -30.0 {
                continue;
            }
            let is_fine = panel.is_smooth && resolves_slope(&panel.bounds, 0.0, -ln_rate);
            let count =
                if is_fine { sum(&panel.terms(&LOBATTO, 0.0, -ln_rate)) } else { f64::INFINITY };
            if split.count + count > 1.2 * atoms {
                let ([low, high], cut) = (panel.bounds.ends, panel.bounds.cut()?);
                waiting.extend([(piece, [low, cut]), (piece, [cut, high])]);
                continue;
            }
            split.count += count;
            split.panels.push(panel);
            if split.count >= 0.8 * atoms {
                let mut light =
                    MomentQuadrature::new(&self.pieces, z, 0.0, panel.bounds.ends[0], 3);
                for (degree, ln_cumulant) in (1..).zip(&mut split.ln_cumulants) {
                    *ln_cumulant = ln_rate + light.ln_moment(degree)?;
                }
                return Some(split);
            }
        }
        None
    }
}
