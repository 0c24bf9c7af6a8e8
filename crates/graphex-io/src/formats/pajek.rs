//! Pajek networks, and projects that hold one.

use graphex::Node;
use hashbrown::HashMap;

use super::quoting::unescape;
use crate::{
    Error, Report, Side, WarningKind,
    edges::Edges,
    error::show,
    labels::parsed::Parsed,
    labels::{declared::Named, interner::Interner},
    source::text::Text,
};

#[derive(Default, Clone, Copy, PartialEq)]
enum Section {
    #[default]
    Start,
    Vertices,
    Pairs,
    Lists,
    Matrix,
    /// A partition, a vector or the like, which has a `*vertices` line of its own.
    Other,
}

#[derive(Default)]
struct Pajek {
    section: Section,
    /// The number of vertices, once declared.
    count: Option<u64>,
    /// The vertices in the first mode, or 0 in a one-mode network.
    first_mode: u64,
    interner: Interner,
    names: HashMap<Node, u32>,
    /// The edges of the current line.
    edges: Vec<[Node; 2]>,
    /// Values read in the current matrix.
    cells: u64,
    relations: Vec<String>,
    has_edge_section: bool,
}

pub(super) fn read(text: &mut Text<'_>, report: &mut Report) -> Result<Parsed, Error> {
    let limits = text.limits;
    let (mut pajek, mut edges, mut declared_on) = (Pajek::default(), Edges::default(), 0);
    while let Some(line) = text.next_line()? {
        let content = line.text.trim_ascii();
        if content.starts_with('*') {
            pajek.close_matrix(line.number)?;
            if pajek.count.is_none() {
                declared_on = line.number;
            }
            pajek.keyword(content).map_err(|cause| Error::malformed(line.number, cause))?;
            limits.check_nodes(pajek.count.unwrap_or(0), line.number)?;
        } else if !(content.is_empty()
            || content.starts_with(['%', '#'])
            || content.starts_with("/*"))
        {
            pajek.row(content, report).map_err(|cause| Error::malformed(line.number, cause))?;
            pajek.edges.drain(..).try_for_each(|edge| edges.push(edge))?;
            pajek.interner.check_memory(pajek.names.len())?;
        }
    }
    pajek.close_matrix(text.line())?;
    let (Some(count), true) = (pajek.count, pajek.has_edge_section) else {
        let message =
            "it has no *Edges, *Arcs or *Matrix section after *Vertices; download it again";
        return Err(Error::truncated(text.line(), message));
    };
    if pajek.relations.len() > 1 {
        report.warn(WarningKind::Flattened, None, "the edges of several relations were merged");
    }
    let Pajek { interner, names, first_mode, .. } = pajek;
    limits.check_declared(count, edges.rows() + names.len(), declared_on)?;
    let mut sides = vec![Side::First; first_mode as usize];
    sides.resize(if first_mode > 0 { count as usize } else { 0 }, Side::Second);
    Ok(Named { interner, ids: (1..=count as u32).collect(), names, sides }.label(edges, report))
}

impl Pajek {
    fn keyword(&mut self, line: &str) -> Result<(), String> {
        let mut words = line.split_ascii_whitespace();
        let keyword = words.next().unwrap_or("").to_ascii_lowercase();
        self.section = match keyword.trim_end_matches(':') {
            "*vertices" if self.section == Section::Other => Section::Other,
            "*network" | "*vertices" if self.count.is_some() => {
                return Err("a second network starts here; save the one you want on its own".into());
            }
            "*network" => Section::Start,
            "*vertices" => {
                self.count = words.next().and_then(|word| word.parse().ok());
                self.first_mode = words.next().and_then(|word| word.parse().ok()).unwrap_or(0);
                if self.count.is_none_or(|count| count < self.first_mode) {
                    return Err(format!("{} does not give the number of vertices", show(line)));
                }
                Section::Vertices
            }
            "*edges" | "*arcs" => Section::Pairs,
            "*edgeslist" | "*arcslist" => Section::Lists,
            "*matrix" => Section::Matrix,
            "*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy" => Section::Other,
            _ => {
                return Err(format!(
                    "{} is not a Pajek section that is read; remove it",
                    show(line)
                ));
            }
        };
        if matches!(self.section, Section::Pairs | Section::Lists | Section::Matrix) {
            if self.count.is_none() {
                return Err(format!(
                    "{} comes before *Vertices; declare the vertices first",
                    show(line)
                ));
            }
            self.has_edge_section = true;
            self.relation(words.next().and_then(|word| word.strip_prefix(':')));
        }
        Ok(())
    }

