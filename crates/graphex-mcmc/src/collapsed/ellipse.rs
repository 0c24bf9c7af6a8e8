use crate::coordinates::{MAX_PARAMETERS, Point};
use std::array::from_fn;

pub(super) type Matrix = [Point; MAX_PARAMETERS];

pub(super) fn dot(a: &Point, b: &Point) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A lower-triangular Cholesky factor L.
#[derive(Debug, Clone, Copy)]
pub(super) struct Factor {
    pub rows: Matrix,
    pub dimension: usize,
}

impl Factor {
    /// `None` unless the symmetric matrix with these entries is positive definite.
    pub(super) fn new(dimension: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Self> {
        let mut rows = Matrix::default();
        for i in 0..dimension {
            for j in 0..=i {
                let rest = entry(i, j) - dot(&rows[i], &rows[j]);
                rows[i][j] = if i == j { rest.sqrt() } else { rest / rows[j][j] };
            }
            if !rows[i][i].is_normal() {
                return None;
            }
        }
        Some(Self { rows, dimension })
    }

    /// L v.
    pub(super) fn times(&self, vector: &Point) -> Point {
        from_fn(|i| if i < self.dimension { dot(&self.rows[i], vector) } else { 0.0 })
    }

    /// L⁻¹ v.
    pub(super) fn solve(&self, vector: &Point) -> Point {
        let mut solution = Point::default();
        for i in 0..self.dimension {
            solution[i] = (vector[i] - dot(&self.rows[i], &solution)) / self.rows[i][i];
        }
        solution
    }
}

/// A centre and a covariance that roughly describe the posterior of the parameters.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ellipse {
    pub centre: Point,
    pub factor: Factor,
}

impl Ellipse {
    pub(super) fn ball(centre: Point, dimension: usize, radius: f64) -> Self {
        let rows = from_fn(|i| from_fn(|j| if i == j && i < dimension { radius } else { 0.0 }));
        Self { centre, factor: Factor { rows, dimension } }
    }

    /// The point with these standardised coordinates.
    pub(super) fn point(&self, standard: &Point) -> Point {
        let offset = self.factor.times(standard);
        from_fn(|i| self.centre[i] + offset[i])
    }

    pub(super) fn standardise(&self, point: &Point) -> Point {
        self.factor.solve(&from_fn(|i| point[i] - self.centre[i]))
    }
}
