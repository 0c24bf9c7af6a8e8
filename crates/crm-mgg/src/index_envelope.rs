use crate::index_rule::{Index, Window};
use crm_numerics::simd::{BATCH, Lanes};

const MAX_CELLS: usize = 128;

/// A density of the index s at one point, as a product of three factors.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Factors {
    /// Two factors that are each monotone in s.
    pub monotone: [f64; 2],
    /// A factor whose logarithm has its second derivative between −π²/6 and 0.
    pub smooth: f64,
}

/// An exact sampler of the index s, by rejection from a step function.
///
/// Each cell has a body that lies under the density and a cap that covers the rest. An alias table
/// picks among them, and only a point in a cap needs the density.
pub(crate) struct IndexEnvelope<F> {
    window: Window,
    density: F,
    /// Cell k has two parts: its body is part 2k, and its cap is part 2k + 1.
    cells: usize,
    cell_width: f64,
    /// The heights of each cell's body and cap.
    heights: [[f64; 2]; MAX_CELLS],
    /// For each column of the alias table, the chance of its own part, and the other part.
    keep: [f64; 2 * MAX_CELLS],
    alias: [u8; 2 * MAX_CELLS],
}

#[inline(always)]
fn cell_of(part: u8) -> u8 {
    part / 2
}

#[inline(always)]
fn is_cap(part: u8) -> bool {
    part % 2 == 1
}

impl<F: Fn(Index) -> Factors> IndexEnvelope<F> {
    /// An envelope that is as fine as `draws` draws repay, for a density near e^{slope·s}.
    pub(crate) fn new(interval: [f64; 2], slope: f64, draws: usize, density: F) -> Self {
        let window = Window::new(interval, [slope; 2]);
        let cells =
            (2 + 2 * draws.isqrt() + (0.5 * slope * window.extent).abs() as usize).min(MAX_CELLS);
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
        let mut envelope = Self {
            window,
            density,
            cells,
            cell_width: (cells as f64).recip(),
            heights,
            keep: [0.0; _],
            alias: [0; _],
        };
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

    /// The index at a share of the window.
    #[inline]
    pub(crate) fn at(&self, share: f64) -> Index {
        self.window.at(share)
    }

    /// Fills `shares` with independent draws, as shares of the window.
    pub(crate) fn fill(&self, shares: &mut [f64], uniforms: &mut Uniforms) {
        let mut caps = [[0; 2]; BATCH];
        for batch in shares.chunks_mut(BATCH) {
            uniforms.lanes.fill(batch);
            uniforms.lanes.fill(&mut uniforms.choices[..batch.len()]);
            let mut open = 0;
            for (k, (share, &choice)) in batch.iter_mut().zip(&uniforms.choices).enumerate() {
                let part = self.part(choice);
                *share = self.share(part, *share);
                caps[open % BATCH] = [k as u8, part];
                open += usize::from(is_cap(part));
            }
            for &[k, part] in &caps[..open] {
                let share = &mut batch[usize::from(k)];
                *share = self.accept_or_redraw(part, *share, uniforms);
            }
        }
    }

    #[inline(always)]
    fn part(&self, choice: f64) -> u8 {
        // The 52 bits of the uniform, times the number of parts: a column and a new uniform.
        const ONE: u64 = 1.0_f64.to_bits();
        let product =
            ((choice + (1.0 - 0.5 * f64::EPSILON)).to_bits() - ONE) * (2 * self.cells as u64);
        let (column, rest) =
            ((product >> 52) as u8, f64::from_bits(ONE | product & ((1 << 52) - 1)) - 1.0);
        std::hint::select_unpredictable(
            rest < self.keep[usize::from(column)],
            column,
            self.alias[usize::from(column)],
        )
    }

    #[inline(always)]
    fn share(&self, part: u8, place: f64) -> f64 {
        (f64::from(cell_of(part)) + place) * self.cell_width
    }

    /// Tests a point in a cap against the density, and draws again until one is accepted.
    fn accept_or_redraw(&self, mut part: u8, mut share: f64, uniforms: &mut Uniforms) -> f64 {
        while is_cap(part) {
            let ([body, cap], at) =
                (self.heights[usize::from(cell_of(part))], (self.density)(self.at(share)));
            if body + cap * uniforms.next() <= at.monotone[0] * at.monotone[1] * at.smooth {
                break;
            }
            part = self.part(uniforms.next());
            share = self.share(part, uniforms.next());
        }
        share
    }
}

/// Vectorised uniform variates, in batches or one at a time.
#[derive(Debug)]
pub(crate) struct Uniforms {
    pub lanes: Lanes,
    choices: [f64; BATCH],
    spare: [f64; 64],
    left: usize,
}

impl Uniforms {
    pub(crate) fn new(lanes: Lanes) -> Self {
        Self { lanes, choices: [0.0; _], spare: [0.0; _], left: 0 }
    }

    #[inline]
    pub(crate) fn next(&mut self) -> f64 {
        if self.left == 0 {
            self.lanes.fill(&mut self.spare);
            self.left = self.spare.len();
        }
        self.left -= 1;
        self.spare[self.left]
    }
}
