//! Rejection sampling from panels, under the chords of the log density between their nodes.

use super::panel::{LOBATTO, POINTS, Panel, Row, Tilt};
use crm_numerics::simd::{self, BATCH, Lanes};
use multiversion::multiversion;

/// The chords of one panel. The last of each row is no gap, and has no mass.
struct Chords {
    panel: usize,
    /// The log density is within this of each chord.
    slack: f64,
    /// How much the log density rises over each gap, and the exponential of that, less 1.
    rises: Row,
    growths: Row,
}

/// The density ∝ exp(value + m x) on some panels.
#[derive(Default)]
pub(super) struct Envelope {
    m: f64,
    chords: Vec<Chords>,
    cumulative: Vec<f64>,
}

impl Envelope {
    pub(super) fn set(&mut self, panels: &[Panel], active: &[usize], m: f64, level: f64) {
        self.m = m;
        self.chords.clear();
        self.cumulative.clear();
        let mut total = 0.0;
        for &panel in active {
            let (chords, masses) = chords(&panels[panel], panel, m, level);
            self.chords.push(chords);
            self.cumulative.extend(masses.map(|mass| {
                total += mass;
                total
            }));
        }
    }

    /// Fills `out` with draws of x. The panels and their tilt must be those that it was set to.
    pub(super) fn fill(
        &self,
        panels: &[Panel],
        tilt: Tilt,
        lanes: &mut Lanes,
        mut out: &mut [f64],
    ) {
        let total = self.cumulative[self.cumulative.len() - 1];
        let mut uniforms = [[0.0; 3]; BATCH / 4];
        while !out.is_empty() {
            let uniforms = &mut uniforms[..out.len().min(BATCH / 4)];
            lanes.fill(uniforms.as_flattened_mut());
            let mut kept = 0;
            for &mut [choice, place, test] in uniforms {
                let index = self.cumulative.partition_point(|&sum| sum < choice * total);
                // `cumulative` has POINTS gaps for each panel, and gap k starts at node k.
                let (position, k) = (index / POINTS, index % POINTS);
                let chords = &self.chords[position];
                let (panel, rise) = (&panels[chords.panel], chords.rises[k]);
                let share = simd::ln_1p(place * chords.growths[k]) / rise;
                let x = panel.xs[k] + share * (panel.xs[k + 1] - panel.xs[k]);
                let excess = || {
                    let value = panel.piece.at(&[x])[0] - tilt.rate * tilt.weight(x);
                    value - panel.values[k] + self.m * (x - panel.xs[k]) - share * rise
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
fn chords(panel: &Panel, index: usize, m: f64, level: f64) -> (Chords, Row) {
    let nodes = &LOBATTO.nodes;
    let [mut rises, mut growths, mut masses, mut deviations] = [[0.0; POINTS]; 4];
    let [mut gaps, mut steps] = [[0.0; POINTS]; 2];
    for k in 0..POINTS - 1 {
        (gaps[k], steps[k]) = (nodes[k + 1] - nodes[k], panel.values[k + 1] - panel.values[k]);
    }
    for k in 0..POINTS - 2 {
        deviations[k] =
            (steps[k] * gaps[k + 1] - steps[k + 1] * gaps[k]).abs() / (gaps[k] + gaps[k + 1]);
    }
    // A node is four times as far from the chord of its neighbours as a gap is from its own.
    let slack = 0.5
        * deviations
            .iter()
            .fold(1e-9, |most, &deviation| if deviation > most { deviation } else { most });
    let width = panel.bounds.width();
    for k in 0..POINTS {
        let rise = steps[k] + m * width * gaps[k];
        rises[k] = if rise.abs() < 1e-100 { 1e-100 } else { rise };
        growths[k] = simd::exp_m1(rises[k]);
        let height = simd::exp(panel.values[k] + m * panel.xs[k] - level + slack);
        masses[k] = height * width * gaps[k] * (growths[k] / rises[k]);
    }
    (Chords { panel: index, slack, rises, growths }, masses)
}
