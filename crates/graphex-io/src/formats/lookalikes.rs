//! Formats that are not read, and whose lines would pass for the rows of an edge list.

use hashbrown::HashSet;

use crate::{Error, cell::is_number, marks::SIGNATURE};

pub(super) fn refuse(head: &str) -> Result<(), Error> {
    if head.starts_with(SIGNATURE) {
        return Ok(());
    }
    // The last line of a long file's sample may be cut.
    let head =
        head.rfind(['\n', '\r']).filter(|_| head.len() > 60_000).map_or(head, |end| &head[..end]);
    let lines: Vec<_> =
        head.split(['\n', '\r']).map(str::trim_ascii).filter(|line| !line.is_empty()).collect();
    let (name, fix) = if is_lgl(&lines) {
        ("LGL", "convert it with igraph.Graph.Read_Lgl(FILE).write_graphml(\"graph.graphml\")")
    } else if is_tgf(&lines) {
        ("TGF, the Trivial Graph Format", "keep only the rows below its `#`, or export GraphML")
    } else if is_multiline(&lines) {
        (
            "a multiline adjacency list",
            "convert it with networkx.write_graphml(networkx.read_multiline_adjlist(FILE), \
             \"graph.graphml\")",
        )
    } else {
        return Ok(());
    };
    Err(Error::Unsupported(format!("the input looks like {name}, which is not read; {fix}")))
}

fn word(line: &str, at: usize) -> Option<&str> {
    line.split_ascii_whitespace().nth(at)
}

/// Blocks of `# node`, and then a neighbour on each line with perhaps a weight.
fn is_lgl(lines: &[&str]) -> bool {
    let is_head = |line: &str| word(line, 0) == Some("#");
    let fits = |line: &&str| {
        word(line, 2).is_none()
            && if is_head(line) {
                word(line, 1).is_some()
            } else {
                word(line, 1).is_none_or(is_number)
            }
    };
    if !lines.first().is_some_and(|line| is_head(line)) || !lines.iter().all(fits) {
        return false;
    }
    if 2 * lines.iter().filter(|line| line.contains([',', ';'])).count()
        > lines.iter().filter(|line| !is_head(line)).count()
    {
        return false;
    }
    let blocks = || lines.chunk_by(|_, next| !is_head(next));
    let rows = || lines.iter().filter(|line| !is_head(line));
    let neighbours: HashSet<_> = rows().filter_map(|line| word(line, 0)).collect();
    let are_distinct = |block: &[&str]| {
        block.iter().map(|line| word(line, 0)).collect::<HashSet<_>>().len() == block.len()
    };
    let filled = blocks().filter(|block| block.len() > 1).count();
    let echoes =
        blocks().filter_map(|block| word(block[0], 1)).any(|node| neighbours.contains(node));
    let are_bare = rows().all(|line| word(line, 1).is_none());
    let are_words = neighbours.iter().all(|node| !is_number(node));
    let are_numbered = filled > 4 && blocks().all(|block| word(block[0], 1).is_some_and(is_number));
    blocks().all(are_distinct)
        && filled > usize::from(!are_bare)
        && (echoes || are_bare || are_words || are_numbered)
}

/// A line for each node, a bare `#`, and edges between those nodes.
fn is_tgf(lines: &[&str]) -> bool {
    let Some(mark) = lines.iter().position(|line| *line == "#") else { return false };
    let (nodes, edges) = (&lines[..mark], &lines[mark + 1..]);
    let ids: HashSet<_> = nodes.iter().filter_map(|line| word(line, 0)).collect();
    let is_id = |line: &str, at| word(line, at).is_some_and(|id| ids.contains(id));
    ids.len() == nodes.len()
        && ids.len() > 1
        && !ids.iter().any(|id| id.starts_with(['#', '%']))
        && !edges.is_empty()
        && edges.iter().all(|line| is_id(line, 0) && is_id(line, 1))
        && (mark < 5 || nodes.iter().any(|line| !is_id(line, 1) || word(line, 0) == word(line, 1)))
}

/// Blocks of `node count`, and then that many lines of a neighbour with perhaps its data.
fn is_multiline(lines: &[&str]) -> bool {
    let mut rows = lines.iter().filter(|line| !line.starts_with('#'));
    let (mut blocks, mut neighbours) = (0, 0);
    while let Some(head) = rows.next() {
        let count = head.rsplit_once([' ', '\t', ',']).and_then(|(_, count)| count.parse().ok());
        let Some(count) = count else { return false };
        for row in rows.by_ref().take(count) {
            let is_weighted = word(row, 2).is_none()
                && word(row, 1).is_some_and(|weight| weight.contains('.') && is_number(weight));
            if !row.ends_with('}') && !is_weighted && row.contains([' ', '\t', ',', ';', '|', ':'])
            {
                return false;
            }
            neighbours += 1;
        }
        blocks += 1;
    }
    neighbours > 1
        && (blocks > 1
            || lines.last().is_some_and(|line| line.ends_with("{}") && word(line, 2).is_none()))
}
