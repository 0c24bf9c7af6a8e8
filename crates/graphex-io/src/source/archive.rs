//! Zip and tar archives.

use std::{
    cell::Cell,
    io::{self, Read, Seek, Write},
};

use zip::{ZipArchive, result::ZipError};

use super::{
    foreign,
    guard::{Exact, Outer, blame},
    member::{Choice, Outcome},
};
use crate::{
    Error, Limit,
    error::{one_line, show},
    options::Options,
};

/// A zip archive that arrives as a stream stays in memory up to this size.
const SPOOLED: usize = 64 << 20;
const MAX_MEMBER_HEADER: u64 = 1 << 20;

pub(super) fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub(super) fn is_tar(head: &[u8]) -> bool {
    matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) && head[..257].contains(&0)
}

pub(super) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// A copy of a stream that can be searched.
pub(super) fn spool(input: &mut dyn Read) -> Result<impl Seekable + use<>, Error> {
    let (mut copy, mut buffer) = (tempfile::spooled_tempfile(SPOOLED), vec![0; 64 << 10]);
    loop {
        let count = Outer(&mut *input).read(&mut buffer)?;
        if count == 0 {
            return Ok(io::BufReader::new(copy));
        }
        copy.write_all(&buffer[..count]).map_err(|cause| {
            let message = format!(
                "a large zip archive in a stream needs a copy in the temporary folder, {}, which \
                 cannot be written ({}); set TMPDIR, or give the archive's own path",
                tempfile::env::temp_dir().display(),
                cause.kind()
            );
            Error::Io(io::Error::new(cause.kind(), message))
        })?;
    }
}

pub(super) struct Zip<'a>(ZipArchive<&'a mut dyn Seekable>);

impl<'a> Zip<'a> {
    pub(super) fn open(file: &'a mut dyn Seekable) -> Result<Self, Error> {
        ZipArchive::new(file).map(Self).map_err(zip_error)
    }

    pub(super) fn is_workbook(&self) -> bool {
        self.0.index_for_name("xl/workbook.xml").is_some()
    }

    #[cfg(feature = "xlsx")]
    pub(super) fn into_file(self) -> &'a mut dyn Seekable {
        self.0.into_inner()
    }

    #[cfg(feature = "xlsx")]
    pub(super) fn each(
        &mut self,
        mut visit: impl FnMut(&str, &mut dyn Read) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for (index, name) in self.names()?.iter().enumerate() {
            let member = self.0.by_index(index).map_err(zip_error)?;
            visit(name, &mut Exact { left: member.size(), member, packing: "zip" })?;
        }
        Ok(())
    }

    fn names(&self) -> Result<Vec<String>, Error> {
        self.0.file_names().map(|name| name.map(String::from).map_err(zip_error)).collect()
    }

    /// Calls `read` for the member that holds the data.
    pub(super) fn read<T>(
        mut self,
        options: &Options,
        read: impl FnOnce(&mut dyn Read) -> Outcome<T>,
    ) -> Outcome<T> {
        let names = self.names()?;
        if names.iter().any(|name| name == "[Content_Types].xml" || name == "META-INF/manifest.xml")
        {
            return Err(Error::unsupported(foreign::OFFICE));
        } else if !names.is_empty() && names.iter().all(|name| name.ends_with(".npy")) {
            return Err(Error::unsupported(foreign::NUMPY));
        } else if options.member.is_none()
            && names.iter().any(|name| name.ends_with("/data.pkl"))
            && names.iter().any(|name| name.ends_with("/version"))
        {
            return Err(Error::unsupported(foreign::PICKLE));
        }
        let (mut choice, mut best) = (Choice::new(options), None);
        for (index, name) in names.iter().enumerate() {
            if !name.ends_with('/') && choice.offer(name) {
                best = Some(index);
            }
        }
        if let Some(name) = best.map(|best| &names[best]) {
            self.check_one_graph(name)?;
            // The index keeps one member of each name, so it hides the others.
            if self.0.has_duplicate_names() {
                let (raw, start) = (
                    self.0.file_names_raw().nth(best.unwrap_or(0)),
                    self.0.central_directory_start(),
                );
                let raw = raw.unwrap_or_default().to_vec();
                let file = self.0.into_inner();
                if count_named(file, start, &raw).map_err(|error| blame("zip", error))? > 1 {
                    choice.offer(name);
                }
                self = Self::open(file)?;
            }
        }
        choice.settle(|| {
            let member = self.0.by_index(best.unwrap_or(0)).map_err(zip_error)?;
            Limit::UnpackedBytes.check(member.size(), options.limits.unpacked_bytes, None)?;
            read(&mut Exact { left: member.size(), member, packing: "zip" })
        })
    }

    /// The Open Graph Benchmark puts a collection of graphs in one list, each numbered from 0.
    fn check_one_graph(&mut self, name: &str) -> Result<(), Error> {
        let Some(folder) = name.strip_suffix("edge.csv.gz") else { return Ok(()) };
        let Ok(counts) = self.0.by_name(&format!("{folder}num-edge-list.csv.gz")) else {
            return Ok(());
        };
        let mut start = Vec::new();
        let mut counts = flate2::read::GzDecoder::new(counts).take(64);
        counts.read_to_end(&mut start).map_err(|error| blame("zip", error))?;
        if start.trim_ascii().contains(&b'\n') {
            return Err(Error::unsupported(&format!(
                "a collection of graphs, which {} numbers each from 0; export the one you want",
                show(name)
            )));
        }
        Ok(())
    }
}

