//! Node-link JSON: an object with its `nodes` and a list of `links` or `edges`. It may be wrapped in
//! another, as in the JSON Graph Format.
//!
//! This file streams the two lists, so that only one item is held as JSON at a time. `feed` hands
//! the text to `serde_json` and holds it to the limits.

mod feed;

use std::fmt;

use graphex::Node;
use hashbrown::HashSet;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

use crate::{
    Error, Report, WarningKind,
    edges::Edges,
    error::show,
    labels::{declared::DeclaredNodes, interner::Interner, keys::FIRST_TEXT, parsed::Parsed},
    source::text::Text,
};
use feed::{JsonInput, Progress};

const ENDS: [[&str; 2]; 2] = [["source", "target"], ["from", "to"]];

/// A node as listed, by the keys of its labels.
struct Listed {
    id: Option<u32>,
    name: Option<u32>,
    side: Option<u32>,
    line: u64,
}

/// Links may come before nodes, so both are gathered before either is understood.
struct NodesAndLinks<'a> {
    progress: &'a Progress,
    interner: Interner,
    nodes: Vec<Listed>,
    links: Edges,
    /// The line of the list of links.
    links_line: Option<u64>,
    has_quoted_end: bool,
    /// What has been gathered is from inside a wrapper. That may instead hold a graph's attributes, so
    /// it gives way to any lists outside, and its faults wait until the end.
    is_wrapped: bool,
    limits: crate::Limits,
    report: &'a mut Report,
    /// Why a visitor gave up, since serde carries only text.
    fault: Option<Error>,
}

pub(super) fn read(text: &mut Text<'_>, report: &mut Report) -> Result<Parsed, Error> {
    let (progress, limits) = (Progress::default(), text.limits);
    let mut lists = NodesAndLinks {
        progress: &progress,
        interner: Interner::default(),
        nodes: Vec::new(),
        links: Edges::default(),
        links_line: None,
        has_quoted_end: false,
        is_wrapped: false,
        limits,
        report,
        fault: None,
    };
    let mut json = serde_json::Deserializer::from_reader(JsonInput::new(text, &progress));
    let result = Part { lists: &mut lists, role: Role::Graph, is_wrapped: false }
        .deserialize(&mut json)
        .and_then(|()| json.end());
    let line = progress.line.get();
    match (result, lists.fault.take()) {
        (_, Some(fault)) => Err(fault),
        (Ok(()), _) => lists.finish(),
        (Err(cause), _) if cause.is_io() => Err(std::io::Error::from(cause).into()),
        (Err(cause), _) if cause.is_eof() => {
            Err(Error::truncated(line, "the JSON does not close; download it again"))
        }
        (Err(cause), _) => {
            let cause = cause.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
            Err(Error::malformed(
                line,
                format!(
                    "this is not node-link JSON ({}); export it again, or as an edge list",
                    show(cause)
                ),
            ))
        }
    }
}

