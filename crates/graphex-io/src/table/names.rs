//! What the names in a header say about its columns.

use super::record::Record;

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

/// Headers wider than this are searched only so far.
const MAX_COLUMNS: usize = 256;

/// The name in lower case, with letters and digits only.
pub(super) fn simplify(name: &str) -> String {
    name.chars().take(200).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn simplified(header: &Record) -> Vec<String> {
    header.cells.iter().take(MAX_COLUMNS).map(simplify).collect()
}

/// The columns named as an edge's ends, such as `Source` and `Target`, or `from_id` and `to_id`.
pub(super) fn ends(header: &Record) -> Option<[usize; 2]> {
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

/// The first columns named alike but for a last `1` and `2`, or `a` and `b`, with their common
/// stem. Unlike [`ends`], these could as well be nodes.
pub(super) fn twins(header: &Record) -> Option<([usize; 2], String)> {
    let names = simplified(header);
    names.iter().enumerate().find_map(|(first, name)| {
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
pub(super) fn is_index(name: &str) -> bool {
    let name = simplify(name);
    name.is_empty() || name.starts_with("unnamed")
}

/// Whether a column of this name holds row numbers, given that it counts up.
pub(super) fn may_be_index(name: &str) -> bool {
    matches!(
        simplify(name).as_str(),
        "index" | "x" | "1" | "row" | "rowid" | "no" | "edge" | "edgeid" | "level0"
    )
}

pub(super) fn is_weight(name: &str) -> bool {
    matches!(simplify(name).as_str(), "weight" | "weights" | "value" | "count" | "freq" | "sign")
}

/// Whether a column of this name describes an edge or node and does not name one.
pub(super) fn is_attribute(name: &str) -> bool {
    is_weight(name)
        || matches!(
            simplify(name).as_str(),
            "label" | "type" | "time" | "timestamp" | "date" | "year" | "degree"
        )
}
