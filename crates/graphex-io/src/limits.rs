use crate::{Error, Limit, memory};

/// Compression and archives inside one another.
pub(crate) const MAX_LAYERS: usize = 4;

/// Bounds on what a [`Reader`](crate::Reader) accepts, so that a wrong file fails early.
///
/// ```
/// use graphex_io::{Error, Limits, Reader};
///
/// let reader = Reader::new().limits(Limits::new().max_nodes(2));
/// assert!(matches!(reader.read(&b"1 2\n2 3\n"[..]), Err(Error::Limit { .. })));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
pub struct Limits {
    pub(crate) line_bytes: usize,
    pub(crate) nodes: usize,
    pub(crate) unpacked_bytes: u64,
    pub(crate) depth: usize,
}

impl Limits {
    /// The default of [`max_line_bytes`](Self::max_line_bytes), 4 MiB.
    pub const DEFAULT_MAX_LINE_BYTES: usize = 4 << 20;
    /// The default of [`max_nodes`](Self::max_nodes), 100 million.
    pub const DEFAULT_MAX_NODES: usize = 100_000_000;
    /// The default of [`max_unpacked_bytes`](Self::max_unpacked_bytes), 4 GiB.
    pub const DEFAULT_MAX_UNPACKED_BYTES: u64 = 4 << 30;
    /// The default of [`max_depth`](Self::max_depth), 64.
    pub const DEFAULT_MAX_DEPTH: usize = 64;

    /// The default limits.
    pub const fn new() -> Self {
        Self {
            line_bytes: Self::DEFAULT_MAX_LINE_BYTES,
            nodes: Self::DEFAULT_MAX_NODES,
            unpacked_bytes: Self::DEFAULT_MAX_UNPACKED_BYTES,
            depth: Self::DEFAULT_MAX_DEPTH,
        }
    }

    /// The longest line, quoted value, XML tag or XML text, in bytes of UTF-8.
    pub fn max_line_bytes(self, line_bytes: usize) -> Self {
        Self { line_bytes, ..self }
    }

    /// The most nodes, whether used or only declared. Values above 2³¹ − 1 mean 2³¹ − 1.
    /// See also [`Limit::IsolatedNodes`].
    pub fn max_nodes(self, nodes: usize) -> Self {
        Self { nodes: nodes.min(i32::MAX as usize), ..self }
    }

    /// The most bytes that decompression may produce in all. Plain input is not limited.
    pub fn max_unpacked_bytes(self, unpacked_bytes: u64) -> Self {
        Self { unpacked_bytes, ..self }
    }

    /// The deepest nesting of GML lists or XML elements.
    pub fn max_depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    pub(crate) fn check_nodes(&self, count: u64, line: u64) -> Result<(), Error> {
        Limit::Nodes.check(count, self.nodes as u64, Some(line))
    }

    /// Nodes that are only declared cost memory that the file's size does not bound.
    pub(crate) fn check_declared(&self, count: u64, rows: usize, line: u64) -> Result<(), Error> {
        let max = (self.nodes.max(Self::DEFAULT_MAX_NODES) / 10) as u64;
        Limit::IsolatedNodes.check(count.saturating_sub(2 * rows as u64), max, Some(line))?;
        memory::ensure((count as usize).saturating_mul(24), || format!("{count} nodes"))
    }

    pub(crate) fn check_line(&self, bytes: usize, line: u64) -> Result<(), Error> {
        Limit::LineBytes.check(bytes as u64, self.line_bytes as u64, Some(line))
    }

    pub(crate) fn check_depth(&self, depth: usize, line: u64) -> Result<(), Error> {
        Limit::Depth.check(depth as u64, self.depth as u64, Some(line))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

impl Limit {
    #[inline]
    pub(crate) fn check(self, value: u64, max: u64, line: Option<u64>) -> Result<(), Error> {
        if value > max { Err(Error::Limit { limit: self, max, line }) } else { Ok(()) }
    }
}
