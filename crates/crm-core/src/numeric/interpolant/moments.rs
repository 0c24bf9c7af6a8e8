//! κ from a chart, at real points and along a line of complex ones.

use super::{
    Interpolant,
    cell::{POINTS, Row},
    head::Head,
    piece::MOMENTS,
    sweep::Sweep,
};
use crate::{Complex64, DegreeClass, Error};
use crm_numerics::simd::{self, atan2, sin_cos};
use multiversion::multiversion;

/// The real and the imaginary parts at each point of a batch.
type Batch = [Row; 2];

impl Interpolant<'_> {
    /// ln κ(m, z); `None` if the chart cannot give it.
    pub(crate) fn ln_kappa(&self, m: u32, z: f64) -> Option<f64> {
        let mut line = Line::new(self, z.into(), 0.0, 1, m)?;
        let ln_kappa = line.ln_moment(m)?.ln_kappa;
        let Sweep { window, cells, .. } = &line.sweep;
        window.iter().all(|&cell| cells[cell].piece.keeps_its_digits()).then_some(ln_kappa)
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
            let (mut line, mut logs) =
                (Line::new(self, start, step, totals.len(), largest), [[0.0; POINTS]; 2]);
            let mut real = 0.0;
            for &class in classes.iter().filter(|class| class.count > 0) {
                match line.as_mut().and_then(|line| line.add(class, least_ratio, &mut logs)) {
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

/// The points u (1 + i (first + k step)) for k below `length`.
struct Line<'a> {
    chart: &'a Interpolant<'a>,
    first: f64,
    step: f64,
    length: usize,
    /// The greatest |z|/u.
    size: f64,
    sweep: Sweep<'a>,
    /// It stands for the lowest pieces, which the sweep then leaves out.
    head: Option<Head>,
    /// The least degree for which the head has been seen to be negligible.
    headless: u32,
    /// e^{−iyw} for each point, at each node of each cell.
    turns: Vec<[Batch; POINTS]>,
}

/// κ(m, u), and its parts in units of e^level.
struct Moment {
    ln_kappa: f64,
    total: f64,
    /// The head's share, as a polynomial in −z/u.
    series: [f64; MOMENTS - 1],
}

impl<'a> Line<'a> {
    fn new(
        chart: &'a Interpolant<'a>,
        start: Complex64,
        step: f64,
        length: usize,
        largest: u32,
    ) -> Option<Self> {
        let (u, first, step) = (start.re, start.im / start.re, step / start.re);
        let frequency = first.abs().max((first + step * (length - 1) as f64).abs());
        if !(u > 0.0 && u.is_finite() && (first + step).is_finite() && frequency < 1e100) {
            return None;
        }
        let size = (1.0 + frequency * frequency).sqrt();
        let ln_size = (size * u).ln();
        let head =
            chart.is_near(ln_size).then(|| chart.head(ln_size)).filter(|head| head.pieces > 0);
        let pieces = &chart.pieces[head.as_ref().map_or(0, |head| head.pieces)..];
        let sweep = Sweep::new(pieces, u, frequency, f64::INFINITY, largest);
        let turns = Vec::with_capacity(if frequency > 0.0 { 24 } else { 0 });
        Some(Self { chart, first, step, length, size, sweep, head, headless: u32::MAX, turns })
    }

    fn ln_moment(&mut self, degree: u32) -> Option<Moment> {
        let level = (degree > 0).then(|| self.sweep.focus(degree))?;
        let (mut total, mut series) =
            (level.map_or(0.0, |level| self.sweep.sum(level)), [0.0; MOMENTS - 1]);
        if let Some(head) = self.head.as_ref().filter(|_| degree < self.headless || level.is_none())
        {
            let (m, ln_size) = (f64::from(degree), self.sweep.tilt.ln_scale + self.size.ln());
            let ln_unit = self.chart.outline.top - m * ln_size - level.unwrap_or(f64::NAN);
            let mut factor = ln_unit.exp();
            for (k, (term, moment)) in
                series.iter_mut().zip(head.moments.iter().skip(degree as usize)).enumerate()
            {
                *term = factor * moment;
                total += if k % 2 == 0 { *term } else { -*term };
                factor /= (k + 1) as f64 * self.size;
            }
            // The first term left out is below the last moment times a power of the greatest t w.
            let rest =
                (ln_unit + (m - 4.0).max(1.0) * head.ln_reach).exp() * head.moments[MOMENTS - 1];
            let doubt = (ln_unit + (m - 1.0) * head.ln_reach).exp() * head.doubt;
            let is_slight = rest + doubt <= 1e-11 * total && total.is_finite();
            if !is_slight {
                self.head = None;
                self.sweep.replace(&self.chart.pieces);
                return self.ln_moment(degree);
            } else if degree >= MOMENTS as u32 {
                self.headless = degree;
            }
        }
        Some(Moment { ln_kappa: level? + total.ln(), total, series })
    }

    /// Adds count · ln(κ(m, z)/κ(m, u)) at each point to `logs`, and gives ln κ(m, u).
    fn add(&mut self, class: DegreeClass, least_ratio: f64, logs: &mut Batch) -> Option<f64> {
        let Moment { ln_kappa, total, series } = self.ln_moment(class.degree)?;
        if self.first == 0.0 && (self.step == 0.0 || self.length == 1) {
            return Some(ln_kappa);
        }
        for cell in &self.sweep.cells[self.turns.len()..] {
            self.turns.push([[[0.0; POINTS]; 2]; POINTS]);
            set_turns(self.turns.last_mut()?, &cell.weights, self.first, self.step);
        }
        let mut sums = [[0.0; POINTS]; 2];
        for k in (0..self.length).take_while(|_| series[0] != 0.0) {
            let point = -Complex64::new(1.0, self.first + self.step * k as f64);
            let share = series.iter().rfold(Complex64::ZERO, |sum, term| sum * point + term);
            (sums[0][k], sums[1][k]) = (share.re, share.im);
        }
        add_turned(&self.sweep, &self.turns, &mut sums);
        let is_small =
            |k: usize| sums[0][k].powi(2) + sums[1][k].powi(2) < (least_ratio * total).powi(2);
        if least_ratio > 0.0 && (0..self.length).any(is_small) {
            return None;
        }
        add_logarithms(&sums, total.recip(), class.count.into(), logs);
        Some(ln_kappa)
    }
}

/// Each next point is one more rotation.
#[multiversion(targets = "simd")]
fn set_turns(table: &mut [Batch; POINTS], weights: &Row, first: f64, step: f64) {
    let [mut re, mut im, mut cos, mut sin] = [[0.0; POINTS]; 4];
    for j in 0..POINTS {
        (im[j], re[j]) = sin_cos(-first * weights[j]);
        (sin[j], cos[j]) = sin_cos(-step * weights[j]);
    }
    for k in 0..POINTS {
        for (j, turns) in table.iter_mut().enumerate() {
            (turns[0][k], turns[1][k]) = (re[j], im[j]);
        }
        for j in 0..POINTS {
            (re[j], im[j]) = (re[j] * cos[j] - im[j] * sin[j], re[j] * sin[j] + im[j] * cos[j]);
        }
    }
}

#[multiversion(targets = "simd")]
fn add_turned(sweep: &Sweep, tables: &[[Batch; POINTS]], out: &mut Batch) {
    let mut sums = [0.0; 2 * POINTS];
    sums.copy_from_slice(out.as_flattened());
    for &cell in &sweep.window {
        for (turns, term) in tables[cell].iter().zip(&sweep.terms[cell].0) {
            sums.iter_mut().zip(turns.as_flattened()).for_each(|(sum, turn)| *sum += term * turn);
        }
    }
    out.as_flattened_mut().copy_from_slice(&sums);
}

#[multiversion(targets = "simd")]
fn add_logarithms([re, im]: &Batch, factor: f64, count: f64, logs: &mut Batch) {
    for k in 0..POINTS {
        let square = (re[k] * factor).powi(2) + (im[k] * factor).powi(2) + 1e-300;
        logs[0][k] += 0.5 * count * simd::ln(square);
        logs[1][k] += count * atan2(im[k], re[k]);
    }
}
