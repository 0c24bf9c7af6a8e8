//! A normal approximation of the posterior, the linear algebra that it needs, and the Student-t law
//! that proposals put in its place, for the sake of heavier tails.

use crate::{model::Point, workers::Generator};
use crm_numerics::simd::dot;
use rand::RngExt;
use rand_distr::StandardNormal;

pub(super) const DEGREES_OF_FREEDOM: usize = 6;

/// The log density of the standard Student-t law, up to a constant.
pub(super) fn ln_student(z: &Point) -> f64 {
    -0.5 * (DEGREES_OF_FREEDOM + z.len()) as f64 * (dot(z, z) / DEGREES_OF_FREEDOM as f64).ln_1p()
}

pub(super) fn draw_student(dimension: usize, rng: &mut Generator) -> Point {
    draw_scaled_normal(dimension, DEGREES_OF_FREEDOM as f64, DEGREES_OF_FREEDOM, rng)
}

/// A normal point whose variance is `squares` over a χ² variate of this `freedom`.
pub(super) fn draw_scaled_normal(
    dimension: usize,
    squares: f64,
    freedom: usize,
    rng: &mut Generator,
) -> Point {
    let mut normal = || rng.sample::<f64, _>(StandardNormal);
    let chi_square: f64 = (0..freedom).map(|_| normal().powi(2)).sum();
    let scale = (squares / chi_square).sqrt();
    Point::from_fn(dimension, |_| scale * normal())
}

/// A square matrix, by rows.
pub(super) type Matrix = Vec<Point>;

pub(super) fn zeros(dimension: usize) -> Matrix {
    vec![Point::zero(dimension); dimension]
}

/// A lower-triangular Cholesky factor L.
#[derive(Debug, Clone)]
pub(super) struct Cholesky {
    pub rows: Matrix,
}

impl Cholesky {
    /// `None` unless the symmetric matrix with these entries is positive definite.
    pub(super) fn new(dimension: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Self> {
        let mut rows = zeros(dimension);
        for i in 0..dimension {
            for j in 0..=i {
                let rest = entry(i, j) - dot(&rows[i][..j], &rows[j]);
                rows[i][j] = if i == j { rest.sqrt() } else { rest / rows[j][j] };
            }
            if !rows[i][i].is_normal() {
                return None;
            }
        }
        Some(Self { rows })
    }

    /// L v.
    pub(super) fn times(&self, vector: &[f64]) -> Point {
        Point::from_fn(self.rows.len(), |i| dot(&self.rows[i][..=i], vector))
    }

    /// Lᵀ v.
    pub(super) fn transposed_times(&self, vector: &[f64]) -> Point {
        let mut product = Point::zero(self.rows.len());
        for (i, (row, &x)) in self.rows.iter().zip(vector).enumerate() {
            product.add(x, &row[..=i]);
        }
        product
    }

    /// L⁻¹ v.
    pub(super) fn solve(&self, vector: &[f64]) -> Point {
        let mut solution = Point::zero(self.rows.len());
        for (i, row) in self.rows.iter().enumerate() {
            solution[i] = (vector[i] - dot(&row[..i], &solution)) / row[i];
        }
        solution
    }

    pub(super) fn scale(&mut self, factor: f64) {
        self.rows.iter_mut().flat_map(|row| row.iter_mut()).for_each(|x| *x *= factor);
    }

    /// Column j.
    pub(super) fn column(&self, j: usize) -> Point {
        Point::from_fn(self.rows.len(), |i| self.rows[i][j])
    }
}

/// A centre and a covariance that roughly describe the posterior of the parameters.
#[derive(Debug, Clone)]
pub(super) struct Approximation {
    pub centre: Point,
    pub factor: Cholesky,
}

impl Approximation {
    pub(super) fn spherical(centre: Point, radius: f64) -> Self {
        let mut rows = zeros(centre.len());
        rows.iter_mut().enumerate().for_each(|(i, row)| row[i] = radius);
        Self { centre, factor: Cholesky { rows } }
    }

    /// The point with these standardised coordinates.
    pub(super) fn point(&self, standard: &[f64]) -> Point {
        self.factor.times(standard).plus(1.0, &self.centre)
    }

    pub(super) fn standardise(&self, point: &Point) -> Point {
        self.factor.solve(&point.plus(-1.0, &self.centre))
    }
}
