//! GML: nested lists of keys and values, of which `graph`, `node` and `edge` matter.

use super::gml_tokens::{Token, Tokens};
use crate::{
    Error, Report, error::show, labels::declared::DeclaredNodes, labels::parsed::Parsed,
    source::text::Text,
};

const NODE_KEYS: [&str; 4] = ["id", "label", "name", "bipartite"];
const EDGE_KEYS: [&str; 2] = ["source", "target"];

/// A `node` or `edge` list that is being read.
struct Item {
    is_node: bool,
    line: u64,
    values: [Option<String>; 4],
}

pub(super) fn read(text: &mut Text<'_>, report: &mut Report) -> Result<Parsed, Error> {
    let limits = text.limits;
    let mut tokens = Tokens::new(text);
    let mut network = DeclaredNodes::new(limits);
    let (mut key, mut value) = (String::new(), String::new());
    let (mut depth, mut in_graph, mut has_graph) = (0, false, false);
    let mut item: Option<Item> = None;
    while let Some(token) = tokens.next(&mut key)? {
        let line = tokens.text.line();
        if token == Token::Close && depth > 0 {
            depth -= 1;
            in_graph &= depth > 0;
            if let Some(item) = item.take_if(|_| depth == 1) {
                item.add_to(&mut network)?;
            }
            continue;
        }
        if token != Token::Word || !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            let message = format!(
                "{} stands where a GML key should; check the quotes and brackets",
                show(&key)
            );
            return Err(Error::malformed(line, message));
        }
        key.make_ascii_lowercase();
        match tokens.next(&mut value)? {
            None => {
                return Err(Error::truncated(
                    line,
                    format!("{} has no value; download it again", show(&key)),
                ));
            }
            Some(Token::Close) => {
                return Err(Error::malformed(
                    line,
                    format!("{} has no value; give it one", show(&key)),
                ));
            }
            Some(Token::Open) => {
                depth += 1;
                limits.check_depth(depth, line)?;
                match (depth, key.as_str()) {
                    (1, "graph") if has_graph => {
                        return Err(Error::second_graph(line));
                    }
                    (1, "graph") => (in_graph, has_graph) = (true, true),
                    (2, "node" | "edge") if in_graph => {
                        item =
                            Some(Item { is_node: key == "node", line, values: Default::default() });
                    }
                    (_, "node" | "edge") if depth == 1 || item.is_some() => {
                        let message = format!(
                            "this {key} is not directly in the graph; check the brackets above"
                        );
                        return Err(Error::malformed(line, message));
                    }
                    _ => {}
                }
            }
            Some(_) => {
                if let Some(item) = item.as_mut().filter(|_| depth == 2) {
                    item.set(&key, &value, report)?;
                }
            }
        }
    }
    if depth > 0 || !has_graph {
        let message = "it has no complete `graph [ … ]`; download it again";
        return Err(Error::truncated(tokens.text.line(), message));
    }
    Ok(network.finish(report))
}

impl Item {
    fn set(&mut self, key: &str, value: &str, report: &mut Report) -> Result<(), Error> {
        let keys = if self.is_node { &NODE_KEYS[..] } else { &EDGE_KEYS[..] };
        match keys.iter().position(|&known| known == key) {
            Some(index) => {
                let repeated = self.values[index].replace(value.into()).is_some();
                if repeated && (index == 0 || !self.is_node) {
                    let message =
                        format!("the list that starts here has {} twice; keep one", show(key));
                    return Err(Error::malformed(self.line, message));
                }
            }
            None if !self.is_node && key != "id" => report.unused(key),
            None => {}
        }
        Ok(())
    }

    fn add_to(self, network: &mut DeclaredNodes) -> Result<(), Error> {
        match (self.is_node, self.values) {
            (true, [Some(id), label, name, side]) => {
                let node = network.node(&id, self.line)?;
                if let Some(name) =
                    [label, name].into_iter().flatten().find(|name| !name.is_empty())
                {
                    network.name(node, &name);
                }
                network.side(node, side.as_deref().unwrap_or(""));
                Ok(())
            }
            (false, [Some(source), Some(target), ..]) => {
                network.edge([&source, &target], self.line)
            }
            (true, _) => Err(Error::malformed(self.line, "this node has no `id`; give it one")),
            (false, _) => {
                Err(Error::malformed(self.line, "this edge lacks `source` or `target`; add it"))
            }
        }
    }
}
