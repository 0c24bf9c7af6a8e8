use graphex::Node;

use super::Labels;

/// What a format's parser yields: the edges as the file lists them, between nodes below 2³¹.
pub(crate) struct Parsed {
    pub(crate) edges: Vec<[Node; 2]>,
    pub(crate) labels: Labels,
}
