//! GraphML. Nested graphs are flattened, ports are ignored and hyperedges are refused.

use graphex::Node;
use hashbrown::HashMap;
use percent_encoding::percent_decode_str;
use quick_xml::events::{BytesStart, Event};

use super::xml::{Xml, attribute, invalid, required};
use crate::{
    Error, Report, WarningKind, error::show, labels::declared::DeclaredNodes,
    labels::parsed::Parsed, marks::ENCODED_LABEL, source::text::Text,
};

const MAX_KEYS: usize = 64;

/// A node attribute that is read.
#[derive(Clone, Copy, PartialEq)]
enum Attribute {
    Name,
    EncodedName,
    Side,
}

/// An element that is open.
#[derive(Clone, Copy, PartialEq)]
enum GraphMlElement {
    Root,
    Graph,
    Node(Node),
    Edge,
    Value(Node, Attribute),
    /// Within a node's `data`, where yEd keeps the label.
    Drawing(Node),
    /// The key of the nodes' sides, and its `default`.
    SideKey,
    SideDefault,
    Other,
}

struct GraphMl<'r> {
    network: DeclaredNodes,
    keys: HashMap<String, Attribute>,
    default_side: String,
    has_graph: bool,
    nested: Option<u64>,
    report: &'r mut Report,
}

pub(super) fn read(text: &mut Text<'_>, report: &mut Report) -> Result<Parsed, Error> {
    let limits = text.limits;
    let network = DeclaredNodes::new(limits);
    let mut file = GraphMl {
        network,
        keys: HashMap::new(),
        default_side: String::new(),
        has_graph: false,
        nested: None,
        report,
    };
    let (mut xml, mut buffer) = (Xml::new(text), Vec::new());
    let (mut stack, mut value) = (Vec::new(), String::new());
    loop {
        let (event, line) = xml.next(&mut buffer)?;
        let in_value =
            matches!(stack.last(), Some(GraphMlElement::Value(..) | GraphMlElement::SideDefault));
        match event {
            Event::Start(tag) => {
                stack.push(file.open(&tag, stack.last().copied(), line)?);
                limits.check_depth(stack.len(), line)?;
            }
            Event::End(_) => match stack.pop() {
                Some(GraphMlElement::Value(node, attribute)) => {
                    file.set(node, attribute, &std::mem::take(&mut value), line)?
                }
                Some(GraphMlElement::SideDefault) => file.default_side = std::mem::take(&mut value),
                _ => {}
            },
            Event::Text(part) if in_value => value.push_str(&part.xml10_content()),
            Event::CData(part) if in_value => value.push_str(&part.xml10_content()),
            Event::GeneralRef(name) if in_value => {
                let reference = format!("&{};", &*name);
                value.push_str(
                    &quick_xml::escape::unescape(&reference).map_err(|e| invalid(line, e))?,
                );
            }
            Event::Eof if stack.is_empty() && file.has_graph => break,
            Event::Eof => {
                let message =
                    "it has no complete <graphml> with a <graph> inside; download it again";
                return Err(Error::truncated(line, message));
            }
            _ => {}
        }
        limits.check_line(value.len(), line)?;
    }
    let GraphMl { mut network, nested, .. } = file;
    if nested.is_some() {
        let message = "nested graphs were merged into one; a group is a node like any other";
        report.warn(WarningKind::Flattened, nested, message);
    }
    if !network.ids_are_generated() {
        network.forget_names();
    }
    Ok(network.finish(report))
}

