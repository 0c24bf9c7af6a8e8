//! Binary files that are not read, and how to export what they hold.

use crate::Error;

pub(super) const NUMPY: &str = "a NumPy file; export an array of edges with \
    numpy.savetxt(\"edges.txt\", numpy.load(FILE), fmt=\"%d\"), or a sparse matrix with \
    scipy.io.mmwrite(\"graph.mtx\", scipy.sparse.load_npz(FILE))";
pub(super) const PICKLE: &str = "a Python pickle; load it, and export a graph with \
    networkx.write_graphml(G, \"graph.graphml\") or a table with \
    table.to_csv(\"edges.csv\", index=False)";
pub(super) const OFFICE: &str =
    "an office document, or a workbook that is not .xlsx; save the sheet as CSV";
const PARQUET: &str = "a Parquet file; export it with \
    pandas.read_parquet(FILE).to_csv(\"edges.csv\", index=False)";
const FEATHER: &str = "a Feather (Arrow) file; export it with \
    pandas.read_feather(FILE).to_csv(\"edges.csv\", index=False)";
const RDS: &str = "an RDS file; export a table with \
    write.csv(readRDS(FILE), \"edges.csv\", row.names = FALSE), or a graph with \
    igraph::write_graph(readRDS(FILE), \"graph.graphml\", \"graphml\")";
const RDATA: &str = "an RData file; load(FILE), and export the table with \
    write.csv(edges, \"edges.csv\", row.names = FALSE)";

/// Each signature has a byte that text lacks, since `PAR1` and the like may be labels.
pub(super) fn refuse(head: &[u8]) -> Result<(), Error> {
    let starts = |magic: &[u8]| head.starts_with(magic);
    Err(Error::unsupported(match head {
        [0x80, 2..=5, ..] => PICKLE,
        [b'X', b'\n', 0, 0, 0, ..] | [b'B', b'\n', 2 | 3, 0, 0, ..] => RDS,
        [b'R', b'D', b'X' | b'A' | b'B', b'2' | b'3', b'\n', _, b'\n', ..] => RDATA,
        _ if starts(b"A\n3\n") || starts(b"A\n2\n") => match head.get(4..11) {
            // R's version, as six digits, follows in the text form of RDS.
            Some([b'1'..=b'3', digits @ .., b'\n']) if digits.iter().all(u8::is_ascii_digit) => RDS,
            _ => return Ok(()),
        },
        _ if starts(b"PAR1\x15") => PARQUET,
        _ if starts(b"ARROW1\0") || starts(b"FEA1\0") || starts(b"\xff\xff\xff\xff") => FEATHER,
        _ if starts(b"\x93NUMPY") => NUMPY,
        _ if starts(b"\xd0\xcf\x11\xe0") => {
            "an Excel workbook that is old or has a password; save the sheet as CSV"
        }
        _ if starts(b"7z\xbc\xaf\x27\x1c") => "a 7z archive; unpack it first",
        _ if starts(b"Rar!\x1a\x07") => "a RAR archive; unpack it first",
        _ if starts(b"\x04\x22\x4d\x18") => "LZ4-compressed; unpack it first",
        _ if starts(b"MATLAB 5.0 MAT") || starts(b"MATLAB 7.3 MAT") => {
            "a MATLAB file; download the Matrix Market version"
        }
        _ if starts(b"\x89HDF\r\n") => "an HDF5 file; export the edges as CSV",
        _ if starts(b"SQLite format 3\0") => "an SQLite database; export the edges as CSV",
        _ if starts("⛾ gt\x01".as_bytes()) => {
            "a graph-tool file; export it with g.save(\"graph.graphml\")"
        }
        _ if starts(b"%PDF-") => "a PDF document, not a network",
        _ if starts(b"\xff\xfe\0\0") || starts(b"\0\0\xfe\xff") => "UTF-32 text; save it as UTF-8",
        _ => return Ok(()),
    }))
}