/// How many entries of the central directory, which begins at `start`, have this name.
fn count_named(file: &mut dyn Seekable, start: u64, name: &[u8]) -> io::Result<usize> {
    file.seek(io::SeekFrom::Start(start))?;
    let (mut fixed, mut count) = ([0; 46], 0);
    while file.read_exact(&mut fixed).is_ok() && fixed.starts_with(b"PK\x01\x02") {
        let length = |at: usize| usize::from(u16::from_le_bytes([fixed[at], fixed[at + 1]]));
        let mut rest = vec![0; length(28) + length(30) + length(32)];
        file.read_exact(&mut rest)?;
        count += usize::from(&rest[..length(28)] == name);
    }
    Ok(count)
}

fn zip_error(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => blame("zip", error),
        ZipError::InvalidArchive(cause) => Error::damaged("zip", cause),
        other => {
            let cause = one_line(other);
            Error::Unsupported(format!("the zip archive cannot be read ({cause}); unpack it first"))
        }
    }
}

/// A tar stream cannot be rewound, so each member that is the best so far is read as it passes.
pub(super) fn tar<T>(
    input: &mut dyn Read,
    options: &Options,
    read: impl Fn(&mut dyn Read) -> Outcome<T>,
) -> Outcome<T> {
    let end = Cell::new(MAX_MEMBER_HEADER);
    let mut archive = tar::Archive::new(Fenced { input: Outer(input), position: 0, end: &end });
    let mut choice = Choice::new(options);
    let mut best = Err(Error::Empty);
    for member in archive.entries().map_err(|error| blame("tar", error))? {
        let member = member.map_err(|error| blame("tar", error))?;
        let data_end = member.raw_file_position().saturating_add(member.size());
        end.set(data_end.saturating_add(MAX_MEMBER_HEADER));
        let is_file = member.header().entry_type().is_file();
        if is_file && choice.offer(&String::from_utf8_lossy(&member.path_bytes())) {
            best = match read(&mut Exact { left: member.size(), member, packing: "tar" }) {
                Err(
                    fatal @ (Error::Damaged { .. }
                    | Error::Limit { limit: Limit::UnpackedBytes, .. }
                    | Error::Io(_)),
                ) => return Err(fatal),
                result => result,
            };
        }
    }
    let (value, mut report) = choice.settle(|| best)?;
    report.packing.insert(0, "tar".into());
    Ok((value, report))
}

/// Stops the `tar` crate, which holds a name of any length in memory, from reading past `end`.
struct Fenced<'a, R> {
    input: R,
    position: u64,
    end: &'a Cell<u64>,
}

impl<R: Read> Read for Fenced<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.position += count as u64;
        if self.position > self.end.get() {
            let (limit, max) = (Limit::MemberHeader, MAX_MEMBER_HEADER);
            return Err(io::Error::other(Error::Limit { limit, max, line: None }));
        }
        Ok(count)
    }
}
