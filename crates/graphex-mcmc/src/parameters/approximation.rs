//! A normal approximation of the posterior, and the linear algebra that it needs.

use crate::model::Point;
use crm_numerics::simd::dot;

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
