//! Weights given their degrees, and the heavy atoms of a total mass, from a chart.

use super::{
    Interpolant,
    cell::{Cell, LOBATTO, Tilt, follows_rise, sum},
    envelope::Envelope,
    piece::Bounds,
    sweep::Sweep,
};
use crate::{Atom, DegreeClass, Error};
use crm_numerics::simd::Lanes;
use rand::Rng;

/// The most cells that the search for the heavy atoms may open.
const BUDGET: usize = 2000;

/// A measure cut at a weight, above which it has a given number of atoms on average.
pub(crate) struct Split<'a> {
    cells: Vec<Cell<'a>>,
    tilt: Tilt,
    ln_rate: f64,
    count: f64,
    /// The logarithms of the first three cumulants of the mass below the cut.
    pub ln_cumulants: [f64; 3],
}

impl Split<'_> {
    /// The ln w of the atoms above the cut.
    pub(crate) fn draw_heavy<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<Vec<f64>, Error> {
        let (mut atoms, mut envelope) =
            (vec![0.0; Atom::draw_count(self.count, rng)?], Envelope::default());
        if !atoms.is_empty() {
            envelope.set(&self.cells, &Vec::from_iter(0..self.cells.len()), 0.0, -self.ln_rate);
            envelope.fill(&self.cells, self.tilt, &mut Lanes::new(rng), &mut atoms);
        }
        Ok(atoms)
    }
}

impl Interpolant<'_> {
    /// As [`Sampling::draw_ln_weights`](crate::Sampling::draw_ln_weights), for checked arguments.
    /// `otherwise` draws for a degree that the chart cannot.
    pub(crate) fn draw_ln_weights<R: Rng + ?Sized>(
        &self,
        classes: &[DegreeClass],
        tilt: f64,
        rng: &mut R,
        out: &mut [f64],
        mut otherwise: impl FnMut(u32, &mut R, &mut [f64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let largest = classes.iter().map(|class| class.degree).max().unwrap_or(0);
        let mut sweep = Sweep::new(&self.pieces, tilt, 0.0, f64::INFINITY, largest);
        let (mut lanes, mut envelope) = (Lanes::new(rng), Envelope::default());
        for (degree, run) in DegreeClass::with_slots(classes, out) {
            if let Some(level) = (tilt > 0.0).then(|| sweep.focus(degree)).flatten() {
                envelope.set(&sweep.cells, &sweep.window, degree.into(), level);
                envelope.fill(&sweep.cells, sweep.tilt, &mut lanes, run);
            } else {
                otherwise(degree, rng, run)?;
            }
        }
        Ok(())
    }

    /// Cuts rate · e^{−zw} ρ(w) where `atoms` are above, to within a fifth; `None` if the chart
    /// cannot.
    pub(crate) fn split(&self, rate: f64, z: f64, atoms: f64) -> Option<Split<'_>> {
        let (ln_rate, tilt) = (rate.ln(), Tilt::new(z));
        let ln_most = |bounds: &Bounds| ln_rate + bounds.roof(0.0) + bounds.ln_breadth();
        let ln_cumulants = [f64::NEG_INFINITY; 3];
        let mut split = Split { cells: Vec::new(), tilt, ln_rate, count: 0.0, ln_cumulants };
        let (mut pieces, mut waiting) = (self.pieces.iter().rev(), Vec::new());
        for _ in 0..BUDGET {
            let Some((piece, ends)) = waiting.pop() else {
                match pieces.find(|piece| ln_most(&piece.tilted_bounds(tilt)) > -30.0) {
                    None => return Some(split),
                    Some(piece) if piece.is_rough() => return None,
                    Some(piece) => waiting.push((piece, piece.ends())),
                }
                continue;
            };
            let cell = Cell::new(piece, ends, tilt);
            if ln_most(&cell.bounds) < -30.0 {
                continue;
            }
            let is_fine = cell.is_tame && follows_rise(&cell.bounds, 0.0, -ln_rate);
            let count =
                if is_fine { sum(&cell.terms(&LOBATTO, 0.0, -ln_rate)) } else { f64::INFINITY };
            if split.count + count > 1.2 * atoms {
                let ([low, high], cut) = (cell.bounds.ends, cell.bounds.cut()?);
                waiting.extend([(piece, [low, cut]), (piece, [cut, high])]);
                continue;
            }
            split.count += count;
            split.cells.push(cell);
            if split.count >= 0.8 * atoms {
                let mut light = Sweep::new(&self.pieces, z, 0.0, cell.bounds.ends[0], 3);
                for (degree, ln_cumulant) in (1..).zip(&mut split.ln_cumulants) {
                    *ln_cumulant = ln_rate + light.ln_moment(degree)?;
                }
                return Some(split);
            }
        }
        None
    }
}
