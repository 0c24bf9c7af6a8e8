//! The pairs to be scored: from a file to labels, and from labels to nodes.
//!
//! A network's reader merges and sorts its edges, and must guess their layout from the text alone.
//! Pairs keep their order and their repeats, and the network's labels show how they are laid out.

use crate::{
    error::{Error, Result},
    nodes::cell,
    number::counted,
    warning::{Warning, WarningKind},
};
use graphex::Node;
use graphex_io::{Labels, escape_controls};
use std::{collections::HashMap, path::Path};

/// The delimiter is chosen on this many rows.
const SAMPLE: usize = 1000;

/// The labels of some pairs, and any doubt about how they were read.
pub(super) type ReadPairs = (Vec<[String; 2]>, Option<Warning>);

/// Each node, by its label.
#[derive(Debug)]
pub(super) struct NodeIndex(HashMap<String, Node>);

impl NodeIndex {
    pub(super) fn new(labels: &Labels) -> Self {
        Self(labels.iter().map(|label| label.to_string()).zip((0..).map(Node::new)).collect())
    }

    fn has(&self, label: &str) -> bool {
        self.0.contains_key(label)
    }

    /// The nodes of each pair, and a warning if some labels are unknown. Those are newcomers, which
    /// are numbered past the nodes.
    pub(super) fn resolve(
        &self,
        pairs: &[[String; 2]],
    ) -> Result<(Vec<[Node; 2]>, Option<Warning>)> {
        let refuse =
            |reason| Error::in_data("the pairs to score")(graphex_io::Error::Mismatch(reason));
        if let Some((place, [label, _])) = (1..).zip(pairs).find(|(_, [a, b])| a == b) {
            return Err(refuse(format!(
                "pair {place} joins {label:?} to itself, and loops are not scored"
            )));
        }
        let node = |pair: &[String; 2], end: usize| {
            self.0.get(&pair[end]).copied().unwrap_or(Node::new((self.0.len() + end) as u32))
        };
        let nodes = pairs.iter().map(|pair| [node(pair, 0), node(pair, 1)]).collect();
        let labels = || pairs.as_flattened().iter();
        let Some(unknown) = labels().find(|label| !self.has(label)) else {
            return Ok((nodes, None));
        };
        if !labels().any(|label| self.has(label)) {
            return Err(refuse(format!(
                "none of their labels, such as {unknown:?}, is in the network"
            )));
        }
        let count = pairs.iter().filter(|pair| !pair.iter().all(|label| self.has(label))).count();
        let message = format!(
            "Labels that are not in the network, such as {unknown:?}, are in {} of the {} to score. Each is \
             taken for a newcomer, with the weight of a node of degree one and no known community.",
            count,
            counted(pairs.len(), "pair")
        );
        Ok((nodes, Some(WarningKind::Communities.saying(message))))
    }

    /// The labels of the pairs in a file, and a warning if its header may be a pair of newcomers.
    pub(super) fn read(&self, path: &Path) -> Result<ReadPairs> {
        let bytes = std::fs::read(path).map_err(Error::file("read", path))?;
        let name = escape_controls(&path.to_string_lossy());
        self.parse(&bytes)
            .map_err(|reason| Error::in_data(&name)(graphex_io::Error::Mismatch(reason)))
    }

