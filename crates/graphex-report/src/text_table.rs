//! A table whose cells are already text, for a terminal or a page.

/// The first cell of each row names it.
#[derive(Debug, Clone)]
pub(crate) struct TextTable {
    pub header: Vec<String>,
    pub rows: Vec<TextRow>,
}

#[derive(Debug, Clone)]
pub(crate) struct TextRow {
    pub cells: Vec<String>,
    /// Whether its last cell reports a failed check, which a page highlights.
    pub fails: bool,
}

impl TextTable {
    pub(crate) fn new(header: &[&str], rows: impl IntoIterator<Item = TextRow>) -> Self {
        let header = header.iter().map(|&title| title.into()).collect();
        Self { header, rows: rows.into_iter().collect() }
    }

    /// `None` for a table with no rows.
    pub(crate) fn unless_empty(self) -> Option<Self> {
        (!self.rows.is_empty()).then_some(self)
    }
}

impl TextRow {
    pub(crate) fn new(name: impl Into<String>, values: impl IntoIterator<Item = String>) -> Self {
        Self { cells: [name.into()].into_iter().chain(values).collect(), fails: false }
    }
}
