//! Compressed streams. Each may be several joined end to end, and padded with zeros.

use std::io::{self, BufRead, BufReader, Read};

use super::guard::Outer;
use crate::Error;

/// How many bytes a decoder takes from its input at a time.
pub(super) const READ_AHEAD: usize = 32 << 10;

#[derive(Clone, Copy)]
pub(super) enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

pub(super) fn recognise(head: &[u8]) -> Option<Compression> {
    match head {
        [0x1f, 0x8b, ..] => Some(Compression::Gzip),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] | [b'B', b'Z', b'h', _, 0x17, ..] => {
            Some(Compression::Bzip2)
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Compression::Xz),
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            Some(Compression::Zstd)
        }
        _ => None,
    }
}

type Input<'a> = BufReader<Outer<&'a mut dyn Read>>;

impl Compression {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    pub(super) fn decoder<'a>(self, input: &'a mut dyn Read) -> Result<Box<dyn Read + 'a>, Error> {
        use {bzip2::bufread::BzDecoder, flate2::bufread::GzDecoder};
        let input = BufReader::with_capacity(READ_AHEAD, Outer(input));
        Ok(match self {
            Self::Gzip => Joined::boxed(input, GzDecoder::new, GzDecoder::into_inner),
            Self::Bzip2 => Joined::boxed(input, BzDecoder::new, BzDecoder::into_inner),
            #[cfg(feature = "xz")]
            Self::Xz => Joined::boxed(input, xz::Stream::new, |stream| stream.input),
            #[cfg(feature = "zstd")]
            Self::Zstd => Joined::boxed(input, zstd::Frame::new, |frame| frame.input),
            #[cfg(not(feature = "xz"))]
            Self::Xz => return Err(Error::needs_feature("xz-compressed", "xz", "unpack it first")),
            #[cfg(not(feature = "zstd"))]
            Self::Zstd => {
                return Err(Error::needs_feature("zstd-compressed", "zstd", "unpack it first"));
            }
        })
    }
}

/// Decodes one stream after another.
struct Joined<'a, D> {
    decoder: Option<D>,
    open: fn(Input<'a>) -> D,
    close: fn(D) -> Input<'a>,
}

impl<'a, D: Read + 'a> Joined<'a, D> {
    fn boxed(
        input: Input<'a>,
        open: fn(Input<'a>) -> D,
        close: fn(D) -> Input<'a>,
    ) -> Box<dyn Read + 'a> {
        Box::new(Self { decoder: Some(open(input)), open, close })
    }
}

impl<D: Read> Read for Joined<'_, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.decoder.as_mut().filter(|_| !buffer.is_empty()) {
            let count = decoder.read(buffer).map_err(explain_window)?;
            if count > 0 {
                return Ok(count);
            }
            if let Some(mut input) = self.decoder.take().map(self.close)
                && skip_zeros(&mut input)?
            {
                self.decoder = Some((self.open)(input));
            }
        }
        Ok(0)
    }
}

/// A stream that asks for too long a memory is not damaged.
fn explain_window(error: io::Error) -> io::Error {
    if error.kind() != io::ErrorKind::OutOfMemory {
        return error;
    }
    let message = "the input was compressed with a window of more than 128 MiB, or of more than \
                   the memory at hand; unpack it first";
    io::Error::other(Error::Unsupported(message.into()))
}

/// Says whether anything follows the zeros.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

#[cfg(feature = "xz")]
mod xz {
    use std::io::{self, BufRead, Read};

    use lzma_rust2::{Action, Status, XzStream};

    /// One stream. `XzStream` checks the sizes in its index, which `XzReader` does not.
    pub(super) struct Stream<R> {
        pub(super) input: R,
        /// `None` once the stream has ended.
        decoder: Option<XzStream>,
    }

    impl<R> Stream<R> {
        pub(super) fn new(input: R) -> Self {
            // Twice the dictionary of `xz -9`, in KiB.
            Self { input, decoder: Some(XzStream::new_mem_limit(false, 130 << 10)) }
        }
    }

    impl<R: BufRead> Read for Stream<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            while let Some(decoder) = &mut self.decoder {
                let bytes = self.input.fill_buf()?;
                let action = if bytes.is_empty() { Action::Finish } else { Action::Run };
                let step = decoder.process(bytes, buffer, action)?;
                self.input.consume(step.bytes_consumed);
                if step.status == Status::StreamEnd {
                    self.decoder = None;
                } else if step.bytes_consumed + step.bytes_produced == 0 {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
                if step.bytes_produced > 0 {
                    return Ok(step.bytes_produced);
                }
            }
            Ok(0)
        }
    }
}

#[cfg(feature = "zstd")]
mod zstd {
    use std::io::{self, Read};

    use ruzstd::decoding::{
        BlockDecodingStrategy, FrameDecoder,
        errors::{FrameDecoderError, ReadFrameHeaderError},
    };

    /// One frame, with its checksum and its declared size verified.
    pub(super) struct Frame<R> {
        pub(super) input: R,
        decoder: Option<FrameDecoder>,
        /// The magic number, and the byte that says whether a size is declared.
        head: [u8; 5],
        produced: u64,
    }

    impl<R> Frame<R> {
        pub(super) fn new(input: R) -> Self {
            Self { input, decoder: None, head: [0; 5], produced: 0 }
        }
    }

    impl<R: Read> Read for Frame<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let is_new = self.decoder.is_none();
            let decoder = self.decoder.get_or_insert_with(FrameDecoder::new);
            if is_new {
                self.input.read_exact(&mut self.head)?;
            }
            match is_new.then(|| decoder.init(self.head.chain(&mut self.input))) {
                Some(Err(FrameDecoderError::ReadFrameHeaderError(
                    ReadFrameHeaderError::SkipFrame { length, .. },
                ))) => {
                    let mut skipped = (&mut self.input).take(length.into());
                    let is_whole = io::copy(&mut skipped, &mut io::sink())? == u64::from(length);
                    return if is_whole { Ok(0) } else { Err(io::ErrorKind::UnexpectedEof.into()) };
                }
                Some(Err(FrameDecoderError::WindowSizeTooBig { .. })) => {
                    return Err(io::ErrorKind::OutOfMemory.into());
                }
                Some(Err(error)) => return Err(io::Error::other(error)),
                _ => {}
            }
            while decoder.can_collect() == 0 && !decoder.is_finished() {
                decoder
                    .decode_blocks(&mut self.input, BlockDecodingStrategy::UptoBlocks(1))
                    .map_err(io::Error::other)?;
            }
            let count = decoder.read(buffer)?;
            let stated = decoder.get_checksum_from_data();
            if count == 0 && stated.is_some() && stated != decoder.get_calculated_checksum() {
                return Err(io::Error::other("the checksum does not match"));
            }
            self.produced += count as u64;
            let (declared, produced) = (decoder.content_size(), self.produced);
            // Either the flag for a size or that for a single segment means that there is one.
            if count == 0 && self.head[4] >> 5 != 0 && declared != produced {
                let cause = format!("a frame declares {declared} bytes and holds {produced}");
                return Err(io::Error::other(cause));
            }
            Ok(count)
        }
    }
}