    fn relation(&mut self, name: Option<&str>) {
        if self.relations.len() < 2 && self.relations.first().map(String::as_str) != name {
            self.relations.extend(name.map(String::from));
        }
    }

    fn vertex(&self, word: Option<&str>) -> Result<Node, String> {
        let (word, count) = (
            word.ok_or("an edge lacks its second vertex; the file may be cut short")?,
            self.count.unwrap_or(0),
        );
        match word.parse::<u64>() {
            Ok(number) if (1..=count).contains(&number) => Ok(Node::new(number as u32 - 1)),
            _ => Err(format!(
                "{} is not a vertex number from 1 to {count}; correct it or the *Vertices line",
                show(word)
            )),
        }
    }

    fn row(&mut self, line: &str, report: &mut Report) -> Result<(), String> {
        let mut words = line.split_ascii_whitespace().peekable();
        match self.section {
            Section::Start => {
                return Err(format!("{} comes before *Vertices; remove it", show(line)));
            }
            Section::Other => {}
            Section::Vertices => {
                let node = self.vertex(words.next())?;
                let rest = line.trim_start_matches(|c: char| !c.is_ascii_whitespace()).trim_ascii();
                let name = match rest.strip_prefix('"') {
                    Some(quoted) => Some(until_closing_quote(quoted).ok_or_else(|| {
                        format!("the quote in {} is not closed; close it", show(line))
                    })?),
                    None => words.next(),
                };
                // igraph writes a quote as `&#34;`.
                let plain = name.filter(|name| name.contains("&#")).map(unescape);
                if let Some(name) = plain.as_deref().or(name)
                    && self.names.insert(node, self.interner.key(name)).is_some()
                {
                    return Err(format!(
                        "{} declares a vertex again; is *Edges missing?",
                        show(line)
                    ));
                }
            }
            Section::Pairs => {
                self.relation(
                    words.next_if(|word| word.ends_with(':')).map(|w| w.trim_end_matches(':')),
                );
                self.edges.push([self.vertex(words.next())?, self.vertex(words.next())?]);
                if words.next().is_some() {
                    report.unused("value");
                }
            }
            Section::Lists => {
                // A minus sign marks a negative tie.
                let source = self.vertex(words.next())?;
                for word in words {
                    self.edges.push([source, self.vertex(Some(word.trim_start_matches('-')))?]);
                }
            }
            Section::Matrix => words.try_for_each(|word| self.cell(word))?,
        }
        Ok(())
    }

    /// The rows and columns of a `*Matrix`.
    fn shape(&self) -> (u64, u64) {
        let count = self.count.unwrap_or(0);
        (if self.first_mode > 0 { self.first_mode } else { count }, count - self.first_mode)
    }

    fn cell(&mut self, word: &str) -> Result<(), String> {
        let (rows, columns) = self.shape();
        let value = word.parse::<f64>().ok().filter(|value| !value.is_nan());
        let Some(value) = value.filter(|_| self.cells < rows * columns) else {
            return Err(format!(
                "{} is not a value of the {rows} by {columns} matrix; correct it",
                show(word)
            ));
        };
        if value != 0.0 {
            let cell = [self.cells / columns, self.first_mode + self.cells % columns];
            self.edges.push(cell.map(|index| Node::new(index as u32)));
        }
        self.cells += 1;
        Ok(())
    }

    fn close_matrix(&mut self, line: u64) -> Result<(), Error> {
        let ((rows, columns), cells) = (self.shape(), std::mem::take(&mut self.cells));
        if self.section == Section::Matrix && cells < rows * columns {
            let message = format!(
                "the {rows} by {columns} matrix has only {cells} values; download it again"
            );
            return Err(Error::truncated(line, message));
        }
        Ok(())
    }
}

/// Pajek has no escapes, so a name ends at a quote that ends a word: the first after which the
/// line's quotes pair up, as in `"Ed "Red" Fox"`, or else the first.
fn until_closing_quote(text: &str) -> Option<&str> {
    let quotes = || memchr::memchr_iter(b'"', text.as_bytes());
    let ends_word = |at: &usize| text.as_bytes().get(at + 1).is_none_or(u8::is_ascii_whitespace);
    let mut paired = quotes().skip(1 - quotes().count() % 2).step_by(2);
    paired.find(ends_word).or_else(|| quotes().find(ends_word)).map(|at| &text[..at])
}
