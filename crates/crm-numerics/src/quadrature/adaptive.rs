use super::{Integrand, LnFunction, Oscillation, REACH, gauss_legendre, panel::Panel, peak::Peaks};
use crate::Error;
use rand::{Rng, RngExt};

/// The relative error aimed at, and the most that is accepted once the panels run out.
const TARGET: f64 = 1e-10;
const WORST: f64 = 1e-8;
/// How many times panels may be halved.
const MAX_CUTS: usize = 1000;

/// An integrand cut into panels that each resolve it, for integrating it and for sampling from it.
#[derive(Debug, Clone)]
pub struct Quadrature<F> {
    integrand: Integrand<F>,
    ln_peak: f64,
    panels: Vec<Panel>,
    total: f64,
}

impl<F: LnFunction> Quadrature<F> {
    /// Integrates a function.
    ///
    /// # Errors
    /// Its logarithm is NaN or +∞ where that matters, the integral is infinite, or the accuracy was
    /// not reached.
    pub fn new(integrand: Integrand<F>) -> Result<Self, Error> {
        Self::with_oscillation(integrand, None)
    }

    /// As [`new`](Self::new), with panels fine enough for the function times an oscillating factor.
    /// The mean of that factor can then be summed over the [`terms`](Self::terms).
    ///
    /// # Errors
    /// As [`new`](Self::new). Some hundreds of oscillations use up the panels.
    pub fn with_oscillation(
        integrand: Integrand<F>,
        oscillation: Option<Oscillation>,
    ) -> Result<Self, Error> {
        let mut quadrature = Self { integrand, ln_peak: 0.0, panels: Vec::new(), total: 0.0 };
        if quadrature.integrand.range[0] < quadrature.integrand.range[1]
            && let Some(Peaks { ln_height, edges }) = Peaks::find(&quadrature.integrand)?
        {
            quadrature.ln_peak = ln_height;
            for ends in edges.windows(2) {
                quadrature.panels.push(Panel::new(
                    &quadrature.integrand,
                    [ends[0], ends[1]],
                    ln_height,
                    oscillation,
                )?);
            }
            quadrature.total = quadrature.panels.iter().map(|panel| panel.integral).sum();
            quadrature.check_tail(edges[0], "small")?;
            quadrature.check_tail(edges[edges.len() - 1], "large")?;
            quadrature.refine(oscillation)?;
            quadrature.panels.sort_unstable_by(|a, b| b.integral.total_cmp(&a.integral));
        }
        Ok(quadrature)
    }

    /// Refuses a function that still matters where the panels have had to stop.
    fn check_tail(&self, edge: f64, end: &'static str) -> Result<(), Error> {
        let ln_rest = |y: f64| Ok::<_, Error>(self.integrand.ln_at(y)? + y.abs().ln());
        if edge.abs() < REACH || ln_rest(edge)? <= self.ln_total() + WORST.ln() {
            Ok(())
        } else if ln_rest(edge)? > ln_rest(edge / 3.0)? - 0.02 {
            Err(Error::Diverges { end })
        } else {
            Err(Error::SlowTail)
        }
    }

