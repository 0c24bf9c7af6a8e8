use super::{
    panel::{Panel, Probe},
    peak::Peak,
    profile::{Profile, REACH},
};
use crate::Error;
use rand::{Rng, RngExt};

const TARGET: f64 = 1e-10;
const WORST: f64 = 1e-8;
const MAX_PANELS: usize = 1000;

/// A profile cut into panels that each resolve it, for integrating it and for sampling from it.
pub(crate) struct Table<F> {
    profile: Profile<F>,
    ln_peak: f64,
    panels: Vec<Panel>,
    total: f64,
}

impl<F: Fn(f64) -> f64> Table<F> {
    pub(crate) fn new(profile: Profile<F>) -> Result<Self, Error> {
        Self::resolving(profile, None)
    }

    pub(super) fn resolving(profile: Profile<F>, probe: Probe) -> Result<Self, Error> {
        let mut table = Self { profile, ln_peak: 0.0, panels: Vec::new(), total: 0.0 };
        if table.profile.range[0] < table.profile.range[1]
            && let Some(peak) = Peak::find(&table.profile)?
        {
            table.ln_peak = peak.ln_height;
            table.march(&peak, 0, probe)?;
            table.march(&peak, 1, probe)?;
            table.refine(probe)?;
            table.panels.sort_unstable_by(|a, b| b.integral.total_cmp(&a.integral));
        }
        Ok(table)
    }

    /// Lays panels from the peak towards one end, each three times as far out, until the rest is
    /// negligible.
    fn march(&mut self, peak: &Peak, side: usize, probe: Probe) -> Result<(), Error> {
        let ([low, high], sign) = (self.profile.range, [-1.0, 1.0][side]);
        let limit = [low, high][side];
        let at = |distance: f64| (peak.y + sign * distance).clamp(low, high);
        let mut distance: f64 = 2.0;
        while distance > 1e-12 * (1.0 + peak.y.abs())
            && self.profile.ln_at(at(distance))? < peak.ln_height - 4.0
        {
            distance /= 2.0;
        }
        let (mut from, mut rest) = (peak.y, 0.0);
        while from != limit {
            let panel = Panel::new(&self.profile, [from, at(distance)], self.ln_peak, probe)?;
            let [near, .., far] = panel.values;
            let growth = far * (panel.ends[1] - peak.y) / (near * (from - peak.y));
            (from, rest) = (panel.ends[1], far * distance);
            self.total += panel.integral;
            self.panels.push(panel);
            let falling = rest <= 1e-17 * self.total && sign * (from - peak.span[side]) >= 0.0;
            if falling {
                return Ok(());
            }
            if from.abs() == REACH && growth > 0.98 && rest > WORST * self.total {
                return Err(Error::Diverges { end: ["small", "large"][side] });
            }
            distance *= 3.0;
        }
        if limit.abs() == REACH && rest > WORST * self.total {
            return Err(Error::NotConverged { what: "the tail of an integral over ln w" });
        }
        Ok(())
    }

    /// Halves the worst panel until the estimated error is small.
    fn refine(&mut self, probe: Probe) -> Result<(), Error> {
        let noise = self.profile.noise + 1e-15 * self.ln_peak.abs();
        loop {
            self.total = self.panels.iter().map(|panel| panel.integral).sum();
            let error: f64 = self.panels.iter().map(|panel| panel.error).sum();
            let full = self.panels.len() >= MAX_PANELS;
            if self.total.is_finite()
                && error <= (noise + if full { WORST } else { TARGET }) * self.total
            {
                return Ok(());
            }
            let worst = (0..self.panels.len())
                .max_by(|&a, &b| self.panels[a].error.total_cmp(&self.panels[b].error));
            let Some(worst) = worst.filter(|_| !full && error.is_finite()) else {
                return Err(Error::NotConverged { what: "an integral over ln w" });
            };
            let [from, to] = self.panels.swap_remove(worst).ends;
            for ends in [[from, 0.5 * (from + to)], [0.5 * (from + to), to]] {
                self.panels.push(Panel::new(&self.profile, ends, self.ln_peak, probe)?);
            }
        }
    }

    /// The logarithm of the integral.
    pub(crate) fn ln_total(&self) -> f64 {
        self.ln_peak + self.total.ln()
    }

    /// The nodes x with their probabilities under the normalised function.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        let terms =
            self.panels.iter().flat_map(Panel::terms).filter(|term| term.1 > 1e-20 * self.total);
        terms.map(|(y, share)| (self.profile.x(y), share / self.total))
    }

    /// Draws x from the normalised function.
    pub(crate) fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Error> {
        let mut left = self.total * rng.random::<f64>();
        let chosen = self.panels.iter().find(|panel| {
            left -= panel.integral;
            left < 0.0
        });
        if let Some(panel) = chosen.or(self.panels.first()) {
            // A resolved panel rises little above its highest node.
            let roof = 1.2 * panel.values.iter().fold(0.0, |a: f64, &b| a.max(b));
            for _ in 0..1_000_000 {
                let y = panel.ends[0] + rng.random::<f64>() * (panel.ends[1] - panel.ends[0]);
                if roof * rng.random::<f64>() < (self.profile.ln_at(y)? - self.ln_peak).exp() {
                    return Ok(self.profile.x(y));
                }
            }
        }
        Err(Error::NotConverged { what: "rejection sampling from the intensity" })
    }
}
