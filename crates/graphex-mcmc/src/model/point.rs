use std::ops::{Deref, DerefMut};

/// The most parameters that a family may have, so that points live on the stack.
pub(crate) const MAX_PARAMETERS: usize = 64;

/// A partition's ln u is kept within plus and minus this, where u is an `f64` with room to spare.
pub(crate) const MAX_LN_TILT: f64 = 600.0;

/// A vector with room for every parameter and one latent variable.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Point {
    values: [f64; MAX_PARAMETERS + 1],
    dimension: usize,
}

impl Point {
    pub(crate) fn zero(dimension: usize) -> Self {
        Self { values: [0.0; MAX_PARAMETERS + 1], dimension }
    }

    pub(crate) fn from_fn(dimension: usize, mut value: impl FnMut(usize) -> f64) -> Self {
        let mut point = Self::zero(dimension);
        point.iter_mut().enumerate().for_each(|(k, x)| *x = value(k));
        point
    }

    /// Adds a multiple of a vector, which may be shorter.
    #[inline]
    pub(crate) fn add(&mut self, factor: f64, other: &[f64]) {
        self.iter_mut().zip(other).for_each(|(x, y)| *x += factor * y);
    }

    pub(crate) fn plus(mut self, factor: f64, other: &[f64]) -> Self {
        self.add(factor, other);
        self
    }
}

impl Deref for Point {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values[..self.dimension]
    }
}

impl DerefMut for Point {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.values[..self.dimension]
    }
}
