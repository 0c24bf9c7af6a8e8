//! κ from an interpolant, at real points and along a line of complex ones.

use super::{
    Interpolant,
    moment_quadrature::MomentQuadrature,
    panel::{POINTS, Row},
    piece::MOMENTS,
    taylor::TaylorPart,
};
use crate::{Complex64, DegreeClass, Error};
use crm_numerics::simd::{self, atan2, sin_cos};
use multiversion::multiversion;
use std::ops::RangeInclusive;

/// The real and the imaginary parts at each point of a batch.
type ComplexRow = [Row; 2];

impl Interpolant<'_> {
    /// ln κ(m, z); `None` if the interpolant cannot give it.
    pub(crate) fn ln_kappa(&self, m: u32, z: f64) -> Option<f64> {
        let mut line = KappaLine::new(self, z.into(), 0.0, 1, m)?;
        let ln_kappa = line.ln_moment(m)?.ln_kappa;
        let MomentQuadrature { active, panels, .. } = &line.quadrature;
        active.iter().all(|&panel| panels[panel].piece.has_small_rounding()).then_some(ln_kappa)
    }

    /// ln κ at each of some degrees, at up to [`POINTS`] points of a line; `None` if the interpolant
    /// cannot give one, or if one is under half of κ at the real part, and so has lost digits.
    pub(crate) fn ln_kappas(
        &self,
        degrees: RangeInclusive<u32>,
        (start, step): (Complex64, f64),
        length: usize,
    ) -> Option<Vec<Vec<Complex64>>> {
        let mut line = KappaLine::new(self, start, step, length, *degrees.end())?;
        let row = |degree| {
            let mut logs = [[0.0; POINTS]; 2];
            let real = line.add(DegreeClass { degree, count: 1 }, 0.5, &mut logs)?;
            Some((0..length).map(|k| Complex64::new(real + logs[0][k], logs[1][k])).collect())
        };
        degrees.map(row).collect()
    }

    /// As [`Laplace::add_ln_kappas`](crate::Laplace::add_ln_kappas). `otherwise` does the same for
    /// a class that the interpolant cannot give, or whose |κ(m, z)|/κ(m, Re z) is below `least_ratio`.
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
                (KappaLine::new(self, start, step, totals.len(), largest), [[0.0; POINTS]; 2]);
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

/// κ(m, z) at the points z = u (1 + i (first + k step)) for k below `length`, one degree at a time.
struct KappaLine<'a> {
    interpolant: &'a Interpolant<'a>,
    first: f64,
    step: f64,
    length: usize,
    /// The greatest |z|/u.
    size: f64,
    quadrature: MomentQuadrature<'a>,
    /// The Taylor series for the lowest pieces, which the quadrature then leaves out.
    taylor: Option<TaylorPart>,
    /// The least degree for which the Taylor part has been seen to be negligible.
    taylor_negligible_from: u32,
    /// e^{−iyw} for each point, at each node of each panel.
    rotations: Vec<[ComplexRow; POINTS]>,
}

/// κ(m, u), and its parts in units of e^level.
struct Moment {
    ln_kappa: f64,
    total: f64,
    /// The Taylor part's share, as a polynomial in −z/u.
    series: [f64; MOMENTS - 1],
}

impl<'a> KappaLine<'a> {
    fn new(
        interpolant: &'a Interpolant<'a>,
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
        let taylor = interpolant
            .is_near(ln_size)
            .then(|| interpolant.taylor(ln_size))
            .filter(|taylor| taylor.pieces > 0);
        let pieces = &interpolant.pieces[taylor.as_ref().map_or(0, |taylor| taylor.pieces)..];
        let quadrature = MomentQuadrature::new(pieces, u, frequency, f64::INFINITY, largest);
        let rotations = Vec::with_capacity(if frequency > 0.0 { 24 } else { 0 });
        Some(Self {
            interpolant,
            first,
            step,
            length,
            size,
            quadrature,
            taylor,
            taylor_negligible_from: u32::MAX,
            rotations,
        })
    }