    fn parse(&self, bytes: &[u8]) -> Result<ReadPairs, String> {
        let text = str::from_utf8(bytes).or(Err("pairs must be plain text, in UTF-8"))?;
        let fit = |&delimiter: &u8| {
            let rows: Vec<_> = self.rows(text, delimiter).take(SAMPLE).map(|row| row.1).collect();
            let known =
                |row: &Vec<String>| row.iter().filter(|label| self.has(label)).take(2).count();
            let wide = rows.iter().filter(|row| row.len() > 1);
            (wide.clone().map(known).sum::<usize>(), wide.count())
        };
        let delimiter = b" ;\t,".iter().copied().max_by_key(fit).unwrap_or(b',');
        let (mut rows, mut columns) = (self.rows(text, delimiter).peekable(), [0, 1]);
        let is_name = |cell: &String| !self.has(cell) && cell.parse::<f64>().is_err();
        let named = |row: &[String]| {
            let place = |name| row.iter().position(|cell| cell.eq_ignore_ascii_case(name));
            Some([place("source")?, place("target")?])
        };
        let is_header = |row: &[String]| row.iter().all(is_name) || named(row).is_some();
        let mut doubt = None;
        if let Some((line, header)) = rows.next_if(|(_, row)| is_header(row)) {
            if let ([a, b, ..], None) = (&header[..], named(&header))
                && !a.is_empty()
                && !(a.eq_ignore_ascii_case("from") && b.eq_ignore_ascii_case("to"))
            {
                doubt = Some(WarningKind::Communities.saying(format!(
                    "Line {line} of the pairs to score was taken for a header, as neither {a:?} nor {b:?} is \
                     in the network. If it is a pair, put a header of `source` and `target` above it."
                )));
            }
            columns = named(&header).unwrap_or(columns);
            // A data frame's row names have a column with no name.
            columns = if header[0].is_empty() && columns[0] == 0 { [1, 2] } else { columns };
        }
        let pair = |(line, row): (u64, Vec<String>)| {
            let [a, b] =
                columns.map(|column| row.get(column).filter(|cell| !cell.is_empty()).cloned());
            a.zip(b).map(Into::into).ok_or_else(|| format!("line {line} does not have two labels"))
        };
        let pairs: Vec<_> = rows.map(pair).collect::<Result<_, _>>()?;
        if pairs.is_empty() { Err("it has no pairs".into()) } else { Ok((pairs, doubt)) }
    }

    /// The cells of each row that is not blank or a comment, with its line.
    fn rows(&self, text: &str, delimiter: u8) -> impl Iterator<Item = (u64, Vec<String>)> {
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(delimiter).has_headers(false).flexible(true);
        // Text that is UTF-8 already, in rows of any length, has no errors.
        let records = reader.from_reader(text.as_bytes()).into_records().flatten();
        records.filter_map(move |record| {
            let cells = record.iter().filter(|cell| delimiter != b' ' || !cell.is_empty());
            let label = |text: &str| {
                let forms = [text, cell::decode(text), text.trim()];
                forms.into_iter().find(|form| self.has(form)).unwrap_or(text.trim()).to_owned()
            };
            let row: Vec<_> = cells.map(label).collect();
            let is_comment = row.first()?.starts_with(['#', '%']) && !self.has(&row[0]);
            let is_blank = row.iter().all(String::is_empty);
            (!is_comment && !is_blank).then_some((record.position()?.line(), row))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_keep_their_order_in_every_layout() {
        let index = NodeIndex::new(&Labels::new(["007", "7", "Smith, J", "#tag", "=x"]).unwrap());
        let expected = [["7", "007"], ["Smith, J", "=x"], ["#tag", "new"], ["7", "007"]];
        for text in [
            "7,007\n\"Smith, J\",'=x\n#tag,new\n7,007",
            "\u{feff}from\tto\ty\r\n7\t007\t1\r\nSmith, J\t=x\t0\r\n\r\n#tag\tnew\t0\r\n7\t007\t1\r\n",
            "# two, labels\n7   007\n\"Smith, J\" =x\n #tag new \n7 007\n",
            ";a;b\n0;7;007\n1;Smith, J;=x\n2;#tag; new\n3;7;007\n;;\n",
            "p,target,source\n1,007,7\n1,=x,\"Smith, J\"\n1,new,#tag\n1,007,7\n",
        ] {
            assert_eq!(index.parse(text.as_bytes()).unwrap().0, expected, "{text}");
        }
        assert_eq!(index.parse(b"7,007\n7\n").unwrap_err(), "line 2 does not have two labels");
        assert!(index.parse(b"source,target\n").is_err() && index.parse(b"\xff\xfe7\0").is_err());
    }

    #[test]
    fn a_header_that_may_be_a_pair_is_doubted() {
        let index = NodeIndex::new(&Labels::new(["a", "b"]).unwrap());
        for (text, is_doubted) in [
            ("x,y\na,b\n", true),
            ("source,target\nx,y\na,b\n", false),
            ("From,To\na,b\n", false),
            (",x,y\n0,a,b\n", false),
            ("x,a\na,b\n", false),
        ] {
            assert_eq!(index.parse(text.as_bytes()).unwrap().1.is_some(), is_doubted, "{text}");
        }
    }
}
