//! What the names in a header say about its columns.

use super::row::Row;
use crate::{
    Column,
    error::{list, show},
};

/// Words for the two ends of an edge.
const PAIRS: [[&str; 2]; 16] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["src", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["ego", "alter"],
    ["citing", "cited"],
    ["follower", "followee"],
];

/// Cytoscape's own types of interaction.
const INTERACTIONS: [&str; 9] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interactswith"];

/// Headers wider than this are searched only so far.
const MAX_COLUMNS: usize = 256;

/// The column with this name. A `#` that opens the header is no part of the first name.
pub(crate) fn position(header: &Row, name: &str) -> Option<usize> {
    let loose = |text: &str| text.trim_start_matches(['#', '%', ' ']).to_lowercase();
    let (names, wanted) = (|| header.cells.iter(), loose(name));
    names().position(|cell| cell == name).or_else(|| names().position(|cell| loose(cell) == wanted))
}

/// The column that an option asks for, from 0, or why there is none.
pub(crate) fn find(column: &Column, header: Option<&Row>) -> Result<usize, String> {
    match (column, header) {
        (Column::Position(position), _) => {
            position.checked_sub(1).ok_or("columns count from 1".into())
        }
        (Column::Name(name), Some(header)) => position(header, name).ok_or_else(|| {
            let names: Vec<_> = header.cells.iter().map(String::from).collect();
            format!("there is no column {}; choose from {}", show(name), list(&names))
        }),
        (Column::Name(name), None) => {
            Err(format!("no header names a column {}; give its position, from 1", show(name)))
        }
    }
}

/// What a report calls the column: its name, or else its position from 1.
pub(crate) fn title(header: Option<&Row>, at: usize) -> String {
    match header.map_or("", |header| header.cell(at)) {
        "" => (at + 1).to_string(),
        name => name.into(),
    }
}

/// The name in lower case, with letters and digits only.
pub(crate) fn simplify(name: &str) -> String {
    name.chars().take(200).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn simplified(header: &Row) -> Vec<String> {
    header.cells.iter().take(MAX_COLUMNS).map(simplify).collect()
}

/// The columns named as an edge's ends, such as `Source` and `Target`, or `from_id` and `to_id`.
pub(crate) fn ends(header: &Row) -> Option<[usize; 2]> {
    let names = simplified(header);
    let affixes = [
        ("", ""),
        ("", "id"),
        ("", "node"),
        ("", "nodeid"),
        ("id", ""),
        ("node", ""),
        ("", "name"),
    ];
    affixes.iter().find_map(|&(before, after)| {
        let find = |word| {
            names.iter().position(|name| {
                name.strip_prefix(before).and_then(|n| n.strip_suffix(after)) == Some(word)
            })
        };
        PAIRS.iter().find_map(|&[source, target]| Some([find(source)?, find(target)?]))
    })
}

/// The pairs of columns named alike but for a last `1` and `2`, or `a` and `b`, with their common
/// stem. Unlike [`ends`], these could as well be nodes.
pub(crate) fn twins(header: &Row) -> impl Iterator<Item = ([usize; 2], String)> {
    let names = simplified(header);
    (0..names.len()).filter_map(move |first| {
        let name = &names[first];
        let (stem, last) = match (name.strip_suffix('1'), name.strip_suffix('a')) {
            (Some(stem), _) if stem.ends_with(char::is_alphabetic) => (stem, '2'),
            (_, Some(stem)) if stem.len() > 1 => (stem, 'b'),
            _ => return None,
        };
        let second = names.iter().position(|other| other.strip_suffix(last) == Some(stem))?;
        // `V1, V2, V3` only numbers the columns.
        let numbered = names.iter().any(|other| other.strip_suffix('3') == Some(stem));
        (!numbered).then(|| ([first, second], stem.to_owned()))
    })
}

/// Whether this is what pandas, R or a spreadsheet calls a column of row numbers.
pub(crate) fn is_index(name: &str) -> bool {
    let name = simplify(name);
    name.is_empty() || name.starts_with("unnamed")
}

/// Whether a column of this name holds row numbers, given that it counts up.
pub(crate) fn may_be_index(name: &str) -> bool {
    matches!(
        simplify(name).as_str(),
        "index" | "x" | "1" | "row" | "rowid" | "no" | "edge" | "edgeid" | "level0"
    )
}

pub(crate) fn is_weight(name: &str) -> bool {
    matches!(simplify(name).as_str(), "weight" | "weights" | "value" | "count" | "freq" | "sign")
}

/// Whether a column of this name describes an edge or node and does not name one.
pub(crate) fn is_attribute(name: &str) -> bool {
    is_weight(name)
        || matches!(
            simplify(name).as_str(),
            "label" | "type" | "time" | "timestamp" | "date" | "year" | "degree"
        )
}

/// Whether this name, less any `1`, `2`, `a` or `b`, is more often of a property than of a node.
pub(crate) fn is_property(name: &str) -> bool {
    const WORDS: [&str; 10] = [
        "age", "sex", "gender", "layer", "rating", "score", "distance", "duration", "day", "month",
    ];
    let name = simplify(name);
    let stems = [Some(name.as_str()), name.strip_suffix(['1', '2', 'a', 'b'])];
    stems.into_iter().flatten().any(|stem| is_attribute(stem) || WORDS.contains(&stem))
}

pub(crate) fn is_interaction(cell: &str) -> bool {
    INTERACTIONS.contains(&simplify(cell).as_str())
}