    fn ln_moment(&mut self, degree: u32) -> Option<Moment> {
        let level = (degree > 0).then(|| self.quadrature.select_degree(degree))?;
        let (mut total, mut series) =
            (level.map_or(0.0, |level| self.quadrature.sum(level)), [0.0; MOMENTS - 1]);
        if let Some(taylor) =
            self.taylor.as_ref().filter(|_| degree < self.taylor_negligible_from || level.is_none())
        {
            let (m, ln_size) = (f64::from(degree), self.quadrature.tilt.ln_scale + self.size.ln());
            let ln_unit = self.interpolant.outline.top - m * ln_size - level.unwrap_or(f64::NAN);
            let mut factor = ln_unit.exp();
            for (k, (term, moment)) in
                series.iter_mut().zip(taylor.moments.iter().skip(degree as usize)).enumerate()
            {
                *term = factor * moment;
                total += if k % 2 == 0 { *term } else { -*term };
                factor /= (k + 1) as f64 * self.size;
            }
            // The first term left out is below the last moment times a power of the greatest t w.
            let rest = (ln_unit + (m - 4.0).max(1.0) * taylor.ln_reach).exp()
                * taylor.moments[MOMENTS - 1];
            let error_bound = (ln_unit + (m - 1.0) * taylor.ln_reach).exp() * taylor.error_bound;
            let is_accurate = rest + error_bound <= 1e-11 * total && total.is_finite();
            if !is_accurate {
                self.taylor = None;
                self.quadrature.replace(&self.interpolant.pieces);
                return self.ln_moment(degree);
            } else if degree >= MOMENTS as u32 {
                self.taylor_negligible_from = degree;
            }
        }
        Some(Moment { ln_kappa: level? + total.ln(), total, series })
    }

    /// Adds count · ln(κ(m, z)/κ(m, u)) at each point to `logs`, and gives ln κ(m, u).
    fn add(&mut self, class: DegreeClass, least_ratio: f64, logs: &mut ComplexRow) -> Option<f64> {
        let Moment { ln_kappa, total, series } = self.ln_moment(class.degree)?;
        if self.first == 0.0 && (self.step == 0.0 || self.length == 1) {
            return Some(ln_kappa);
        }
        for panel in &self.quadrature.panels[self.rotations.len()..] {
            self.rotations.push([[[0.0; POINTS]; 2]; POINTS]);
            set_rotations(self.rotations.last_mut()?, &panel.weights, self.first, self.step);
        }
        let mut sums = [[0.0; POINTS]; 2];
        for k in (0..self.length).take_while(|_| series[0] != 0.0) {
            let point = -Complex64::new(1.0, self.first + self.step * k as f64);
            let share = series.iter().rfold(Complex64::ZERO, |sum, term| sum * point + term);
            (sums[0][k], sums[1][k]) = (share.re, share.im);
        }
        add_rotated(&self.quadrature, &self.rotations, &mut sums);
        let is_small =
            |k: usize| sums[0][k].powi(2) + sums[1][k].powi(2) < (least_ratio * total).powi(2);
        if least_ratio > 0.0 && (0..self.length).any(is_small) {
            return None;
        }
        add_logarithms(&sums, total.recip(), class.count.into(), logs);
        Some(ln_kappa)
    }
}

/// Fills in e^{−iyw} for a panel. The points are evenly spaced, so each is the last times a constant.
#[multiversion(targets = "simd")]
fn set_rotations(rotations: &mut [ComplexRow; POINTS], weights: &Row, first: f64, step: f64) {
    let [mut re, mut im, mut cos, mut sin] = [[0.0; POINTS]; 4];
    for j in 0..POINTS {
        (im[j], re[j]) = sin_cos(-first * weights[j]);
        (sin[j], cos[j]) = sin_cos(-step * weights[j]);
    }
    for k in 0..POINTS {
        for (j, of_node) in rotations.iter_mut().enumerate() {
            (of_node[0][k], of_node[1][k]) = (re[j], im[j]);
        }
        for j in 0..POINTS {
            (re[j], im[j]) = (re[j] * cos[j] - im[j] * sin[j], re[j] * sin[j] + im[j] * cos[j]);
        }
    }
}

#[multiversion(targets = "simd")]
fn add_rotated(
    quadrature: &MomentQuadrature,
    of_panels: &[[ComplexRow; POINTS]],
    out: &mut ComplexRow,
) {
    let mut sums = [0.0; 2 * POINTS];
    sums.copy_from_slice(out.as_flattened());
    for &panel in &quadrature.active {
        for (rotations, term) in of_panels[panel].iter().zip(&quadrature.terms[panel].0) {
            sums.iter_mut()
                .zip(rotations.as_flattened())
                .for_each(|(sum, turn)| *sum += term * turn);
        }
    }
    out.as_flattened_mut().copy_from_slice(&sums);
}

#[multiversion(targets = "simd")]
fn add_logarithms([re, im]: &ComplexRow, factor: f64, count: f64, logs: &mut ComplexRow) {
    for k in 0..POINTS {
        let square = (re[k] * factor).powi(2) + (im[k] * factor).powi(2) + 1e-300;
        logs[0][k] += 0.5 * count * simd::ln(square);
        logs[1][k] += count * atan2(im[k], re[k]);
    }
}
