//! Node labels, and the numbering of the nodes that a file names.
//!
//! While a file is read, each label is a 32-bit key (`keys`), given out by the `interner`. Edge
//! lists only name their nodes: `keyed` gathers their edges, `numbering` puts the nodes in order,
//! `audit` looks for labels that may be mistakes, and `sides` finds the two sides of a graph.
//! Formats that list their nodes use `declared` instead.
//! Both end in `parsed`, the edges with their [`Labels`].

pub(crate) mod audit;
pub(crate) mod declared;
pub(crate) mod interner;
pub(crate) mod keyed;
pub(crate) mod keys;
mod label;
mod numbering;
pub(crate) mod parsed;
#[cfg(feature = "serde")]
mod serial;
pub(crate) mod sides;

use std::fmt;

use graphex::{Node, Side};
use hashbrown::HashSet;

pub use label::Label;

use crate::{Error, error::show};
use interner::Interner;
use keys::Texts;

/// The label of each node of a graph, as the file spelled it.
///
/// Labels are distinct, except that the two sides of a bipartite network may share them. A label
/// that is a plain number below 2³¹ takes 4 bytes; any other takes 12 bytes and its text.
///
/// ```
/// use graphex::{Node, Side};
///
/// let labels = graphex_io::Labels::new(["7", "007", "Ada"])?;
/// assert_eq!(labels.get(Node::new(1)).unwrap(), "007");
/// assert_eq!(labels.find("Ada"), Some(Node::new(2)));
/// # Ok::<(), graphex_io::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Labels {
    pub(crate) keys: Vec<u32>,
    pub(crate) texts: Texts,
    /// Empty unless the network is bipartite.
    pub(crate) sides: Vec<Side>,
}

impl Labels {
    /// Labels for nodes 0, 1, … in this order.
    ///
    /// # Errors
    /// [`Error::Mismatch`] if a label repeats.
    pub fn new(labels: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self, Error> {
        Self::with_sides(labels, Vec::new())
    }

    /// Labels for nodes 0, 1, … with the side of each. The two sides may share labels. With no
    /// sides at all, this is [`new`](Self::new).
    ///
    /// ```
    /// use graphex::{Node, Side};
    ///
    /// let labels = graphex_io::Labels::with_sides(["1", "1"], vec![Side::First, Side::Second])?;
    /// assert_eq!(labels.side(Node::new(1)), Some(Side::Second));
    /// # Ok::<(), graphex_io::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Mismatch`] if a label repeats within a side, or there is not one side per label.
    pub fn with_sides(
        labels: impl IntoIterator<Item = impl AsRef<str>>,
        sides: Vec<Side>,
    ) -> Result<Self, Error> {
        let mut interner = Interner::default();
        let keys: Vec<_> = labels.into_iter().map(|label| interner.key(label.as_ref())).collect();
        if !sides.is_empty() && sides.len() != keys.len() {
            return Err(Error::Mismatch(format!(
                "{} sides for {} labels",
                sides.len(),
                keys.len()
            )));
        }
        let mut seen = HashSet::new();
        match keys.iter().enumerate().find(|&(i, &key)| !seen.insert((key, sides.get(i).copied())))
        {
            Some((_, &key)) => {
                let label = show(&interner.texts.label(key));
                Err(Error::Mismatch(format!("two nodes have the label {label}")))
            }
            None => Ok(Self { keys, texts: interner.texts, sides }),
        }
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// The node's label, or `None` past the last node.
    pub fn get(&self, node: Node) -> Option<Label<'_>> {
        self.keys.get(node.index()).map(|&key| self.texts.label(key))
    }

    /// The labels, in the order of the nodes.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Label<'_>> + DoubleEndedIterator + Clone {
        self.keys.iter().map(|&key| self.texts.label(key))
    }

    /// The first node with this label, by a linear search.
    pub fn find(&self, label: &str) -> Option<Node> {
        self.iter().position(|other| other == label).map(|index| Node::new(index as u32))
    }

    /// Whether the nodes have sides.
    pub fn is_bipartite(&self) -> bool {
        !self.sides.is_empty()
    }

    /// The node's side, if the network is bipartite.
    pub fn side(&self, node: Node) -> Option<Side> {
        self.sides.get(node.index()).copied()
    }

    /// The labels and sides of a subgraph whose nodes 0, 1, … are `nodes` here.
    ///
    /// # Errors
    /// [`Error::Mismatch`] if a node repeats or has no label.
    pub fn select(&self, nodes: &[Node]) -> Result<Self, Error> {
        if let Some(node) = nodes.iter().find(|node| node.index() >= self.len()) {
            return Err(Error::Mismatch(format!("node {} has no label", node.index())));
        }
        let sides = nodes.iter().filter_map(|&node| self.side(node)).collect();
        Self::with_sides(nodes.iter().filter_map(|&node| self.get(node)), sides)
    }
}

impl PartialEq for Labels {
    fn eq(&self, other: &Self) -> bool {
        self.sides == other.sides && self.iter().eq(other.iter())
    }
}

impl Eq for Labels {}

impl fmt::Debug for Labels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
