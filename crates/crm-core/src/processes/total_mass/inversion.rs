//! The law of the total mass from its Laplace transform.
//!
//! The Bromwich integral is taken by the trapezoid rule, on a line a little right of the saddle. That
//! makes it a Fourier series, which converges slowly, and is summed in one of two ways.
//!
//! Where the law is smooth, the terms come in pairs of alternating sign. A binomial mean of the last
//! few partial sums then converges within some dozens of pairs (the Euler method of Abate and Whitt).
//!
//! If the weights are bounded or nearly equal, the density has corners or ripples, which need thousands
//! of terms. Those all come from one quadrature of the intensity, and the mean is over all partial
//! sums, with smooth weights. That is a low-pass filter: it blurs the density over a distance that
//! falls as one over the number of terms, and is accurate wherever no corner is that close.

use crate::{
    Complex64, DegreeClass, Error, Laplace, combinator::Magnified, numeric::Measure,
    validate::at_most,
};
use crm_numerics::root::solve_increasing;
use crm_numerics::{Scalar, simd::fourier_sums};
use std::f64::consts::{FRAC_PI_2, PI};

/// The line is this many times 1/span right of the saddle. The rule adds the law 4, 8, … spans above
/// x with weights e^{−28}, e^{−56}, …, and magnifies the error of ψ by at most e⁷.
const SHIFT: f64 = 7.0;
/// How many partial sums, less one, the Euler method averages.
const ORDER: usize = 16;
/// The most pairs of terms that it takes before those.
const EULER_PAIRS: usize = 64;
/// The most pairs that the filter takes, and the most pairs times nodes of its quadrature.
const MAX_PAIRS: usize = 1 << 18;
const MAX_WORK: usize = 1 << 27;
/// The most pairs that it takes from closed forms, one term at a time.
const MAX_OWN_PAIRS: usize = 1 << 16;

const TOO_SHARP: Error = Error::NotConverged {
    what: "the law of the total mass, which has a corner or a narrow peak at x or very near it,",
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Function {
    /// P(W ≤ x), whose transform is e^{−ψ(t)}/t.
    Distribution,
    /// x times the density, whose transform κ(1, t) e^{−ψ(t)} is free of any mass at 0.
    ScaledDensity,
}

/// The function at a finite x > 0.
pub(crate) fn invert<C: Laplace>(crm: &C, function: Function, x: f64) -> Result<f64, Error> {
    if (1e-280..1e280).contains(&x) {
        sum_terms(crm, function, x)
    } else {
        sum_terms(&Magnified { crm, ln_c: -x.ln() }, function, 1.0)
    }
}

/// The line's real part, and a span below x in which all but a trace of the law tilted by it lies.
fn place_line<C: Laplace>(crm: &C, x: f64) -> Result<[f64; 2], Error> {
    let (ln_x, mut span) = (x.ln(), x);
    let shortfall = |ln_t: f64| ln_x - crm.ln_kappa(1, ln_t.exp());
    let range = [-ln_x - 5.0, (50.0 - ln_x).min(700.0)];
    // Where κ is NaN, the reason for that says more than the failure of the search does.
    let explain =
        |error| crm.try_ln_kappa(1, x.recip()).err().unwrap_or(Error::from_numerics(error));
    let saddle = solve_increasing("the saddle of the total mass", shortfall, -ln_x, range)
        .map_err(explain)?
        .min(range[1])
        .exp();
    loop {
        // The lower tail of a total mass is no heavier than a normal law's.
        let line = saddle + SHIFT / span;
        let (mean, deviation) =
            (crm.try_ln_kappa(1, line)?.exp(), (0.5 * crm.try_ln_kappa(2, line)?).exp());
        let needed = (x - mean).max(0.0) + 7.0 * deviation;
        if needed > 0.5 * span || span < 1e-9 * x {
            return Ok([line, span]);
        }
        span = needed.max(0.1 * span);
    }
}

fn sum_terms<C: Laplace>(crm: &C, function: Function, x: f64) -> Result<f64, Error> {
    let [line, span] = place_line(crm, x)?;
    let psi = crm.try_psi(line)?;
    let level = line * x - psi;
    // Chernoff's bound. No term of the density's series is above κ(1, line)/span.
    let ln_largest_term = match function {
        Function::Distribution => 0.0,
        Function::ScaledDensity => (crm.try_ln_kappa(1, line)? - span.ln()).min(0.0),
    };
    if level + ln_largest_term < -1500.0 - 1e-9 * line * x {
        return Ok(0.0);
    }
    // Past this, the rounding of ψ and of x itself takes the digits promised.
    at_most("x over the spread of the total mass", x / span, 1e6)?;
    let least_pairs = match last_revival(crm, line, span)? {
        1000.. if is_far_above(crm, x) => 0,
        pairs => pairs.saturating_mul(2),
    };
    let series = FourierSeries { crm, function, x, line, span, psi };
    let sum = series.by_euler(least_pairs).map_or_else(|| series.by_filter(least_pairs), Ok)?;
    Ok((level + (0.5 * sum).max(0.0).ln()).exp())
}

/// The trapezoid rule for the function at x, in units of e^{line·x − ψ}/2.
struct FourierSeries<'a, C> {
    crm: &'a C,
    function: Function,
    x: f64,
    line: f64,
    span: f64,
    /// ψ(line).
    psi: f64,
}

