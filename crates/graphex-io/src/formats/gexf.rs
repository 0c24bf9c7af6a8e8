//! GEXF. Nested nodes are flattened, and the times of a dynamic graph are ignored.

use graphex::Node;
use quick_xml::events::{BytesStart, Event};

use super::xml::{Xml, attribute, required};
use crate::{
    Error, Report, WarningKind,
    error::show,
    labels::{declared::DeclaredNodes, parsed::Parsed},
    source::text::Text,
};

/// An element that is open.
#[derive(Clone, Copy, PartialEq)]
enum GexfElement {
    Root,
    Graph,
    Attributes { of_edges: bool },
    SideAttribute,
    SideDefault,
    Nodes,
    Node(Node),
    Edges,
    Other,
}

struct Gexf<'r> {
    network: DeclaredNodes,
    /// The id of the attribute `bipartite`, and its default.
    side: Option<String>,
    default_side: String,
    has_graph: bool,
    nested: Option<u64>,
    report: &'r mut Report,
}

pub(super) fn read(text: &mut Text<'_>, report: &mut Report) -> Result<Parsed, Error> {
    let limits = text.limits;
    let mut file = Gexf {
        network: DeclaredNodes::new(limits),
        side: None,
        default_side: String::new(),
        has_graph: false,
        nested: None,
        report,
    };
    let (mut xml, mut buffer, mut stack) = (Xml::new(text), Vec::new(), Vec::new());
    loop {
        match xml.next(&mut buffer)? {
            (Event::Start(tag), line) => {
                stack.push(file.open(&tag, stack.last().copied(), line)?);
                limits.check_depth(stack.len(), line)?;
            }
            (Event::End(_), _) => _ = stack.pop(),
            (Event::Text(value), _) if stack.last() == Some(&GexfElement::SideDefault) => {
                file.default_side = value.xml10_content().into();
            }
            (Event::Eof, _) if stack.is_empty() && file.has_graph => break,
            (Event::Eof, line) => {
                let message = "it has no complete <gexf> with a <graph> inside; download it again";
                return Err(Error::truncated(line, message));
            }
            _ => {}
        }
    }
    let Gexf { network, nested, .. } = file;
    if nested.is_some() {
        let message = "nested nodes were merged into one graph; a group is a node like any other";
        report.warn(WarningKind::Flattened, nested, message);
    }
    Ok(network.finish(report))
}

impl Gexf<'_> {
    fn open(
        &mut self,
        tag: &BytesStart<'_>,
        parent: Option<GexfElement>,
        line: u64,
    ) -> Result<GexfElement, Error> {
        let element = tag.local_name().into_inner();
        let optional = |name| attribute(tag, name, line);
        Ok(match (parent, element) {
            (None, "gexf") => GexfElement::Root,
            (None, _) => {
                let message = format!("XML with the root {}, not GEXF", show(element));
                return Err(Error::unsupported(&message));
            }
            (Some(GexfElement::Root), "graph") if std::mem::replace(&mut self.has_graph, true) => {
                return Err(Error::second_graph(line));
            }
            (Some(GexfElement::Root), "graph") => GexfElement::Graph,
            (Some(GexfElement::Graph), "attributes") => {
                GexfElement::Attributes { of_edges: optional("class")?.as_deref() == Some("edge") }
            }
            (Some(GexfElement::Attributes { of_edges }), "attribute") => match optional("title")? {
                Some(title) if of_edges => {
                    self.report.unused(&title);
                    GexfElement::Other
                }
                Some(title) if title == "bipartite" => {
                    self.side = optional("id")?;
                    GexfElement::SideAttribute
                }
                _ => GexfElement::Other,
            },
            (Some(GexfElement::SideAttribute), "default") => GexfElement::SideDefault,
            (Some(GexfElement::Graph), "nodes") => GexfElement::Nodes,
            (Some(GexfElement::Node(_)), "nodes") => {
                self.nested.get_or_insert(line);
                GexfElement::Nodes
            }
            (Some(GexfElement::Graph | GexfElement::Node(_)), "edges") => GexfElement::Edges,
            (Some(GexfElement::Nodes), "node") => {
                let node = self.network.node(&required(tag, "id", line)?, line)?;
                if let Some(label) =
                    optional("label")?.filter(|label| !label.trim_ascii().is_empty())
                {
                    self.network.name(node, &label);
                }
                self.network.side(node, &self.default_side);
                GexfElement::Node(node)
            }
            (Some(GexfElement::Node(node)), "attvalues") => GexfElement::Node(node),
            (Some(GexfElement::Node(node)), "attvalue") => {
                if self.side.is_some() && optional("for")?.or(optional("id")?) == self.side {
                    self.network.side(node, &required(tag, "value", line)?);
                }
                GexfElement::Other
            }
            (Some(GexfElement::Edges), "edge") => {
                self.network.edge(
                    [&required(tag, "source", line)?, &required(tag, "target", line)?],
                    line,
                )?;
                if optional("weight")?.is_some() {
                    self.report.unused("weight");
                }
                GexfElement::Other
            }
            (_, "node" | "edge") => {
                let message =
                    format!("this <{element}> is outside the graph's <{element}s>; move it");
                return Err(Error::malformed(line, message));
            }
            _ => GexfElement::Other,
        })
    }
}