impl NodesAndLinks<'_> {
    /// The key of an id or a name. NetworkX writes a tuple as an array.
    fn key(&mut self, value: Option<&Value>) -> Result<Option<u32>, Error> {
        Ok(Some(match value {
            None | Some(Value::Null) => return Ok(None),
            Some(Value::String(text)) => self.interner.key(text),
            Some(node @ Value::Object(_)) => return self.key(reference(node)),
            Some(Value::Number(number)) if number.is_f64() => {
                match number.as_f64().unwrap_or(0.0) {
                    large if large.abs() >= 9e15 => {
                        let message = format!(
                            "the id {number} is too long to be kept exactly; write the ids as \
                             strings"
                        );
                        return Err(Error::malformed(self.progress.line.get(), message));
                    }
                    float => self.interner.key(&float.to_string()),
                }
            }
            Some(other) => self.interner.key(&other.to_string()),
        }))
    }

    /// Adds a node or a link, and keeps any fault for when serde has unwound.
    fn take<E: de::Error>(&mut self, role: Role, item: &Value) -> Result<(), E> {
        self.progress.taken.set(0);
        match self.add(role, item) {
            Err(fault @ Error::Malformed { .. }) if self.is_wrapped => {
                _ = self.fault.get_or_insert(fault)
            }
            Err(fault) => {
                self.fault = Some(fault);
                return Err(E::custom(""));
            }
            Ok(()) => {}
        }
        Ok(())
    }

    /// Prepares for a list inside a wrapper or outside, and says whether it is to be read.
    fn opens(&mut self, is_wrapped: bool) -> bool {
        if self.is_wrapped && !is_wrapped {
            (self.nodes, self.links, self.links_line, self.fault) = Default::default();
            self.has_quoted_end = false;
            self.report.unused_columns.clear();
        }
        let has_outer = !self.is_wrapped && (self.links_line.is_some() || !self.nodes.is_empty());
        self.is_wrapped = is_wrapped && !has_outer;
        self.is_wrapped == is_wrapped
    }

    fn add(&mut self, role: Role, item: &Value) -> Result<(), Error> {
        let line = self.progress.line.get();
        // Cytoscape wraps each item in `data`.
        let item = item
            .get("data")
            .filter(|_| ["id", "key", "source", "from"].iter().all(|key| item.get(key).is_none()))
            .filter(|data| {
                data.is_object() && (item.get("name").is_none() || data.get("id").is_some())
            })
            .unwrap_or(item);
        let is_element = role == Role::Elements;
        if is_element && item.get("source").is_some() {
            self.links_line.get_or_insert(line);
        }
        if role == Role::Nodes || (is_element && item.get("source").is_none()) {
            let first = |keys: [&str; 2]| keys.iter().find_map(|key| item.get(key));
            let id = self.key(if item.is_object() { first(["id", "key"]) } else { Some(item) })?;
            let name = self.key(
                first(["name", "label"])
                    .filter(|name| name.as_str().is_some_and(|name| !name.is_empty())),
            )?;
            let side = self.key(item.get("bipartite"))?;
            self.nodes.push(Listed { id, name, side, line });
            self.limits.check_nodes(self.nodes.len() as u64, line)?;
        } else {
            let names = ENDS.into_iter().find(|[source, _]| item.get(source).is_some());
            let ends =
                names.map_or([item.get(0), item.get(1)], |names| names.map(|name| item.get(name)));
            self.has_quoted_end |=
                ends.iter().flatten().any(|end| !reference(end).is_some_and(Value::is_number));
            let (Some(source), Some(target)) = (self.key(ends[0])?, self.key(ends[1])?) else {
                let message = format!(
                    "the link {} lacks `source` or `target`; add it",
                    show(&item.to_string())
                );
                return Err(Error::malformed(line, message));
            };
            self.links.push([source, target].map(Node::new))?;
            let keys = item.as_object().into_iter().flat_map(|object| object.keys());
            keys.filter(|key| !ENDS.as_flattened().contains(&key.as_str()) && *key != "id")
                .for_each(|key| self.report.unused(key));
        }
        self.interner.check_memory(2 * self.nodes.len())
    }

    fn finish(self) -> Result<Parsed, Error> {
        let Self { interner, nodes, links, report, .. } = self;
        let Some(line) = self.links_line else {
            let message = "JSON with no list of `links` or `edges`; export node-link JSON, as \
                networkx.node_link_data gives, or an edge list";
            return Err(Error::unsupported(message));
        };
        // D3 and NetworkX 1 name a node by its place in the list.
        let ids: HashSet<_> = nodes.iter().filter_map(|node| node.id.or(node.name)).collect();
        let ends = || links.as_flattened().iter().map(|&end| u32::from(end));
        let are_places = !self.has_quoted_end
            && ends().all(|end| (end as usize) < nodes.len().min(FIRST_TEXT as usize))
            && !ends().all(|end| ids.contains(&end));
        if are_places && nodes.iter().any(|node| node.id.is_some_and(|id| id < FIRST_TEXT)) {
            let message =
                "some links name no node's id, so all were read as places in the list of nodes";
            report.warn(WarningKind::Layout, Some(line), message);
        }
        let has_numbered_ids = nodes.iter().all(|node| node.id.is_none_or(|id| id < FIRST_TEXT));
        let (mut network, label) =
            (DeclaredNodes::new(self.limits), |key| interner.texts.label(key));
        for (place, listed) in (0..).zip(&nodes) {
            let own = listed.id.or(listed.name);
            let node =
                network.node(&label(own.filter(|_| !are_places).unwrap_or(place)), listed.line)?;
            if let Some(name) =
                listed.name.filter(|_| has_numbered_ids).or(own.filter(|_| are_places))
            {
                network.name(node, &label(name));
            }
            if let Some(side) = listed.side {
                network.side(node, &label(side));
            }
        }
        let mut edges = links;
        for edge in edges.iter_mut() {
            *edge = network.ends([&label(edge[0].into()), &label(edge[1].into())], line)?;
        }
        network.edges = edges;
        Ok(network.finish(report))
    }
}