impl<C: Laplace> FourierSeries<'_, C> {
    fn step(&self) -> f64 {
        FRAC_PI_2 / self.span
    }

    fn point(&self, k: usize) -> Complex64 {
        Complex64::new(self.line, k as f64 * self.step())
    }

    /// These terms, from the CRM's own ψ and κ.
    fn terms(&self, range: std::ops::RangeInclusive<usize>) -> Vec<f64> {
        let (first, step) = (*range.start(), self.step());
        let exponent = |k: usize| {
            Complex64::new(self.psi, k as f64 * step * self.x) - self.crm.psi_complex(self.point(k))
        };
        let mut logs: Vec<_> = range.map(exponent).collect();
        if self.function == Function::Distribution {
            (first..).zip(&mut logs).for_each(|(k, log)| *log -= (self.point(k) * self.span).ln());
        } else {
            let class = DegreeClass { degree: 1, count: 1 };
            self.crm.add_ln_kappas(&[class], self.point(first), step, &mut logs);
            logs.iter_mut().for_each(|log| *log -= self.span.ln());
        }
        logs.iter().map(|log| log.exp().re).collect()
    }

    /// The first `count` terms, from the law ∝ w e^{−line·w} ρ(w) as (ln w, probability).
    fn terms_from_nodes(&self, nodes: &[(f64, f64)], count: usize) -> Vec<f64> {
        // At the k-th point, κ(1, ·) is κ(1, line) times the mean of e^{−ik·step·w}. ψ is its integral,
        // and so rises to the next point by a like mean.
        let (step, total) = (self.step(), nodes.iter().map(|node| node.1).sum::<f64>());
        let kappa = (self.crm.ln_kappa(1, self.line) - self.span.ln()).exp() / total;
        let means = |factor: fn(f64) -> Complex64| {
            let pair = |&(ln_w, chance): &(f64, f64)| {
                let angle = -step * ln_w.exp();
                (kappa * chance * factor(angle), angle)
            };
            fourier_sums(&Vec::from_iter(nodes.iter().map(pair)), count)
        };
        let rises = means(|angle| Complex64::I * FRAC_PI_2 * (Complex64::I * angle).exprel());
        let factors = match self.function {
            Function::Distribution => {
                (0..count).map(|k| (self.point(k) * self.span).inv()).collect()
            }
            Function::ScaledDensity => means(|_| Complex64::ONE),
        };
        let mut exponent = Complex64::ZERO;
        let term = |(factor, rise): (Complex64, Complex64)| {
            let term = (factor * exponent.exp()).re;
            exponent += Complex64::I * (step * self.x) - rise;
            // Whole turns are dropped, so that the phase keeps its digits.
            exponent.im %= 2.0 * PI;
            term
        };
        factors.into_iter().zip(rises).map(term).collect()
    }

    /// The sum by Euler's method; `None` if it has not converged within its pairs.
    fn by_euler(&self, least_pairs: usize) -> Option<f64> {
        let (mut terms, mut pairs, mut estimate) = (Vec::new(), ORDER, f64::NAN);
        while pairs.max(least_pairs) <= EULER_PAIRS
            && terms.iter().all(|term: &f64| term.is_finite())
        {
            terms.extend(self.terms(terms.len()..=2 * (pairs + ORDER)));
            let before = estimate;
            estimate = binomial_mean(&partial_sums(&terms)[pairs..]);
            if (estimate - before).abs() <= 1e-9 * yardstick(estimate, &terms)
                && pairs >= least_pairs
            {
                return Some(estimate);
            }
            pairs *= 2;
        }
        None
    }

    /// The filtered sum, with its terms from one quadrature.
    fn by_filter(&self, least_pairs: usize) -> Result<f64, Error> {
        let from_quadrature = Measure::of(self.crm)?.with_moment(1, self.line, 0.0, |integral| {
            Ok(self.filter(least_pairs, |pairs| {
                let (frequency, max_nodes) = (self.point(2 * pairs).im, MAX_WORK / pairs);
                let nodes = integral.terms_for_frequency(frequency, max_nodes).ok();
                Some(self.terms_from_nodes(
                    &nodes.filter(|nodes| nodes.len() <= max_nodes)?,
                    2 * pairs + 1,
                ))
            }))
        });
        // κ(1, line) is known by now. If quadrature cannot give it, the CRM has closed forms.
        let own_terms = |pairs| (pairs <= MAX_OWN_PAIRS).then(|| self.terms(0..=2 * pairs));
        from_quadrature.unwrap_or_else(|_| self.filter(least_pairs, own_terms)).ok_or(TOO_SHARP)
    }

    /// Doubles the pairs until the filtered sum is right to 1e-8. Once `terms` declines to give more,
    /// 1e-6 will do.
    fn filter(&self, least_pairs: usize, terms: impl Fn(usize) -> Option<Vec<f64>>) -> Option<f64> {
        let (mut pairs, mut best) = (least_pairs.max(4 * EULER_PAIRS), None);
        while pairs <= MAX_PAIRS
            && let Some(terms) = terms(pairs)
        {
            let (estimate, error) = self.filtered_limit(&partial_sums(&terms));
            best = (error <= 1e-6 * yardstick(estimate, &terms)).then_some(estimate);
            if error <= 1e-8 * yardstick(estimate, &terms) || estimate.is_nan() {
                break;
            }
            pairs *= 2;
        }
        best
    }

    /// The limit of the partial sums, and its error, from the filtered means of more and fewer of them.
    fn filtered_limit(&self, sums: &[f64]) -> (f64, f64) {
        let mean = |share: f64| filtered_mean(sums, share * (sums.len() - 1) as f64);
        let [a, b, c, d] = [1.0, 0.75, 0.5625, 0.421_875].map(mean);
        let plain = (a, (a - b).abs() + (a - c).abs());
        // Bounded weights give corners at the multiples of the largest. Exactly at one, the error is a
        // power of the number of terms, which Aitken's extrapolation removes.
        let multiple = self.x / self.crm.max_weight();
        let is_corner = multiple >= 0.5 && (multiple / multiple.round() - 1.0).abs() < 1e-14;
        if !(is_corner && (0.0..0.95).contains(&((a - b) / (b - c)))) {
            return plain;
        }
        let aitken = |a: f64, b: f64, c: f64| a - (a - b).powi(2) / (a - 2.0 * b + c);
        let error = 2.0 * (aitken(a, b, c) - aitken(b, c, d)).abs();
        if error < plain.1 { (aitken(a, b, c), error) } else { plain }
    }
}

