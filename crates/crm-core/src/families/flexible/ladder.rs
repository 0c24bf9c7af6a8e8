use crate::Error;

/// A rung's standard deviation in ln w, as a share of the gap between rungs. Equal rungs then sum
/// to a flat intensity, to 1e-4.
const WIDTH: f64 = 0.72;
/// The gap in ln w is never above this, nor below `FINEST`, in a ladder made for data.
const COARSEST: f64 = 0.7;
const FINEST: f64 = 0.22;

/// The grid of weights on which a [`Flexible`](crate::Flexible) intensity is laid out.
///
/// Rungs are stated as expected degrees: a weight times the ladder's exposure, which is about 2√edges
/// for a graph. Each rung is a gamma density about as wide as the gaps to its neighbours.
#[derive(Debug, Clone, PartialEq)]
pub struct Ladder {
    exposure: f64,
    rungs: Vec<f64>,
    /// The stretch of ln w that each rung stands for.
    widths: Vec<f64>,
}

impl Ladder {
    /// The most rungs, which make a family of 64 parameters.
    pub const MAX_RUNGS: usize = 62;

    /// The ladder with these expected degrees as its rungs.
    ///
    /// # Errors
    /// The exposure is not from 1e-100 to 1e100; there are not 2 to 62 rungs; or the rungs are not
    /// from 0.001 to 1e12, each 1.05 to 4 times the one before.
    pub fn new(exposure: f64, rungs: impl Into<Vec<f64>>) -> Result<Self, Error> {
        let rungs = rungs.into();
        let (count, usable) = (rungs.len(), (1e-100..=1e100).contains(&exposure));
        Error::require("exposure", exposure, usable, "from 1e-100 to 1e100")?;
        let usable = (2..=Self::MAX_RUNGS).contains(&count);
        Error::require("the number of rungs", count as f64, usable, "from 2 to 62")?;
        for (k, &rung) in rungs.iter().enumerate() {
            Error::require("a rung", rung, (1e-3..=1e12).contains(&rung), "from 0.001 to 1e12")?;
            let usable = k == 0 || (1.05..=4.0).contains(&(rung / rungs[k - 1]));
            Error::require("a rung", rung, usable, "1.05 to 4 times the one before")?;
        }
        let width = |k: usize| {
            let (below, above) = (k.saturating_sub(1), (k + 1).min(count - 1));
            (rungs[above] / rungs[below]).ln() / (above - below) as f64
        };
        Ok(Self { exposure, widths: (0..count).map(width).collect(), rungs })
    }

    /// The default ladder for a graph of this size. It ends at 4 times the largest degree, and up to
    /// 16 times if that node is joined to most others, since its weight is then far above its degree.
    ///
    /// # Errors
    /// There are no edges.
    pub fn for_graph(nodes: usize, edges: usize, max_degree: usize) -> Result<Self, Error> {
        crate::validate::positive("the number of edges", edges as f64)?;
        Self::spanning(2.0 * (edges as f64).sqrt(), headroom(max_degree, nodes))
    }

    /// The default ladder for one side of a two-mode network, given its largest degree and the
    /// number of nodes on the other side.
    ///
    /// # Errors
    /// A count is past what a graph can hold.
    pub fn for_side(max_degree: usize, other_nodes: usize) -> Result<Self, Error> {
        Self::spanning(1.0, headroom(max_degree, other_nodes))
    }

    /// The default ladder for species counts, which ends at 4 times the largest frequency.
    ///
    /// # Errors
    /// That is past 1e12.
    pub fn for_species(max_frequency: u64) -> Result<Self, Error> {
        Self::spanning(1.0, 4.0 * max_frequency as f64)
    }

    /// The default ladder for presence and absence among so many units, which are its exposure. It
    /// ends at 4 times the largest frequency, and up to 16 times if that is most of the units.
    ///
    /// # Errors
    /// There are no units.
    pub fn for_units(units: u64, max_frequency: u64) -> Result<Self, Error> {
        Self::spanning(units as f64, headroom(max_frequency as usize, units as usize))
    }

    /// Rungs from 1 to `top`. A Poisson count blurs low weights, so gaps there are as wide as its
    /// standard deviation; they widen again among the hubs, which are few.
    fn spanning(exposure: f64, top: f64) -> Result<Self, Error> {
        let gap = |rung: f64| {
            (0.95 / rung.sqrt()).max(FINEST + 0.06 * (rung / 100.0).ln().max(0.0)).min(COARSEST)
        };
        let (mut rungs, mut rung) = (vec![1.0], 1.0_f64);
        while rung < top.clamp(16.0, 2e12) {
            rung *= gap(rung).exp();
            // Three digits, so that a ladder can be printed and typed again.
            let unit = 10_f64.powf((rung.log10().floor() - 2.0).abs());
            rung = if rung < 100.0 {
                (rung * unit).round() / unit
            } else {
                (rung / unit).round() * unit
            };
            rungs.push(rung);
        }
        Self::new(exposure, rungs)
    }

    /// The expected degree of a node of weight 1.
    pub fn exposure(&self) -> f64 {
        self.exposure
    }

    /// The rungs, as expected degrees.
    pub fn rungs(&self) -> &[f64] {
        &self.rungs
    }

    pub(super) fn widths(&self) -> &[f64] {
        &self.widths
    }

    /// The shape and the rate of each rung's gamma density in w.
    pub(super) fn gammas(&self) -> impl Iterator<Item = (f64, f64)> {
        self.rungs.iter().zip(&self.widths).map(|(rung, width)| {
            let shape = (WIDTH * width).powi(-2);
            (shape, shape * self.exposure / rung)
        })
    }

    /// The rate at which the part below the ladder is cut off.
    pub(super) fn cut_off(&self) -> f64 {
        self.exposure / self.rungs[0]
    }
}

fn headroom(max_degree: usize, nodes: usize) -> f64 {
    let free = 1.0 - max_degree as f64 / nodes.max(1) as f64;
    4.0 * max_degree as f64 / free.max(0.25)
}
