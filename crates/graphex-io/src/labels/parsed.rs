use super::Labels;
use crate::edges::Edges;

/// What a format's parser yields: the edges as the file lists them, between nodes below 2³¹.
pub(crate) struct Parsed {
    pub(crate) edges: Edges,
    pub(crate) labels: Labels,
}
