use crate::flags::{MAX_LINE_BYTES, MAX_NODES, MAX_UNPACKED_BYTES};

/// The limit that an [`Error::Limit`](crate::Error::Limit) is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_line_bytes`](crate::Limits::max_line_bytes).
    LineBytes,
    /// [`Limits::max_nodes`](crate::Limits::max_nodes).
    Nodes,
    /// [`Limits::max_unpacked_bytes`](crate::Limits::max_unpacked_bytes).
    UnpackedBytes,
    /// [`Limits::max_depth`](crate::Limits::max_depth).
    Depth,
    /// Layers of compression and archives, fixed at four.
    Layers,
    /// The name and attributes of a member of a tar archive, fixed at 1 MiB.
    MemberHeader,
    /// Declared nodes that no edge can touch: ten million, or a tenth of
    /// [`Limits::max_nodes`](crate::Limits::max_nodes) if that is more.
    IsolatedNodes,
}

impl Limit {
    pub(crate) fn explain(self, max: u64) -> String {
        match self {
            Self::LineBytes => format!(
                "a line or value is longer than {max} bytes; close any open quote, or raise \
                 {MAX_LINE_BYTES}"
            ),
            Self::Nodes => format!("the network has more than {max} nodes; raise {MAX_NODES}"),
            Self::UnpackedBytes => {
                format!("the input unpacks to more than {max} bytes; raise {MAX_UNPACKED_BYTES}")
            }
            Self::Depth => {
                format!("nesting is more than {max} deep; look for an unclosed bracket or tag")
            }
            Self::MemberHeader => format!(
                "a member of the tar archive has a name or header longer than {max} bytes; pack \
                 the network again on its own"
            ),
            Self::IsolatedNodes => format!(
                "the file declares more than {max} nodes that have no edge; correct the number \
                 of nodes, or raise {MAX_NODES} to ten times that number"
            ),
            Self::Layers => format!("the input is packed more than {max} times; unpack it first"),
        }
    }
}