    /// Halves the worst panel until the estimated error is small.
    fn refine(&mut self, oscillation: Option<Oscillation>) -> Result<(), Error> {
        let noise = self.integrand.noise + 1e-15 * (self.ln_peak.abs() + self.integrand.hint.abs());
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
                self.panels.push(Panel::new(&self.integrand, ends, self.ln_peak, oscillation)?);
            }
        }
        Err(Error::Inaccurate)
    }

    /// The function that was integrated.
    pub fn integrand(&self) -> &Integrand<F> {
        &self.integrand
    }

    /// The logarithm of the integral; −∞ if the function was 0 wherever it was tried.
    pub fn ln_total(&self) -> f64 {
        self.ln_peak + self.total.ln()
    }

    /// The nodes x with their probabilities under the normalised function.
    pub fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        let terms =
            self.panels.iter().flat_map(Panel::terms).filter(|term| term.1 > 1e-20 * self.total);
        terms.map(|(y, share)| (self.integrand.function.x(y), share / self.total))
    }

    /// As [`terms`](Self::terms), with nodes so close that they also integrate the function times
    /// e^{i·phase(x)}, for a monotone phase, and so any slower oscillation too. It takes about five
    /// nodes for each period, and has no limit like that of [`with_oscillation`](Self::with_oscillation).
    ///
    /// # Errors
    /// [`Error::Inaccurate`] if that needs more than `max_nodes`, or the logarithm is NaN or +∞.
    pub fn terms_for_phase(
        &self,
        phase: impl Fn(f64) -> f64,
        max_nodes: usize,
    ) -> Result<Vec<(f64, f64)>, Error> {
        let x = |y: f64| self.integrand.function.x(y);
        let (mut terms, rule) = (Vec::new(), gauss_legendre());
        let mut pending: Vec<_> = self.panels.iter().map(|panel| panel.ends).collect();
        while let Some([low, high]) = pending.pop() {
            if terms.len() + pending.len() > max_nodes {
                return Err(Error::Inaccurate);
            }
            let width = high - low;
            let (ys, mut shares) = (rule.map(|(node, _)| low + node * width), rule.map(|_| 0.0));
            self.integrand.ln_values(&ys, &mut shares)?;
            for (share, (_, weight)) in shares.iter_mut().zip(rule) {
                *share = width * weight * (*share - self.ln_total()).exp();
            }
            if shares.iter().sum::<f64>() < 1e-14 {
                continue;
            }
            // The rule follows 50 radians if they are evenly spread. In a wide panel they may not be.
            if (phase(x(high)) - phase(x(low))).abs() * (1.0 + width).powi(3) <= 50.0 {
                terms.extend(ys.map(x).into_iter().zip(shares));
            } else {
                pending.extend([[low, low + 0.5 * width], [low + 0.5 * width, high]]);
            }
        }
        Ok(terms)
    }

    /// Fills `out` with draws of x from the normalised function: a panel by its integral, then a
    /// point in it by rejection. Each round of proposals is one call of the function.
    ///
    /// # Errors
    /// The integral is 0, or the logarithm is NaN or +∞ at a proposal.
    pub fn fill<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) -> Result<(), Error> {
        // A resolved panel rises little above its highest node.
        let upper_bound =
            |panel: &Panel| 1.2 * panel.values.iter().fold(0.0, |a: f64, &b| a.max(b));
        for out in out.chunks_mut(1 << 14) {
            let mut waiting = Vec::with_capacity(out.len());
            for slot in out {
                let mut left = self.total * rng.random::<f64>();
                let chosen = self.panels.iter().find(|panel| {
                    left -= panel.integral;
                    left < 0.0
                });
                let panel = chosen.or(self.panels.first()).ok_or(Error::NoDraw)?;
                waiting.push((slot, panel.ends, upper_bound(panel)));
            }
            // A resolved panel accepts far more than one proposal in a thousand.
            let mut allowed = 100_000 + 1000 * waiting.len();
            while !waiting.is_empty() {
                allowed = allowed.checked_sub(waiting.len()).ok_or(Error::NoDraw)?;
                let ys: Vec<_> = waiting
                    .iter()
                    .map(|(_, [low, high], _)| low + rng.random::<f64>() * (high - low))
                    .collect();
                let mut values = vec![0.0; ys.len()];
                self.integrand.ln_values(&ys, &mut values)?;
                let mut proposals = ys.into_iter().zip(values);
                waiting.retain_mut(|(slot, _, upper_bound)| {
                    let accepted = proposals.next().filter(|(_, value)| {
                        *upper_bound * rng.random::<f64>() < (value - self.ln_peak).exp()
                    });
                    accepted.map(|(y, _)| **slot = self.integrand.function.x(y)).is_none()
                });
            }
        }
        Ok(())
    }
}
