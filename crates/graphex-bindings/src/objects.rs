//! Networks that are no tables: the graphs of other libraries, and sparse or dense matrices.
//!
//! Nodes without an edge are dropped, and the others are numbered as their edge list's would be, so
//! that a seed gives the command's draws.

use crate::{
    error::{Failure, Result},
    keywords::Keywords,
    reading::reading,
};
use graphex::{Graph, Multigraph, Node, Side, TwoMode};
use graphex_io::{Argument, Labels, escape_controls};
use graphex_report::{Data, Reading, internal::Doubt};
use std::collections::{HashMap, HashSet};

const TWO_MODE: Argument = Argument::switch("two-mode");
/// The reading keywords that apply to an object.
const KEYWORDS: [&str; 4] = ["two_mode", "multigraph", "bipartite", "format"];

/// The names of some nodes.
#[derive(Debug, Clone)]
pub enum Names {
    /// They go by their numbers, which start here: 0 in Python and 1 in R.
    Numbers(u64),
    /// A text for each, or `None` where it is missing. They need not be distinct.
    Texts(Vec<Option<String>>),
}

/// A graph as a library holds it.
#[derive(Debug, Clone)]
pub struct GraphObject {
    /// The two nodes of each edge, counted from 0.
    pub edges: Vec<[u64; 2]>,
    /// The nodes' names.
    pub names: Names,
    /// The name of the attribute that gives the nodes' sides, such as `type`.
    pub attribute: String,
    /// Each node's side by that attribute. It may be empty.
    pub sides: Vec<Option<Side>>,
    /// Whether the edges have directions.
    pub is_directed: bool,
    /// Any weights, which are only checked.
    pub weights: Vec<f64>,
}

/// A matrix, by its entries. Those at one place are added, and a zero is no edge.
#[derive(Debug, Clone)]
pub struct MatrixObject {
    /// The row and the column of each entry, counted from 0, and its value.
    pub entries: Vec<([u64; 2], f64)>,
    /// The numbers of rows and of columns.
    pub shape: [u64; 2],
    /// The names of the rows and of the columns. A one-mode network's are those of the rows.
    pub names: [Names; 2],
}

/// What is to be made of an object.
#[derive(Debug, Clone)]
pub struct Wanted {
    /// What results call the data.
    name: String,
    /// Their kind. The options of its reader are not used.
    reading: Reading,
    /// Whether an edge's two ends are of different sets, even if the model is one-mode.
    bipartite: bool,
}

/// The data, and for each side the number that each of its nodes had in the object.
pub type Converted = (Data, Vec<Vec<u64>>);

impl Wanted {
    /// What these reading keywords ask for. One that is only for tables is refused, unless it is
    /// false or an empty list. `name` is what results call the data.
    pub fn new(name: &str, keywords: Keywords) -> Result<Self> {
        for (keyword, value) in &keywords {
            let is_unset = *value == false || value.as_array().is_some_and(Vec::is_empty);
            if !is_unset && !KEYWORDS.contains(&keyword.as_str()) {
                let message = format!("`{keyword}` is only for files and data frames");
                return Err(Failure::value(message));
            }
        }
        let bipartite = keywords.get("bipartite").is_some_and(|value| *value == true);
        Ok(Self { name: name.into(), reading: reading(keywords)?, bipartite })
    }

    fn has_sides(&self) -> bool {
        self.bipartite || matches!(self.reading, Reading::TwoMode(_))
    }

    fn is_multigraph(&self) -> bool {
        matches!(self.reading, Reading::Multigraph(_))
    }
}

fn doubt(message: impl Into<String>, advice: impl IntoIterator<Item = Argument>) -> Doubt {
    Doubt { message: message.into(), advice: advice.into_iter().collect() }
}

fn doubt_weights(weights: impl Iterator<Item = f64>) -> Option<Doubt> {
    let count = weights.filter(|&weight| weight <= 0.0).count();
    let message =
        format!("{count} weights are zero or negative; weights are not used, so each is an edge");
    (count > 0).then(|| doubt(message, []))
}

fn distinct(pairs: impl Iterator<Item = [u64; 2]>) -> usize {
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs.len()
}

