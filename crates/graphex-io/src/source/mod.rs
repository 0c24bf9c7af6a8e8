//! From bytes to text: decompression, archives, encodings and lines.

mod archive;
mod decode;
mod guard;
mod member;
pub(crate) mod text;

use std::{
    cell::Cell,
    fs::File,
    io::{self, Read, Seek},
};

use crate::{Error, Limit, Network, Reader, WarningKind, formats, limits::MAX_LAYERS};
use guard::{Guard, Outer};

const FOREIGN: [(&[u8], &str); 10] = [
    (b"\xfd7zXZ\0", "xz-compressed; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "zstd-compressed; unpack it first"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive; unpack it first"),
    (b"Rar!\x1a\x07", "a RAR archive; unpack it first"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    (b"\x93NUMPY", "a NumPy array; write it with numpy.savetxt"),
    (b"MATLAB 5.0 MAT", "a MATLAB file; download the Matrix Market version"),
    (b"%PDF-", "a PDF document, not a network"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
];

/// Peels the layers off one input.
pub(crate) struct Unpacker<'a> {
    options: &'a Reader,
    unpacked: Cell<u64>,
}

impl<'a> Unpacker<'a> {
    pub(crate) fn new(options: &'a Reader) -> Self {
        Self { options, unpacked: Cell::new(0) }
    }

    /// Reads a regular file, in which a zip archive can be searched where it is.
    pub(crate) fn file(&self, mut file: File) -> Result<Network, Error> {
        let head = head(&mut file)?;
        if is_zip(&head) {
            return self.zip(file, 0);
        }
        self.stream(&mut head.chain(file))
    }

    pub(crate) fn stream(&self, input: &mut dyn Read) -> Result<Network, Error> {
        let mut network = self.layer(input, 0)?;
        if self.options.member.is_some() && network.report.member.is_none() {
            let message = "--member was ignored: the input is not an archive";
            network.report.warn(WarningKind::UnusedOption, None, message);
        }
        Ok(network)
    }

    fn layer(&self, input: &mut dyn Read, depth: usize) -> Result<Network, Error> {
        Limit::Layers.check(depth as u64, MAX_LAYERS as u64, None)?;
        let head = head(input)?;
        let mut input = head.chain(input);
        if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
            Err(Error::Unsupported(format!("the input is {what}")))
        } else if head.starts_with(b"\x1f\x8b") {
            self.decompress("gzip", flate2::read::MultiGzDecoder::new(Outer(input)), depth)
        } else if matches!(
            head[..],
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, ..]
        ) {
            self.decompress("bzip2", bzip2::read::MultiBzDecoder::new(Outer(input)), depth)
        } else if is_zip(&head) {
            let mut copy = tempfile::tempfile()?;
            io::copy(&mut input, &mut copy)?;
            copy.rewind()?;
            self.zip(copy, depth)
        } else if matches!(head.get(257..263), Some(b"ustar\0" | b"ustar "))
            && head[..257].contains(&0)
        {
            self.tar(&mut input, depth)
        } else {
            formats::read(text::Text::new(&mut input, self.options)?, self.options)
        }
    }

    fn decompress(
        &self,
        packing: &'static str,
        decoder: impl Read,
        depth: usize,
    ) -> Result<Network, Error> {
        let max = self.options.limits.unpacked_bytes;
        let mut input = Guard { decoder, packing, unpacked: &self.unpacked, max };
        let mut network = self.layer(&mut input, depth + 1)?;
        // The checksum comes last.
        io::copy(&mut input, &mut io::sink())?;
        network.report.packing.insert(0, packing.into());
        Ok(network)
    }
}

/// Enough of the input to hold any signature.
fn head(input: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    input.take(512).read_to_end(&mut head)?;
    Ok(head)
}

fn is_zip(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}