impl GraphMl<'_> {
    fn open(
        &mut self,
        tag: &BytesStart<'_>,
        parent: Option<GraphMlElement>,
        line: u64,
    ) -> Result<GraphMlElement, Error> {
        let element = tag.local_name().into_inner();
        let optional = |name| attribute(tag, name, line);
        let required = |name| required(tag, name, line);
        Ok(match (parent, element) {
            (None, "graphml") => GraphMlElement::Root,
            (None, _) => {
                return Err(Error::unsupported(&format!(
                    "XML with the root {}, not GraphML; export GraphML or an edge list",
                    show(element)
                )));
            }
            (Some(GraphMlElement::Root), "key") => self.key(tag, line)?,
            (Some(GraphMlElement::SideKey), "default") => GraphMlElement::SideDefault,
            (Some(GraphMlElement::Root), "graph")
                if std::mem::replace(&mut self.has_graph, true) =>
            {
                return Err(Error::second_graph(line));
            }
            (Some(GraphMlElement::Root), "graph") => GraphMlElement::Graph,
            (Some(GraphMlElement::Node(_) | GraphMlElement::Edge), "graph") => {
                self.nested.get_or_insert(line);
                GraphMlElement::Graph
            }
            (Some(GraphMlElement::Graph), "node") => {
                let node = self.network.node(&required("id")?, line)?;
                self.network.side(node, &self.default_side);
                GraphMlElement::Node(node)
            }
            (Some(GraphMlElement::Graph), "edge") => {
                self.network.edge([&required("source")?, &required("target")?], line)?;
                GraphMlElement::Edge
            }
            (Some(GraphMlElement::Graph), "hyperedge") => {
                let message =
                    "a <hyperedge> has no one reading as edges; replace it with the edges you mean";
                return Err(Error::ambiguous(line, message));
            }
            (Some(GraphMlElement::Graph | GraphMlElement::Node(_)), "locator") => {
                return Err(Error::malformed(
                    line,
                    "a <locator> points to another file; put its graph here",
                ));
            }
            (
                Some(GraphMlElement::Root | GraphMlElement::Node(_) | GraphMlElement::Edge),
                "node" | "edge",
            ) => {
                return Err(Error::malformed(
                    line,
                    format!("this <{element}> is outside a <graph>; move it"),
                ));
            }
            (Some(GraphMlElement::Node(node)), "data") => {
                match optional("key")?.and_then(|key| self.keys.get(&key)) {
                    Some(&attribute) => GraphMlElement::Value(node, attribute),
                    None => GraphMlElement::Drawing(node),
                }
            }
            (Some(GraphMlElement::Drawing(node)), "NodeLabel") => {
                GraphMlElement::Value(node, Attribute::Name)
            }
            (Some(GraphMlElement::Drawing(node)), _) => GraphMlElement::Drawing(node),
            _ => GraphMlElement::Other,
        })
    }

    fn key(&mut self, tag: &BytesStart<'_>, line: u64) -> Result<GraphMlElement, Error> {
        let value = |name| attribute(tag, name, line).map(Option::unwrap_or_default);
        let name = value("attr.name")?;
        let attribute = match (value("for")?.as_str(), name.as_str()) {
            ("edge", _) if !name.is_empty() => {
                self.report.unused(&name);
                return Ok(GraphMlElement::Other);
            }
            (_, "name" | "label") => Attribute::Name,
            (_, ENCODED_LABEL) => Attribute::EncodedName,
            (_, "bipartite") => Attribute::Side,
            (_, "type") if value("attr.type")? == "boolean" => Attribute::Side,
            _ => return Ok(GraphMlElement::Other),
        };
        if self.keys.len() >= MAX_KEYS {
            let message = format!(
                "more than {MAX_KEYS} keys are called name, label or bipartite; keep one of each"
            );
            return Err(Error::malformed(line, message));
        }
        self.keys.insert(value("id")?, attribute);
        let is_side = attribute == Attribute::Side && value("for")? != "graph";
        Ok(if is_side { GraphMlElement::SideKey } else { GraphMlElement::Other })
    }

    fn set(
        &mut self,
        node: Node,
        attribute: Attribute,
        value: &str,
        line: u64,
    ) -> Result<(), Error> {
        match attribute {
            Attribute::Name if value.trim_ascii().is_empty() => {}
            Attribute::Name => self.network.name(node, value),
            Attribute::EncodedName => {
                let name = percent_decode_str(value).decode_utf8().map_err(|e| invalid(line, e))?;
                self.network.name(node, &name);
            }
            Attribute::Side => self.network.side(node, value),
        }
        Ok(())
    }
}
