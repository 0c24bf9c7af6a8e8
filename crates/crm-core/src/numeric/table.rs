use super::{
    panel::{Panel, Probe},
    peak::Peaks,
    profile::{Curve, Profile},
};
use crate::{Error, chart::REACH};
use rand::{Rng, RngExt};

const TARGET: f64 = 1e-10;
const WORST: f64 = 1e-8;
/// How many times panels may be halved.
const MAX_CUTS: usize = 1000;

/// A profile cut into panels that each resolve it, for integrating it and for sampling from it.
pub(crate) struct Table<C> {
    pub(super) profile: Profile<C>,
    ln_peak: f64,
    panels: Vec<Panel>,
    total: f64,
}

impl<C: Curve> Table<C> {
    pub(crate) fn new(profile: Profile<C>) -> Result<Self, Error> {
        Self::resolving(profile, None)
    }

    pub(crate) fn resolving(profile: Profile<C>, probe: Probe) -> Result<Self, Error> {
        let mut table = Self { profile, ln_peak: 0.0, panels: Vec::new(), total: 0.0 };
        if table.profile.range[0] < table.profile.range[1]
            && let Some(Peaks { ln_height, edges }) = Peaks::find(&table.profile)?
        {
            table.ln_peak = ln_height;
            for ends in edges.windows(2) {
                table.panels.push(Panel::new(
                    &table.profile,
                    [ends[0], ends[1]],
                    ln_height,
                    probe,
                )?);
            }
            table.total = table.panels.iter().map(|panel| panel.integral).sum();
            table.check_tail(edges[0], "small")?;
            table.check_tail(edges[edges.len() - 1], "large")?;
            table.refine(probe)?;
            table.panels.sort_unstable_by(|a, b| b.integral.total_cmp(&a.integral));
        }
        Ok(table)
    }

    /// Refuses a function that still matters where the panels have had to stop.
    fn check_tail(&self, edge: f64, end: &'static str) -> Result<(), Error> {
        let ln_rest = |y: f64| Ok::<_, Error>(self.profile.ln_at(y)? + y.abs().ln());
        if edge.abs() < REACH || ln_rest(edge)? <= self.ln_total() + WORST.ln() {
            Ok(())
        } else if ln_rest(edge)? > ln_rest(edge / 3.0)? - 0.02 {
            Err(Error::Diverges { end })
        } else {
            Err(Error::NotConverged { what: "the tail of an integral over ln w" })
        }
    }

    /// Halves the worst panel until the estimated error is small.
    fn refine(&mut self, probe: Probe) -> Result<(), Error> {
        let noise = self.profile.noise + 1e-15 * (self.ln_peak.abs() + self.profile.hint.abs());
        let excess = |panel: &Panel| (panel.error - 4.0 * panel.rounding()).max(0.0);
        for cuts in 0..=MAX_CUTS {
            self.total = self.panels.iter().map(|panel| panel.integral).sum();
            let error: f64 = self.panels.iter().map(excess).sum();
            let rounding: f64 = self.panels.iter().map(Panel::rounding).sum();
            let goal = if cuts == MAX_CUTS { WORST } else { TARGET };
            if !self.total.is_finite() || rounding > (noise + WORST) * self.total {
                break;
            } else if error <= (noise + goal) * self.total {
                return Ok(());
            }
            let by_excess = |&a: &usize, &b: &usize| {
                excess(&self.panels[a]).total_cmp(&excess(&self.panels[b]))
            };
            let Some(worst) = (0..self.panels.len()).max_by(by_excess) else { break };
            let [from, to] = self.panels.swap_remove(worst).ends;
            for ends in [[from, 0.5 * (from + to)], [0.5 * (from + to), to]] {
                self.panels.push(Panel::new(&self.profile, ends, self.ln_peak, probe)?);
            }
        }
        Err(Error::NotConverged { what: "an integral over ln w" })
    }

    /// The logarithm of the integral.
    pub(crate) fn ln_total(&self) -> f64 {
        self.ln_peak + self.total.ln()
    }

    /// The nodes x with their probabilities under the normalised function.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        let terms =
            self.panels.iter().flat_map(Panel::terms).filter(|term| term.1 > 1e-20 * self.total);
        terms.map(|(y, share)| (self.profile.curve.x(y), share / self.total))
    }

    /// Fills `out` with draws of x from the normalised function: a panel by its integral, then a
    /// point in it by rejection. Each round of proposals is one call of the curve.
    pub(crate) fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) -> Result<(), Error> {
        let failure = Error::NotConverged { what: "rejection sampling from the intensity" };
        // A resolved panel rises little above its highest node.
        let roof = |panel: &Panel| 1.2 * panel.values.iter().fold(0.0, |a: f64, &b| a.max(b));
        for out in out.chunks_mut(1 << 14) {
            let mut waiting = Vec::with_capacity(out.len());
            for slot in out {
                let mut left = self.total * rng.random::<f64>();
                let chosen = self.panels.iter().find(|panel| {
                    left -= panel.integral;
                    left < 0.0
                });
                let panel = chosen.or(self.panels.first()).ok_or_else(|| failure.clone())?;
                waiting.push((slot, panel.ends, roof(panel)));
            }
            let mut rounds = 0..100_000;
            while !waiting.is_empty() {
                rounds.next().ok_or_else(|| failure.clone())?;
                let ys: Vec<_> = waiting
                    .iter()
                    .map(|(_, [low, high], _)| low + rng.random::<f64>() * (high - low))
                    .collect();
                let mut values = vec![0.0; ys.len()];
                self.profile.ln_values(&ys, &mut values)?;
                let mut proposals = ys.into_iter().zip(values);
                waiting.retain_mut(|(slot, _, roof)| {
                    let accepted = proposals.next().filter(|(_, value)| {
                        *roof * rng.random::<f64>() < (value - self.ln_peak).exp()
                    });
                    accepted.map(|(y, _)| **slot = self.profile.curve.x(y)).is_none()
                });
            }
        }
        Ok(())
    }
}