/// What an error is measured against: the sum, unless that is far below its first term.
fn yardstick(sum: f64, terms: &[f64]) -> f64 {
    sum.abs().max(1e-3 * terms[0])
}

/// Half of the first term, and then that plus one pair of terms after another.
fn partial_sums(terms: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.5 * terms[0]];
    for [first, second] in terms[1..].as_chunks().0 {
        sums.push(sums[sums.len() - 1] + first + second);
    }
    sums
}

/// The mean of the sums up to the index `end`, with weights that go smoothly to 0 at both ends.
fn filtered_mean(sums: &[f64], end: f64) -> f64 {
    let (mut total, mut weights) = (0.0, 0.0);
    for (k, sum) in sums.iter().enumerate().take(end as usize) {
        // Sum k ends half a term past its last, which is a quarter of a pair.
        let share = (k as f64 + 0.25) / end;
        let weight = (share * (1.0 - share)).powi(8);
        (total, weights) = (total + weight * sum, weights + weight);
    }
    total / weights
}

/// Whether under 1e-10 of the law lies above x/2, by its fourth moment. It has no ripples at x then.
fn is_far_above<C: Laplace>(crm: &C, x: f64) -> bool {
    let ln_gap = (0.5 * x - crm.mean()).ln();
    let [second, fourth] = [2, 4].map(|m| (crm.ln_kappa(m, 0.0) - f64::from(m) * ln_gap).exp());
    fourth + 3.0 * second * second < 1e-10
}

fn binomial_mean(sums: &[f64]) -> f64 {
    let mut row = sums.to_vec();
    while row.len() > 1 {
        row = row.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect();
    }
    row[0]
}

/// The last pair of terms, within about two periods of the typical weight, at which the transform rises
/// again. It does if the weights are nearly equal, and the sum must not stop in the lull before.
fn last_revival<C: Laplace>(crm: &C, line: f64, span: f64) -> Result<usize, Error> {
    let [second, third, fourth] =
        [crm.try_ln_kappa(2, line)?, crm.try_ln_kappa(3, line)?, crm.try_ln_kappa(4, line)?];
    let (weight, atoms) = ((third - second).exp(), (3.0 * second - 2.0 * third).exp());
    // One period on, the transform is about exp(−2π² · atoms · the weights' relative variance).
    if atoms * (second + fourth - 2.0 * third).exp_m1().min(0.05) > 5.0 {
        return Ok(0);
    }
    let stride = (span / (PI * (0.5 * second).exp())).clamp(1.0, 1e9);
    // The transform can rise only near a multiple of the period, so no more than 64 strides on either
    // side of each are tried.
    let period = (2.0 * span / weight).min(1e15);
    let near = |centre: f64| {
        let ends = [centre - 64.0 * stride, centre + 64.0 * stride];
        ends.map(|end| end.clamp(centre - 0.5 * period, centre + 0.5 * period).max(0.0) as usize)
    };
    let stretches = [0.0, period, 2.0 * period].map(near);
    let (psi, mut revival, mut previous) = (crm.try_psi(line)?, 0, 0.0);
    for pair in stretches.into_iter().flat_map(|[from, to]| (from..=to).step_by(stride as usize)) {
        let depth = crm.psi_complex(Complex64::new(line, pair as f64 * PI / span)).re - psi;
        if depth < (previous - 0.01_f64).min(25.0) {
            revival = pair;
        }
        previous = depth;
    }
    Ok(revival)
}
