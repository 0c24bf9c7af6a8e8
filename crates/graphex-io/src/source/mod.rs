//! From bytes to text, so that no parser has to know how its input was packed.
//!
//! [`Unpacker`] peels off one layer at a time: `compression` for gzip and its like, `archive` for
//! zip and tar, and `workbook` for Excel's sheets. `member` chooses among an archive's files or a
//! workbook's sheets, `foreign` refuses binary formats by name, and `guard` counts the bytes
//! against the limit. What is left goes through `decode` to UTF-8, and `text` reads it by lines.

mod archive;
mod compression;
mod decode;
mod foreign;
mod guard;
mod member;
pub(crate) mod text;
#[cfg(feature = "xlsx")]
mod workbook;

use std::{
    cell::{Cell, RefCell},
    fs::File,
    io::{self, BufReader, Read},
    path::Path,
};

use crate::{
    Encoding, Error, Limit, Report, WarningKind, flags::MEMBER, limits::MAX_LAYERS,
    options::Options,
};
use archive::Zip;
use compression::{Compression, READ_AHEAD};
use guard::{Metered, Recorded};
use member::Outcome;
use text::Text;

/// Edge lists unpack to a few times their size. Mostly repeated rows unpack to more than this.
const SWELLING: usize = 50;
/// The most compressed bytes that are held for a second reading.
const MAX_LOOK_AHEAD: usize = 64 << 20;

/// Makes something of the text that is found inside.
type Parser<'a, T> = &'a dyn Fn(&mut Text<'_>, &Options, &mut Report) -> Result<T, Error>;

/// Peels the layers off one input.
pub(crate) struct Unpacker<'a, T> {
    options: &'a Options,
    parser: Parser<'a, T>,
    unpacked: Cell<u64>,
}

impl<'a, T> Unpacker<'a, T> {
    pub(crate) fn new(options: &'a Options, parser: Parser<'a, T>) -> Self {
        Self { options, parser, unpacked: Cell::new(0) }
    }

    /// Reads a file. A zip archive is searched where it is.
    pub(crate) fn path(&self, path: &Path) -> Outcome<T> {
        let open = |cause| Error::Open { path: path.into(), cause };
        let mut file = File::open(path).map_err(open)?;
        let kind = file.metadata().map_err(open)?.file_type();
        if kind.is_dir() {
            return Err(open(io::ErrorKind::IsADirectory.into()));
        }
        let head = head(&mut file)?;
        if kind.is_file() && archive::is_zip(&head) {
            return self.zip(Zip::open(&mut BufReader::new(file))?, 0);
        }
        self.stream(&mut head.chain(file))
    }

    pub(crate) fn stream(&self, input: &mut dyn Read) -> Outcome<T> {
        let (value, mut report) = self.layer(input, 0)?;
        if self.options.member.is_some() && report.member.is_none() {
            let message = format!("{MEMBER} was ignored: the input is not an archive");
            report.warn(WarningKind::UnusedOption, None, message);
        }
        Ok((value, report))
    }

    fn layer(&self, input: &mut dyn Read, depth: usize) -> Outcome<T> {
        Limit::Layers.check(depth as u64, MAX_LAYERS as u64, None)?;
        let head = head(input)?;
        let mut input = head.chain(input);
        foreign::refuse(&head)?;
        if let Some(packing) = compression::recognise(&head) {
            let taken = self.look_ahead(packing, &mut input)?;
            self.decompress(packing.name(), &mut packing.decoder(&mut taken.chain(input))?, depth)
        } else if archive::is_zip(&head) {
            self.zip(Zip::open(&mut archive::spool(&mut input)?)?, depth)
        } else if archive::is_tar(&head) {
            archive::tar(&mut input, self.options, |member| self.layer(member, depth + 1))
        } else {
            self.parse(self.text(&mut input, self.options.encoding)?)
        }
    }

    /// Unpacks without parsing for as long as the input swells more than real data does, so that
    /// such input meets the limit sooner. Returns the bytes that this took from `input`.
    fn look_ahead(&self, packing: Compression, input: &mut dyn Read) -> Result<Vec<u8>, Error> {
        let (taken, unpacked) = (RefCell::default(), Cell::new(0));
        let mut input = Recorded { input, bytes: &taken };
        let mut output = Metered {
            unpacked: &unpacked,
            ..self.metered(packing.name(), packing.decoder(&mut input)?)
        };
        let swells = |taken: usize| {
            taken < MAX_LOOK_AHEAD
                && unpacked.get() >= (SWELLING * taken.saturating_sub(READ_AHEAD)) as u64
        };
        let mut buffer = vec![0; 64 << 10];
        while output.read(&mut buffer)? > 0 && swells(taken.borrow().len()) {}
        Ok(taken.take())
    }

    fn text<'t>(
        &self,
        input: &'t mut dyn Read,
        encoding: Option<Encoding>,
    ) -> Result<Text<'t>, Error> {
        Text::new(input, encoding, self.options.limits)
    }

    fn parse(&self, mut text: Text<'_>) -> Outcome<T> {
        let mut report = Report::default();
        text.skip_blank_lines()?;
        let value = (self.parser)(&mut text, self.options, &mut report)?;
        text.report_encoding(&mut report);
        Ok((value, report))
    }

    fn metered<R>(&self, packing: &'static str, decoder: R) -> Metered<'_, R> {
        Metered {
            decoder,
            packing,
            unpacked: &self.unpacked,
            max: self.options.limits.unpacked_bytes,
        }
    }

    fn decompress(
        &self,
        packing: &'static str,
        decoder: &mut dyn Read,
        depth: usize,
    ) -> Outcome<T> {
        let mut input = self.metered(packing, decoder);
        let (value, mut report) = self.layer(&mut input, depth + 1)?;
        // The checksum comes last.
        io::copy(&mut input, &mut io::sink())?;
        report.packing.insert(0, packing.into());
        Ok((value, report))
    }

    fn zip(&self, zip: Zip<'_>, depth: usize) -> Outcome<T> {
        if zip.is_workbook() {
            return self.workbook(zip);
        }
        zip.read(self.options, |member| self.decompress("zip", member, depth))
    }

    #[cfg(feature = "xlsx")]
    fn workbook(&self, mut zip: Zip<'_>) -> Outcome<T> {
        let limits = self.options.limits;
        zip.each(|name, part| workbook::check_part(name, &mut self.metered("xlsx", part), limits))?;
        // Shared strings make the rows longer than the parts, so these are counted afresh.
        self.unpacked.set(0);
        workbook::read(zip.into_file(), self.options, |rows| {
            let mut rows = self.metered("xlsx", rows);
            let mut text = self.text(&mut rows, Some(Encoding(encoding_rs::UTF_8)))?;
            text.delimiter = Some(crate::Delimiter::COMMA);
            self.parse(text)
        })
    }

    #[cfg(not(feature = "xlsx"))]
    fn workbook(&self, _: Zip<'_>) -> Outcome<T> {
        Err(Error::needs_feature("an Excel workbook", "xlsx", "save the sheet as CSV"))
    }
}

/// Enough of the input to hold any signature.
fn head(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    input.take(512).read_to_end(&mut head)?;
    Ok(head)
}
