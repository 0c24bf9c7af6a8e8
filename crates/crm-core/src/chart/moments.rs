//! κ from a chart, at real points and along a line of complex ones.

use super::{
    Chart,
    angles::{atan2, sin_cos},
    cell::{Cell, LOBATTO, POINTS, Row, sum},
    sweep::Sweep,
};
use crate::{Complex64, DegreeClass, Error, internal::simd};
use multiversion::multiversion;

/// The real and the imaginary parts at each point of a batch.
type Batch = [Row; 2];

impl Sweep<'_> {
    pub(super) fn ln_moment(&mut self, degree: u32) -> Option<f64> {
        let level = self.focus(degree)?;
        Some(level + real_sum(&self.cells, &self.window, degree.into(), level).ln())
    }
}

impl Chart<'_> {
    /// ln κ(m, z); `None` if the chart cannot give it.
    pub(crate) fn ln_kappa(&self, m: u32, z: f64) -> Option<f64> {
        let mut sweep = (m > 0 && z > 0.0 && z.is_finite())
            .then(|| Sweep::new(self, z, 0.0, f64::INFINITY, m))?;
        let ln_kappa = sweep.ln_moment(m)?;
        sweep
            .window
            .iter()
            .all(|&cell| sweep.cells[cell].piece.keeps_its_digits())
            .then_some(ln_kappa)
    }

    /// As [`Laplace::add_ln_kappas`](crate::Laplace::add_ln_kappas). `otherwise` does the same for
    /// a class that the chart cannot give, or whose |κ(m, z)|/κ(m, Re z) is below `least_ratio`.
    pub(crate) fn add_ln_kappas(
        &self,
        classes: &[DegreeClass],
        (start, step): (Complex64, f64),
        least_ratio: f64,
        out: &mut [Complex64],
        mut otherwise: impl FnMut(DegreeClass, Complex64, &mut [Complex64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let largest = classes.iter().map(|class| class.degree).max().unwrap_or(0);
        for (batch, totals) in out.chunks_mut(POINTS).enumerate() {
            let start = start + Complex64::I * (batch * POINTS) as f64 * step;
            let ys: Row = std::array::from_fn(|k| {
                (start.im + step * k.min(totals.len() - 1) as f64) / start.re
            });
            let frequency = ys[0].abs().max(ys[POINTS - 1].abs());
            let is_in_range = start.re > 0.0 && start.is_finite() && frequency < 1e100;
            let mut sweep = Sweep::new(self, start.re, frequency, f64::INFINITY, largest);
            let (mut turns, mut real, mut logs) = (Turns::default(), 0.0, [[0.0; POINTS]; 2]);
            for &class in classes.iter().filter(|class| class.count > 0) {
                let ln_kappa = if !is_in_range || class.degree == 0 {
                    None
                } else if frequency == 0.0 {
                    sweep.ln_moment(class.degree)
                } else {
                    sweep.focus(class.degree).and_then(|level| {
                        turns.extend(&sweep, &ys);
                        add_ln_ratios(&sweep, &turns, class, level, least_ratio, &mut logs)
                    })
                };
                match ln_kappa {
                    Some(ln_kappa) => real += f64::from(class.count) * ln_kappa,
                    None => otherwise(class, start, totals)?,
                }
            }
            for (k, total) in totals.iter_mut().enumerate() {
                *total += Complex64::new(real + logs[0][k], logs[1][k]);
            }
        }
        Ok(())
    }
}

#[multiversion(targets = "simd")]
pub(super) fn real_sum(cells: &[Cell], window: &[usize], m: f64, level: f64) -> f64 {
    let (rule, mut sums) = (&*LOBATTO, [0.0; POINTS]);
    for &cell in window {
        sums.iter_mut().zip(cells[cell].terms(rule, m, level)).for_each(|(sum, term)| *sum += term);
    }
    sum(&sums)
}

/// e^{−iyw} for each y of the batch, at each node of the cells that have been in a window.
#[derive(Default)]
struct Turns {
    places: Vec<Option<usize>>,
    tables: Vec<[Batch; POINTS]>,
}

impl Turns {
    fn extend(&mut self, sweep: &Sweep, ys: &Row) {
        self.places.resize(sweep.cells.len(), None);
        for &cell in &sweep.window {
            self.places[cell].get_or_insert_with(|| {
                self.tables.push(rotations(&sweep.cells[cell].weights, ys));
                self.tables.len() - 1
            });
        }
    }
}

#[multiversion(targets = "simd")]
fn rotations(weights: &Row, ys: &Row) -> [Batch; POINTS] {
    let mut table = [[[0.0; POINTS]; 2]; POINTS];
    for ([cosines, sines], w) in table.iter_mut().zip(weights) {
        for k in 0..POINTS {
            (sines[k], cosines[k]) = sin_cos(-ys[k] * w);
        }
    }
    table
}

/// Adds count · ln of the mean of e^{−iyw} to `logs`, and gives ln κ at the real part.
#[multiversion(targets = "simd")]
fn add_ln_ratios(
    sweep: &Sweep,
    turns: &Turns,
    class: DegreeClass,
    level: f64,
    least_ratio: f64,
    logs: &mut Batch,
) -> Option<f64> {
    let (rule, mut total, mut sums) = (&*LOBATTO, 0.0, [0.0; 2 * POINTS]);
    for &cell in &sweep.window {
        let terms = sweep.cells[cell].terms(rule, class.degree.into(), level);
        total += sum(&terms);
        add_turned(&turns.tables[turns.places[cell]?], &terms, &mut sums);
    }
    let (mut squares, count, inverse) = ([0.0; POINTS], f64::from(class.count), total.recip());
    for k in 0..POINTS {
        squares[k] = (sums[k] * inverse).powi(2) + (sums[POINTS + k] * inverse).powi(2) + 1e-300;
    }
    if squares.iter().any(|&square| square < least_ratio * least_ratio) {
        return None;
    }
    for k in 0..POINTS {
        logs[0][k] += 0.5 * count * simd::ln(squares[k]);
        logs[1][k] += count * atan2(sums[POINTS + k], sums[k]);
    }
    Some(level + total.ln())
}

#[multiversion(targets = "simd")]
fn add_turned(table: &[Batch; POINTS], terms: &Row, out: &mut [f64; 2 * POINTS]) {
    let mut sums = *out;
    for (turns, term) in table.iter().zip(terms) {
        sums.iter_mut().zip(turns.as_flattened()).for_each(|(sum, turn)| *sum += term * turn);
    }
    *out = sums;
}
