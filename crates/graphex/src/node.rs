/// A node's index in a graph, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(transparent))]
pub struct Node(u32);

impl Node {
    /// The node with this index.
    #[inline]
    pub const fn new(index: u32) -> Self {
        Self(index)
    }

    /// The index, for looking the node up in a slice.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Node> for u32 {
    #[inline]
    fn from(node: Node) -> Self {
        node.0
    }
}