impl GraphObject {
    /// The data, with any doubts about sides, directions, repeats and weights.
    pub fn convert(mut self, wanted: &Wanted) -> Result<Converted> {
        let (mut doubts, attribute) = (Vec::new(), escape_controls(&self.attribute));
        let side = |node: u64| self.sides.get(node as usize).copied().flatten();
        let is_across = |&[a, b]: &[u64; 2]| side(a).zip(side(b)).is_some_and(|(a, b)| a != b);
        let within = self.edges.iter().copied().find(|edge| !is_across(edge));
        match within {
            None if wanted.has_sides() => {
                let backwards = |edge: &&mut [u64; 2]| side(edge[0]) == Some(Side::Second);
                self.edges.iter_mut().filter(backwards).for_each(|edge| edge.reverse());
            }
            None if !self.edges.is_empty() && !wanted.is_multigraph() => doubts.push(doubt(
                format!(
                    "the attribute `{attribute}` marks the network as bipartite, but it is fitted as \
                     one-mode; pass {TWO_MODE} to give each side a CRM"
                ),
                [TWO_MODE],
            )),
            Some(edge) if wanted.has_sides() && !self.runs_one_way() => {
                let [a, b] = edge.map(|node| self.names.get(node).unwrap_or_default());
                return Err(Failure::value(escape_controls(&format!(
                    "a two-mode network needs the node attribute `{attribute}` to be 0 at one end of \
                     each edge and 1 at the other, and at `{a}` and its neighbour `{b}` it is not"
                ))));
            }
            _ => {}
        }
        let (listed, edges) = (self.edges.len(), || self.edges.iter().copied());
        if wanted.is_multigraph() {
            let message = format!(
                "no pair occurs twice in the same direction, and weights are not read as counts; \
                 pass a row for each interaction, or a table with {}",
                Argument::named("count-column")
            );
            doubts.extend((distinct(edges()) == listed).then(|| doubt(message, [])));
        } else {
            let pairs = distinct(edges().map(|[a, b]| [a.min(b), a.max(b)]));
            let message = format!(
                "the model is of undirected graphs without repeated edges, so any directions are \
                 ignored, and the {listed} edges are fitted as {pairs}"
            );
            let is_changed = pairs < listed || (self.is_directed && !wanted.has_sides());
            doubts.extend(is_changed.then(|| doubt(message, [])));
        }
        doubts.extend(doubt_weights(self.weights.iter().copied()));
        assemble(self.edges, [&self.names; 2], wanted, doubts)
    }

    /// Whether, with no attribute to say so, every edge runs from one set of nodes to another.
    fn runs_one_way(&self) -> bool {
        let sources: HashSet<_> = self.edges.iter().map(|edge| edge[0]).collect();
        let has_side = |&node: &u64| matches!(self.sides.get(node as usize), Some(Some(_)));
        self.is_directed
            && !self.edges.as_flattened().iter().any(has_side)
            && !self.edges.iter().any(|edge| sources.contains(&edge[1]))
    }
}

impl MatrixObject {
    /// The data, with any doubts about symmetry and weights.
    pub fn convert(self, wanted: &Wanted) -> Result<Converted> {
        let Self { mut entries, shape: [height, width], names } = self;
        if wanted.is_multigraph() {
            return Err(Failure::value(
                "a matrix is not read as a multigraph; pass a row for each interaction",
            ));
        }
        if height != width && !wanted.has_sides() {
            return Err(Failure::value(format!(
                "an adjacency matrix is square, not {height} by {width}; if its rows and columns are \
                 two sets of nodes, pass\n{TWO_MODE}"
            )));
        }
        entries.sort_by_key(|entry| entry.0);
        entries.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1 += later.1).is_some());
        entries.retain(|entry| entry.1 != 0.0);
        if let Some(([row, column], _)) = entries.iter().find(|entry| entry.1.is_nan()) {
            let [row, column] =
                [names[0].get(*row), names[1].get(*column)].map(Option::unwrap_or_default);
            let message =
                format!("the matrix has NaN in row {row}, column {column}: is it an edge?");
            return Err(Failure::value(escape_controls(&message)));
        }
        let edges: Vec<_> = entries.iter().map(|entry| entry.0).collect();
        let mut doubts = Vec::new();
        if height == width && edges.iter().any(|[a, b]| a < b) && edges.iter().any(|[a, b]| a > b) {
            let is_symmetric = edges.iter().all(|&[a, b]| edges.binary_search(&[b, a]).is_ok());
            if is_symmetric && wanted.has_sides() {
                let message = "the matrix is symmetric, but its rows and columns are read as two sets \
                    of nodes; if it is the adjacency matrix of both sides, pass only the block that joins them";
                doubts.push(doubt(message, []));
            } else if !is_symmetric && !wanted.has_sides() {
                let message = format!(
                    "the matrix is not symmetric, so an entry in either direction is an edge; pass \
                     {TWO_MODE} if its rows and columns are two sets of nodes"
                );
                doubts.push(doubt(message, [TWO_MODE]));
            }
        }
        doubts.extend(doubt_weights(entries.into_iter().map(|entry| entry.1)));
        assemble(edges, [&names[0], &names[1]], wanted, doubts)
    }
}

