//! Nodes in the formats that declare them, where a node has an id and may also have a name.

use graphex::Node;
use hashbrown::{HashMap, HashSet};

use super::{Labels, Side, interner::Interner, parsed::Parsed};
use crate::{Error, Limits, Report, WarningKind, edges::Edges, error::show, report::counted};

/// A network whose nodes are numbered as they are first mentioned.
#[derive(Default)]
pub(crate) struct DeclaredNodes {
    limits: Limits,
    interner: Interner,
    nodes: HashMap<u32, Node>,
    ids: Vec<u32>,
    names: HashMap<Node, u32>,
    sides: Vec<Option<Side>>,
    /// Nodes that only edges have mentioned so far, with the first such line.
    undeclared: HashMap<Node, u64>,
    pub(crate) edges: Edges,
}

impl DeclaredNodes {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// The node with this id, and whether it is new.
    fn mention(&mut self, id: &str, line: u64) -> Result<(Node, bool), Error> {
        let key = self.interner.key(id);
        let next = Node::new(self.ids.len() as u32);
        let node = *self.nodes.entry(key).or_insert(next);
        if node == next {
            self.ids.push(key);
            self.sides.push(None);
            self.limits.check_nodes(self.ids.len() as u64, line)?;
            self.interner.check_memory(self.ids.len())?;
        }
        Ok((node, node == next))
    }

    pub(crate) fn node(&mut self, id: &str, line: u64) -> Result<Node, Error> {
        let (node, new) = self.mention(id, line)?;
        if new || self.undeclared.remove(&node).is_some() {
            return Ok(node);
        }
        Err(Error::malformed(
            line,
            format!("two nodes have the id {}; give each its own", show(id)),
        ))
    }

    pub(crate) fn name(&mut self, node: Node, name: &str) {
        self.names.insert(node, self.interner.key(name));
    }

    /// Takes the value of NetworkX's `bipartite` attribute or of igraph's Boolean `type`.
    pub(crate) fn side(&mut self, node: Node, value: &str) {
        self.sides[node.index()] = match value.trim() {
            "0" | "0.0" | "false" | "False" => Some(Side::First),
            "1" | "1.0" | "true" | "True" => Some(Side::Second),
            _ => None,
        };
    }

    pub(crate) fn edge(&mut self, ends: [&str; 2], line: u64) -> Result<(), Error> {
        let edge = self.ends(ends, line)?;
        self.edges.push(edge)
    }

    /// The nodes that an edge names.
    pub(crate) fn ends(&mut self, ends: [&str; 2], line: u64) -> Result<[Node; 2], Error> {
        let mut edge = [Node::new(0); 2];
        for (end, id) in edge.iter_mut().zip(ends) {
            let (node, new) = self.mention(id, line)?;
            if new {
                self.undeclared.insert(node, line);
            }
            *end = node;
        }
        Ok(edge)
    }

    /// Whether every id is `n` and a number, as programs invent them.
    pub(crate) fn ids_are_generated(&self) -> bool {
        self.ids.iter().all(|&key| {
            let id = self.interner.texts.label(key);
            id.split("::")
                .all(|part| part.strip_prefix('n').is_some_and(super::keys::is_plain_number))
        })
    }

    pub(crate) fn forget_names(&mut self) {
        self.names.clear();
    }

    pub(crate) fn finish(self, report: &mut Report) -> Parsed {
        let Self { interner, ids, names, sides, undeclared, edges, .. } = self;
        if let Some((node, &line)) = undeclared.iter().min() {
            let message = format!(
                "edges name {} that the file does not declare, such as {}; they were added",
                counted(undeclared.len(), "node"),
                show(&interner.texts.label(ids[node.index()]))
            );
            report.warn(WarningKind::Labels, Some(line), message);
        }
        let sides = sides.into_iter().collect::<Option<_>>().unwrap_or_default();
        Named { interner, ids, names, sides }.label(edges, report)
    }
}

/// Each node's id, and the names and sides that the file gives.
pub(crate) struct Named {
    pub(crate) interner: Interner,
    pub(crate) ids: Vec<u32>,
    pub(crate) names: HashMap<Node, u32>,
    pub(crate) sides: Vec<Side>,
}

impl Named {
    /// Labels each node by its name, or else its id. Nodes that share a name get their ids
    /// appended, so that they stay apart in every output. Sides are kept if every edge joins
    /// the two.
    pub(crate) fn label(self, edges: Edges, report: &mut Report) -> Parsed {
        let Self { mut interner, ids, names, mut sides } = self;
        if edges.iter().any(|&[a, b]| sides.get(a.index()) == sides.get(b.index())) {
            sides.clear();
        }
        let mut keys = ids.clone();
        for (node, &name) in &names {
            keys[node.index()] = name;
        }
        let side = |index: usize| sides.get(index).copied();
        let named: HashSet<_> = names.iter().map(|(n, &key)| (key, side(n.index()))).collect();
        let (mut taken, mut shared) = (HashSet::new(), HashSet::new());
        for (index, &key) in keys.iter().enumerate() {
            if named.contains(&(key, side(index))) && !taken.insert((key, side(index))) {
                shared.insert((key, side(index)));
            }
        }
        let mut renamed = Vec::new();
        for (index, key) in keys.iter_mut().enumerate() {
            if shared.contains(&(*key, side(index))) {
                let suffix = format!(" [{}]", interner.texts.label(ids[index]));
                let known = interner.texts.len();
                while interner.texts.len() == known {
                    *key = interner.key(&format!("{}{suffix}", interner.texts.label(*key)));
                }
                renamed.push(*key);
            }
        }
        if let Some(&key) = renamed.first() {
            let message = format!(
                "{} share names; each has its id appended, as in {}",
                counted(renamed.len(), "node"),
                show(&interner.texts.label(key))
            );
            report.warn(WarningKind::Labels, None, message);
        }
        Parsed { edges, labels: Labels { keys, texts: interner.texts, sides } }
    }
}
