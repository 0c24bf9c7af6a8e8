//! Two-mode edge lists whose rows give their ends in either order.

use graphex::{Node, Side};
use hashbrown::{HashMap, HashSet};

use super::{keys::FIRST_TEXT, parsed::Parsed};
use crate::{Error, Report, WarningKind, error::show, flags::EITHER_ORDER, memory::MemoryWatch};

/// Two colours for the labels of a graph, such that every edge joins the two. It is a forest of
/// disjoint sets, in which each label knows whether its colour differs from its parent's.
#[derive(Default)]
struct Colouring {
    places: HashMap<u32, u32>,
    parents: Vec<(u32, bool)>,
    /// The number of edges that closed a cycle, and so could have spoilt the colouring.
    cycles: usize,
}

impl Colouring {
    /// `None` if the graph has a loop or an odd cycle.
    fn of(edges: impl Iterator<Item = [u32; 2]>) -> Result<Option<Self>, Error> {
        let (mut colouring, mut watch) = (Self::default(), MemoryWatch::default());
        for edge in edges {
            let [(a, differs_a), (b, differs_b)] = edge.map(|key| colouring.root(key));
            if a != b {
                colouring.parents[a.max(b) as usize] = (a.min(b), differs_a == differs_b);
            } else if differs_a == differs_b {
                return Ok(None);
            } else {
                colouring.cycles += 1;
            }
            watch.check(32 * colouring.parents.len(), colouring.parents.len(), "nodes")?;
        }
        Ok(Some(colouring))
    }

    /// The root of the label's component, and whether their colours differ.
    fn root(&mut self, key: u32) -> (u32, bool) {
        let next = self.parents.len() as u32;
        let mut at = *self.places.entry(key).or_insert(next);
        if at == next {
            self.parents.push((at, false));
        }
        let mut differs = false;
        while self.parents[at as usize].0 != at {
            let (parent, step) = self.parents[at as usize];
            let (grandparent, next_step) = self.parents[parent as usize];
            self.parents[at as usize] = (grandparent, step ^ next_step);
            (at, differs) = (grandparent, differs ^ step ^ next_step);
        }
        (at, differs)
    }
}

/// Turns edges between label keys so that each starts on side 1. In each component, that is the
/// side on which its first row starts.
pub(crate) fn orient(edges: &mut [[Node; 2]]) -> Result<(), Error> {
    let Some(mut colouring) = Colouring::of(edges.iter().map(|edge| edge.map(u32::from)))? else {
        return Err(Error::Mismatch(format!(
            "the network has a loop or a cycle of odd length, so it cannot have two sides whatever \
             the order of the ends; leave out {EITHER_ORDER}"
        )));
    };
    for edge in edges {
        if colouring.root(edge[0].into()).1 {
            edge.reverse();
        }
    }
    Ok(())
}

/// Warns if labels occur on both sides although, as one set of nodes, they would have two colours.
pub(crate) fn doubt_order(parsed: &Parsed, report: &mut Report) -> Result<(), Error> {
    let Parsed { edges, labels } = parsed;
    let (first, second) =
        labels.keys.split_at(labels.sides.partition_point(|&side| side == Side::First));
    crate::memory::ensure(12 * first.len(), || format!("{} nodes", labels.len()))?;
    let first: HashSet<_> = first.iter().collect();
    let Some(&shared) = second.iter().find(|key| first.contains(key)) else { return Ok(()) };
    let keys = edges.iter().map(|edge| edge.map(|node| labels.keys[node.index()]));
    // Sides that are numbered apart share numbers anyway, and a forest always has two colours.
    let least_cycles = if shared < FIRST_TEXT { 3 } else { 0 };
    if edges.len() > 3 && Colouring::of(keys)?.is_some_and(|found| found.cycles >= least_cycles) {
        let message = format!(
            "labels such as {} occur in both columns, and were read as a node on each side; as one \
             node each they would still form two sides, so if the rows give their ends in either \
             order, pass {EITHER_ORDER}",
            show(&labels.texts.label(shared))
        );
        report.advise(WarningKind::Layout, None, message, [EITHER_ORDER]);
    }
    Ok(())
}