impl Names {
    fn get(&self, node: u64) -> Option<String> {
        match self {
            Self::Numbers(first) => Some(first.saturating_add(node).to_string()),
            Self::Texts(texts) => texts.get(node as usize)?.clone(),
        }
    }

    /// A distinct label for each of these nodes, in the order of an edge list's.
    fn labelled(&self, mut nodes: Vec<u64>, doubts: &mut Vec<Doubt>) -> Result<Vec<(String, u64)>> {
        nodes.sort_unstable();
        nodes.dedup();
        let labelled = nodes.into_iter().map(|node| Some((self.get(node)?, node)));
        let missing = "a node's label is missing; drop its edges, or fill in the labels";
        let mut labelled =
            labelled.collect::<Option<Vec<_>>>().ok_or_else(|| Failure::value(missing))?;
        if matches!(self, Self::Texts(_)) {
            doubts.extend(tell_apart(&mut labelled));
            labelled.sort_by(|a, b| order_in_a_file(&a.0).cmp(&order_in_a_file(&b.0)));
        }
        Ok(labelled)
    }
}

/// Plain numbers come first, by value, and then other text.
fn order_in_a_file(text: &str) -> (usize, &str) {
    let are_digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = are_digits && (text == "0" || !text.starts_with('0'));
    (if is_number { text.len() } else { usize::MAX }, text)
}

/// Adds a number to each label that an earlier node has.
fn tell_apart(labelled: &mut [(String, u64)]) -> Option<Doubt> {
    let mut taken: HashSet<_> = labelled.iter().map(|node| node.0.clone()).collect();
    if taken.len() == labelled.len() {
        return None;
    }
    let (mut uses, mut example) = (HashMap::new(), None);
    for (label, _) in labelled {
        let count = uses.entry(label.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 {
            *label += &format!(" ({count})");
            while !taken.insert(label.clone()) {
                label.push('\'');
            }
            example.get_or_insert_with(|| escape_controls(label));
        }
    }
    let message = format!(
        "some nodes are written alike; they are fitted as different nodes, and files and figures add \
         a number, as in `{}`",
        example?
    );
    Some(doubt(message, []))
}

/// Numbers the nodes that have an edge. If there are two sides, each edge starts on the first.
fn assemble(
    edges: Vec<[u64; 2]>,
    names: [&Names; 2],
    wanted: &Wanted,
    mut doubts: Vec<Doubt>,
) -> Result<Converted> {
    let on_side = |end: usize| edges.iter().map(|edge| edge[end]).collect();
    let used = if wanted.has_sides() { vec![on_side(0), on_side(1)] } else { vec![edges.concat()] };
    let (mut texts, mut sides, mut origins, mut numbers) = (vec![], vec![], vec![], vec![]);
    for ((nodes, names), side) in used.into_iter().zip(names).zip(Side::BOTH) {
        let (labels, nodes): (Vec<_>, Vec<_>) =
            names.labelled(nodes, &mut doubts)?.into_iter().unzip();
        if texts.len() + labels.len() > i32::MAX as usize {
            return Err(Failure::value("a network has fewer than 2³¹ nodes, and this has more"));
        }
        let new = (texts.len() as u32..).map(Node::new);
        numbers.push(nodes.iter().copied().zip(new).collect::<HashMap<_, _>>());
        sides.extend(nodes.iter().filter(|_| wanted.has_sides()).map(|_| side));
        texts.extend(labels);
        origins.push(nodes);
    }
    let (first, second) = (&numbers[0], &numbers[numbers.len() - 1]);
    let edges: Vec<_> = edges.into_iter().map(|[a, b]| [first[&a], second[&b]]).collect();
    let (name, nodes) = (escape_controls(&wanted.name), texts.len());
    let data = if let Reading::TwoMode(_) = wanted.reading {
        let network = TwoMode::new(Graph::from_edges(nodes, edges)?, |node| sides[node.index()])?;
        Data::two_mode(&name, network, texts)?
    } else if wanted.is_multigraph() {
        Data::multigraph(
            &name,
            Multigraph::from_edges(nodes, edges)?,
            Labels::with_sides(texts, sides)?,
        )?
    } else {
        let message = format!(
            "the network is bipartite, but is fitted as one-mode; pass {TWO_MODE} to give each side a CRM"
        );
        doubts.extend(wanted.bipartite.then(|| doubt(message, [TWO_MODE])));
        Data::labelled(&name, Graph::from_edges(nodes, edges)?, Labels::with_sides(texts, sides)?)?
    };
    Ok((data.with_doubts(doubts), origins))
}
