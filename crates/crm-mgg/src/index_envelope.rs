use crate::index_rule::{Index, Window};
use crm_core::internal::simd::Lanes;

const MAX_CELLS: usize = 128;

/// A density of the index s at one point, as a product of three factors.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Factors {
    /// Two factors that are each monotone in s.
    pub monotone: [f64; 2],
    /// A factor whose logarithm has its second derivative between −π²/6 and 0.
    pub smooth: f64,
}

/// Uniform variates handed out one at a time from vectorised batches.
#[derive(Debug)]
pub(crate) struct Uniforms {
    pub lanes: Lanes,
    batch: [f64; 128],
    used: usize,
}

impl Uniforms {
    pub(crate) fn new(lanes: Lanes) -> Self {
        Self { lanes, batch: [0.0; _], used: usize::MAX }
    }

    #[inline]
    fn pair(&mut self) -> [f64; 2] {
        if self.used >= self.batch.len() - 1 {
            self.lanes.fill(&mut self.batch);
            self.used = 0;
        }
        self.used += 2;
        [self.batch[self.used - 2], self.batch[self.used - 1]]
    }
}

/// An exact sampler of the index s, by rejection from a step function.
///
/// Each cell has a body that lies under the density and a cap that covers the rest. An alias table
/// picks among them, and only a point in a cap needs the density.
pub(crate) struct IndexEnvelope<F> {
    window: Window,
    density: F,
    cells: usize,
    /// The heights of each cell's body and cap.
    heights: [[f64; 2]; MAX_CELLS],
    keep: [f64; 2 * MAX_CELLS],
    alias: [u8; 2 * MAX_CELLS],
}

impl<F: Fn(Index) -> Factors> IndexEnvelope<F> {
    /// An envelope that is as fine as `draws` draws repay, for a density near e^{slope·s}.
    pub(crate) fn new(interval: [f64; 2], slope: f64, draws: usize, density: F) -> Self {
        let window = Window::new(interval, [slope; 2]);
        let cells =
            (4 + 2 * draws.isqrt() + (0.5 * slope * window.extent).abs() as usize).min(MAX_CELLS);
        let bulge = (0.21 * (window.extent / cells as f64).powi(2)).exp();
        let mut heights = [[0.0; 2]; MAX_CELLS];
        let mut near = density(window.at(0.0));
        for (cell, height) in heights[..cells].iter_mut().enumerate() {
            let far = density(window.at((cell + 1) as f64 / cells as f64));
            let bound = |pick: fn(f64, f64) -> f64| {
                pick(near.monotone[0], far.monotone[0])
                    * pick(near.monotone[1], far.monotone[1])
                    * pick(near.smooth, far.smooth)
            };
            let body = bound(f64::min).max(0.0);
            *height = [body, bulge * bound(f64::max) - body];
            near = far;
        }
        let mut envelope = Self { window, density, cells, heights, keep: [0.0; _], alias: [0; _] };
        envelope.build_alias_table();
        envelope
    }

    /// Vose's method. It is written here to keep the table on the stack.
    fn build_alias_table(&mut self) {
        let parts = self.heights[..self.cells].as_flattened();
        let scale = parts.len() as f64 / parts.iter().sum::<f64>();
        // Light parts queue at the front, and heavy ones at the back.
        let mut queue = [0; 2 * MAX_CELLS];
        let (mut light, mut heavy) = (0, parts.len());
        for (part, height) in parts.iter().enumerate() {
            (self.keep[part], self.alias[part]) = (height * scale, part as u8);
            if self.keep[part] < 1.0 {
                queue[light] = part;
                light += 1;
            } else {
                heavy -= 1;
                queue[heavy] = part;
            }
        }
        let mut next = 0;
        while next < heavy && heavy < parts.len() {
            let (taker, giver) = (queue[next], queue[heavy]);
            self.alias[taker] = giver as u8;
            self.keep[giver] -= 1.0 - self.keep[taker];
            heavy += usize::from(self.keep[giver] < 1.0);
            next += 1;
        }
    }

    #[inline]
    pub(crate) fn sample(&self, uniforms: &mut Uniforms) -> Index {
        let (parts, cell_width) = ((2 * self.cells) as f64, (self.cells as f64).recip());
        loop {
            let [choice, place] = uniforms.pair();
            let column = (choice * parts) as u8;
            let kept = choice * parts - f64::from(column) < self.keep[usize::from(column)];
            let part =
                std::hint::select_unpredictable(kept, column, self.alias[usize::from(column)]);
            let index = self.window.at((f64::from(part / 2) + place) * cell_width);
            if part.is_multiple_of(2) || self.under_density(index, part / 2, uniforms) {
                return index;
            }
        }
    }

    #[inline(never)]
    fn under_density(&self, index: Index, cell: u8, uniforms: &mut Uniforms) -> bool {
        let ([body, cap], at) = (self.heights[usize::from(cell)], (self.density)(index));
        body + cap * uniforms.pair()[0] <= at.monotone[0] * at.monotone[1] * at.smooth
    }
}