/// What names a link's end. D3 replaces each end by its whole node, which may have only its place.
fn reference(end: &Value) -> Option<&Value> {
    match end.as_object() {
        Some(node) => ["id", "key", "index", "name", "label"].iter().find_map(|&key| node.get(key)),
        None => Some(end),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Graph,
    /// Cytoscape's: a graph, or one list of both nodes and links.
    Elements,
    Nodes,
    Links,
}

/// A value that is streamed, so that only one node or link is held as JSON at a time.
struct Part<'l, 'a> {
    lists: &'l mut NodesAndLinks<'a>,
    role: Role,
    is_wrapped: bool,
}

impl<'de> DeserializeSeed<'de> for Part<'_, '_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        if self.role == Role::Graph && !self.is_wrapped {
            json.deserialize_map(self)
        } else {
            json.deserialize_any(self)
        }
    }
}

/// Inside a wrapper, a plain value where a list could be is only an attribute of the graph.
macro_rules! attributes {
    ($($method:ident($($value:ty)?)),*) => {$(
        fn $method<E: de::Error>(self $(, _: $value)?) -> Result<(), E> {
            self.lists.progress.taken.set(0);
            if self.is_wrapped { Ok(()) } else { Err(E::custom("a single value stands where a list should")) }
        }
    )*};
}

impl<'de> Visitor<'de> for Part<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.role == Role::Graph { "an object" } else { "a list" })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (lists, is_list) = (self.lists, matches!(self.role, Role::Nodes | Role::Links));
        // Nodes or links may be an object, with each under its id.
        while is_list && let Some((id, item)) = map.next_entry::<String, Value>()? {
            let mut item = if item.is_object() { item } else { Value::Object(Default::default()) };
            if self.role == Role::Nodes && item.get("id").is_none() {
                item["id"] = id.into();
            }
            lists.take(self.role, &item)?;
        }
        if is_list {
            return Ok(());
        }
        while let Some(key) = map.next_key::<String>()? {
            let (role, is_wrapped) = match key.as_str() {
                "graph" | "graphs" | "data" | "network" => (Some(Role::Graph), true),
                "elements" => (Some(Role::Elements), self.is_wrapped),
                "nodes" => (Some(Role::Nodes), self.is_wrapped),
                "links" | "edges" => (Some(Role::Links), self.is_wrapped),
                _ => (None, false),
            };
            let Some(role) = role.filter(|_| lists.opens(is_wrapped)) else {
                map.next_value::<IgnoredAny>()?;
                lists.progress.taken.set(0);
                continue;
            };
            let line = lists.progress.line.get();
            if role == Role::Links && lists.links_line.replace(line).is_some() {
                if !is_wrapped {
                    return Err(de::Error::custom("there are two lists of links"));
                }
                lists.fault = Some(Error::second_graph(line));
            }
            map.next_value_seed(Part { lists, role, is_wrapped })?;
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self { lists, role, is_wrapped } = self;
        if role == Role::Graph {
            while items.next_element_seed(Part { lists, role, is_wrapped })?.is_some() {}
            return Ok(());
        }
        while let Some(item) = items.next_element::<Value>()? {
            lists.take(role, &item)?;
        }
        Ok(())
    }

    attributes!(
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str),
        visit_unit()
    );
}
