//! Nodes grouped by multigraph degree, and their weights drawn a class at a time.

use crate::{
    Error,
    workers::{Generator, NODE_BLOCK, Streams, Workers},
};
use crm_core::{DegreeClass, Sampling};
use crm_numerics::{counting::counts_to_starts, simd};

/// Degrees this close to a block's least are sorted by counting.
const BUCKETS: usize = 256;

#[derive(Debug)]
pub(super) struct DegreeGroups {
    blocks: Vec<NodeBlock>,
    pub histogram: Vec<DegreeClass>,
}

#[derive(Debug)]
struct NodeBlock {
    classes: Vec<DegreeClass>,
    /// The block's nodes in the order of their classes.
    order: Vec<u16>,
    sum: f64,
}

impl NodeBlock {
    fn group(&mut self, degrees: &[u32]) {
        let least = degrees.iter().copied().min().unwrap_or(0);
        let bucket = |degree: u32| ((degree - least) as usize).min(BUCKETS - 1);
        let mut slots = [0; BUCKETS];
        degrees.iter().for_each(|&degree| slots[bucket(degree)] += 1);
        self.classes.clear();
        let classes = slots[..BUCKETS - 1].iter().zip(least..).filter(|(count, _)| **count > 0);
        self.classes.extend(classes.map(|(&count, degree)| DegreeClass { degree, count }));
        counts_to_starts(&mut slots);
        let counted = slots[BUCKETS - 1] as usize;
        for (node, &degree) in degrees.iter().enumerate() {
            let slot = &mut slots[bucket(degree)];
            self.order[*slot as usize] = node as u16;
            *slot += 1;
        }
        let (rest, degree_of) =
            (&mut self.order[counted..], |node: &u16| degrees[usize::from(*node)]);
        rest.sort_unstable_by_key(|node| (u64::from(degree_of(node)) << 16) | u64::from(*node));
        let runs = rest.chunk_by(|a, b| degree_of(a) == degree_of(b));
        self.classes.extend(
            runs.map(|run| DegreeClass { degree: degree_of(&run[0]), count: run.len() as u32 }),
        );
    }

    fn propose<C: Sampling>(
        &mut self,
        crm: &C,
        tilt: f64,
        rng: &mut Generator,
        ln: &mut [f64],
        linear: &mut [f64],
    ) -> Result<(), Error> {
        crm.draw_ln_weights(&self.classes, tilt, rng, linear)?;
        self.order
            .iter()
            .zip(&*linear)
            .for_each(|(&node, &ln_weight)| ln[usize::from(node)] = ln_weight);
        linear.copy_from_slice(ln);
        simd::exp_in_place(linear);
        self.sum = simd::sum(linear);
        Ok(())
    }
}

/// Sorts classes, and joins those of one degree.
pub(super) fn merge(classes: &mut Vec<DegreeClass>) {
    classes.sort_unstable_by_key(|class| class.degree);
    classes.dedup_by(|class, kept| {
        let same = class.degree == kept.degree;
        kept.count += if same { class.count } else { 0 };
        same
    });
}

impl DegreeGroups {
    pub(super) fn new(nodes: usize) -> Self {
        let sizes = (0..nodes).step_by(NODE_BLOCK).map(|start| NODE_BLOCK.min(nodes - start));
        Self {
            blocks: sizes
                .map(|size| NodeBlock {
                    classes: Vec::with_capacity(size),
                    order: vec![0; size],
                    sum: 0.0,
                })
                .collect(),
            histogram: Vec::with_capacity(nodes),
        }
    }

    /// Groups the nodes by these degrees.
    pub(super) fn group(&mut self, degrees: &[u32], workers: &Workers) -> Result<(), Error> {
        workers.for_each(
            self.blocks.iter_mut().zip(degrees.chunks(NODE_BLOCK)).rev(),
            |(block, degrees)| {
                block.group(degrees);
                Ok(())
            },
        )?;
        self.histogram.clear();
        self.blocks.iter().for_each(|block| self.histogram.extend(&block.classes));
        merge(&mut self.histogram);
        Ok(())
    }

    /// Draws every weight independently under the tilt, and returns their sum.
    pub(super) fn draw<C: Sampling + Sync>(
        &mut self,
        crm: &C,
        tilt: f64,
        workers: &Workers,
        rng: &mut Generator,
        ln: &mut [f64],
        linear: &mut [f64],
    ) -> Result<f64, Error> {
        let streams = Streams::new(rng);
        let outputs = ln.chunks_mut(NODE_BLOCK).zip(linear.chunks_mut(NODE_BLOCK));
        // The hubs' block has the most classes, so it starts first.
        workers.for_each(
            self.blocks.iter_mut().zip(outputs).enumerate().rev(),
            |(index, (block, (ln, linear)))| {
                block.propose(crm, tilt, &mut streams.block(index), ln, linear)
            },
        )?;
        Ok(self.blocks.iter().map(|block| block.sum).sum())
    }
}
