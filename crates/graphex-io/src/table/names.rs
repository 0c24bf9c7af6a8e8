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
            let names: Vec<_> = header.filled().map(String::from).collect();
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
        let fits = |name: &str| {
            (before.is_empty() || name.starts_with(before))
                && (after.is_empty() || name.ends_with(after))
        };
        let stem = |(at, name): (usize, &'_ String)| {
            let stem = name.get(before.len()..name.len().checked_sub(after.len())?)?;
            (fits(name) && stem.starts_with(char::is_alphabetic)).then(|| (at, stem.to_owned()))
        };
        let stems: Vec<_> = names.iter().enumerate().filter_map(stem).collect();
        let find = |word| Some(stems.iter().find(|stem| stem.1 == word)?.0);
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
    const WORDS: [&str; 12] = [
        "age", "sex", "gender", "layer", "rating", "score", "distance", "duration", "day", "month",
        "onset", "terminus",
    ];
    let name = simplify(name);
    let stems = [Some(name.as_str()), name.strip_suffix(['1', '2', 'a', 'b'])];
    stems.into_iter().flatten().any(|stem| is_attribute(stem) || WORDS.contains(&stem))
}

pub(crate) fn is_interaction(cell: &str) -> bool {
    INTERACTIONS.contains(&simplify(cell).as_str())
}

/// The words of a name in lower case, without digits: `numOtus_2` has `num` and `otus`.
fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower) = (String::new(), false);
    for c in name.chars().take(200) {
        if !c.is_alphabetic() || (c.is_uppercase() && follows_lower) {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase().filter(|c| c.is_alphabetic()));
        follows_lower = c.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// Whether a word of the name, or its singular, is among these, which are separated by blanks.
fn has_word(name: &str, vocabulary: &str) -> bool {
    let is_known = |word: &str| vocabulary.split_ascii_whitespace().any(|known| known == word);
    words(name).iter().any(|word| is_known(word) || word.strip_suffix('s').is_some_and(is_known))
}

pub(crate) fn is_total(name: &str) -> bool {
    has_word(name, "total subtotal sum totale gesamt summe suma somme soma")
}

/// Whether the whole name is one that programs give to a column of counts.
pub(crate) fn is_count(name: &str) -> bool {
    let names =
        "count counts n abundance freq frequency individuals reads size occurrences number x";
    let name = simplify(name);
    names.split(' ').any(|known| known == name)
}

/// Whether some word of the name speaks of counting.
pub(crate) fn mentions_counts(name: &str) -> bool {
    is_count(name) || has_word(name, "count abundance individual read total quantity qty number")
}

/// Whether a column of this name tells the rows apart, or says where each was taken.
pub(crate) fn is_id(name: &str) -> bool {
    let is_bare_unit = words(name) == [name.to_lowercase()] && species_sign(name) < 0;
    has_word(name, "id") || is_bare_unit || matches!(simplify(name).as_str(), "rank" | "no")
}

/// Whether a row or column of this name describes the samples, and is not one of them or a species.
pub(crate) fn is_covariate(name: &str) -> bool {
    let vocabulary = "lat latitude lon long longitude depth elev elevation altitude temperature temp ph \
        year month day date effort sampled examined num number area length weight mass abundance frequency \
        mean average richness indiv individual capture hour night size start end position cumulative percent";
    // `Day 3` is one of a series of samples.
    let is_described = has_word(name, vocabulary) && !name.contains(|c: char| c.is_ascii_digit());
    is_id(name) || is_described || name == "#" || matches!(simplify(name).as_str(), "x" | "y")
}

/// Whether this is what HTSeq, STAR and their like call the reads that belong to no gene or taxon.
pub(crate) fn is_unassigned(name: &str) -> bool {
    let vocabulary = "unmapped unassigned unclassified multimapping ambiguous nofeature notaligned \
        toolowaqual alignmentnotunique";
    let bare = simplify(name.strip_prefix("N_").unwrap_or(name));
    name.starts_with("__") || name == "*" || has_word(&bare, vocabulary)
}

/// 1 if the name speaks of species, −1 if it speaks of samples or records, and otherwise 0.
pub(crate) fn species_sign(name: &str) -> i32 {
    let species = "species sp spp spec taxon taxa scientific binomial otu asv gene feature variant \
        clonotype word token lemma";
    let samples = "site plot sample station quadrat transect trap location locality group patient \
        subject tumour tumor record occurrence observation obs tag specimen event";
    if has_word(name, species) { 1 } else { -i32::from(has_word(name, samples)) }
}

/// Whether a cell is more likely the heading of a column of labels than one of them.
pub(crate) fn is_heading(cell: &str) -> bool {
    let is_one_word = !cell.contains(|c: char| c == ' ' || c.is_ascii_digit());
    is_one_word
        && (species_sign(cell) != 0 || matches!(simplify(cell).as_str(), "name" | "id" | "label"))
}

/// Whether a label is like `Apis mellifera`, `Apis.mellifera` or `OTU12`.
pub(crate) fn is_species_name(label: &str) -> bool {
    let mut parts = label.split([' ', '.', '_']);
    let (genus, epithet) = (parts.next().unwrap_or(""), parts.next().unwrap_or(""));
    let is_word = |word: &str| word.len() > 1 && word.chars().skip(1).all(char::is_lowercase);
    let is_binomial = genus.starts_with(char::is_uppercase)
        && epithet.starts_with(char::is_lowercase)
        && is_word(genus)
        && is_word(epithet);
    let sign = species_sign(label);
    (sign > 0 || (sign == 0 && is_binomial)) && !is_covariate(label)
}
