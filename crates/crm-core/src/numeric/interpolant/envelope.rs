//! Rejection sampling from cells, under the chords of the log density between their nodes.

use super::cell::{Cell, LOBATTO, POINTS, Row, Tilt};
use crm_numerics::simd::{self, BATCH, Lanes};
use multiversion::multiversion;

/// The chords of one cell. The last of each row is no gap, and has no mass.
struct Chords {
    cell: usize,
    /// The log density is within this of each chord.
    slack: f64,
    /// How much the log density rises over each gap, and the exponential of that, less 1.
    rises: Row,
    growths: Row,
}

/// The density ∝ exp(value + m x) on some cells.
#[derive(Default)]
pub(super) struct Envelope {
    m: f64,
    chords: Vec<Chords>,
    cumulative: Vec<f64>,
}

impl Envelope {
    pub(super) fn set(&mut self, cells: &[Cell], window: &[usize], m: f64, level: f64) {
        self.m = m;
        self.chords.clear();
        self.cumulative.clear();
        let mut total = 0.0;
        for &cell in window {
            let (chords, masses) = chords(&cells[cell], cell, m, level);
            self.chords.push(chords);
            self.cumulative.extend(masses.map(|mass| {
                total += mass;
                total
            }));
        }
    }

    /// Fills `out` with draws of x. The cells and their tilt must be those that it was set to.
    pub(super) fn fill(&self, cells: &[Cell], tilt: Tilt, lanes: &mut Lanes, mut out: &mut [f64]) {
        let total = self.cumulative[self.cumulative.len() - 1];
        let mut uniforms = [[0.0; 3]; BATCH / 4];
        while !out.is_empty() {
            let uniforms = &mut uniforms[..out.len().min(BATCH / 4)];
            lanes.fill(uniforms.as_flattened_mut());
            let mut kept = 0;
            for &mut [choice, place, test] in uniforms {
                let index = self.cumulative.partition_point(|&sum| sum < choice * total);
                let (chords, k) = (&self.chords[index / POINTS], index % POINTS);
                let (cell, rise) = (&cells[chords.cell], chords.rises[k]);
                let share = simd::ln_1p(place * chords.growths[k]) / rise;
                let x = cell.xs[k] + share * (cell.xs[k + 1] - cell.xs[k]);
                let excess = || {
                    let value = cell.piece.at(&[x])[0] - tilt.rate * tilt.weight(x);
                    value - cell.values[k] + self.m * (x - cell.xs[k]) - share * rise
                };
                out[kept] = x;
                kept += usize::from(
                    test < 1.0 - 2.0 * chords.slack || test.ln() < excess() - chords.slack,
                );
            }
            out = &mut out[kept..];
        }
    }
}

#[multiversion(targets = "simd")]
fn chords(cell: &Cell, index: usize, m: f64, level: f64) -> (Chords, Row) {
    let nodes = &LOBATTO.nodes;
    let [mut rises, mut growths, mut masses, mut bulges] = [[0.0; POINTS]; 4];
    let [mut gaps, mut steps] = [[0.0; POINTS]; 2];
    for k in 0..POINTS - 1 {
        (gaps[k], steps[k]) = (nodes[k + 1] - nodes[k], cell.values[k + 1] - cell.values[k]);
    }
    for k in 0..POINTS - 2 {
        bulges[k] =
            (steps[k] * gaps[k + 1] - steps[k + 1] * gaps[k]).abs() / (gaps[k] + gaps[k + 1]);
    }
    // A node is four times as far from the chord of its neighbours as a gap is from its own.
    let slack =
        0.5 * bulges.iter().fold(1e-9, |most, &bulge| if bulge > most { bulge } else { most });
    let width = cell.bounds.width();
    for k in 0..POINTS {
        let rise = steps[k] + m * width * gaps[k];
        rises[k] = if rise.abs() < 1e-100 { 1e-100 } else { rise };
        growths[k] = simd::exp_m1(rises[k]);
        let height = simd::exp(cell.values[k] + m * cell.xs[k] - level + slack);
        masses[k] = height * width * gaps[k] * (growths[k] / rises[k]);
    }
    (Chords { cell: index, slack, rises, growths }, masses)
}
