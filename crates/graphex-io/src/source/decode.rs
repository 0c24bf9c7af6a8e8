//! Bytes to UTF-8. No byte is ever replaced, since that could make two labels one.

use std::io::{self, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CHUNK: usize = 64 << 10;

/// Why no more text can be had.
pub(super) enum DecodeFault {
    Io(io::Error),
    /// The bytes just after the text delivered are not in the encoding.
    Bytes(String),
}

#[derive(PartialEq)]
enum Basis {
    /// Only ASCII so far.
    Undecided,
    Known,
    /// Not UTF-8, so taken for Windows-1252.
    Assumed,
}

pub(super) struct Decoder<'a> {
    input: &'a mut dyn Read,
    chunk: Vec<u8>,
    decoder: encoding_rs::Decoder,
    basis: Basis,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(
        input: &'a mut dyn Read,
        requested: Option<&'static Encoding>,
    ) -> io::Result<Self> {
        let mut chunk = Vec::with_capacity(CHUNK);
        input.take(1024).read_to_end(&mut chunk)?;
        let mark = Encoding::for_bom(&chunk);
        chunk.drain(..mark.map_or(0, |(_, length)| length));
        let known = mark.map(|(encoding, _)| encoding).or(requested);
        let known = known.or_else(|| unmarked_utf16(&chunk)).or_else(|| declared_in_xml(&chunk));
        let decoder = known.unwrap_or(UTF_8).new_decoder_without_bom_handling();
        let basis = if known.is_some() { Basis::Known } else { Basis::Undecided };
        Ok(Self { input, chunk, decoder, basis })
    }

    pub(super) fn name(&self) -> &'static str {
        self.decoder.encoding().name()
    }

    pub(super) fn is_assumed(&self) -> bool {
        self.basis == Basis::Assumed
    }

    /// Appends the next chunk to `text`, and says whether it was the last.
    pub(super) fn append(&mut self, text: &mut String) -> Result<bool, DecodeFault> {
        let wanted = CHUNK - self.chunk.len();
        let count =
            self.input.take(wanted as u64).read_to_end(&mut self.chunk).map_err(DecodeFault::Io)?;
        let last = count < wanted;
        // Hold back a few trailing non-ASCII bytes, so that no UTF-8 character is judged in halves.
        let tail = self.chunk.iter().rev().take(4).position(|&byte| byte & 0xc0 != 0x80);
        let end = self.chunk.len() - if last { 0 } else { tail.map_or(0, |at| at + 1) };
        let mut bytes = &self.chunk[..end];
        if self.basis == Basis::Undecided && !bytes.is_ascii() {
            self.basis = Basis::Known;
            if first_utf8_character(bytes).is_none() {
                self.basis = Basis::Assumed;
                self.decoder = WINDOWS_1252.new_decoder_without_bom_handling();
            }
        }
        let mixed = self.is_assumed().then(|| first_utf8_character(bytes)).flatten();
        bytes = &bytes[..mixed.unwrap_or(end)];
        text.reserve(3 * CHUNK + 16);
        match self.decoder.decode_to_string_without_replacement(bytes, text, last) {
            (DecoderResult::InputEmpty, _) if mixed.is_some() => {
                Err(DecodeFault::Bytes("this line is UTF-8 but earlier ones are not".into()))
            }
            (DecoderResult::Malformed(length, after), read) => {
                let end = read.saturating_sub(after.into());
                let bad = &bytes[end.saturating_sub(length.into())..end];
                Err(DecodeFault::Bytes(format!(
                    "the bytes {bad:02X?} are not valid {}",
                    self.name()
                )))
            }
            (result, read) => {
                self.chunk.drain(..read);
                Ok(last && result == DecoderResult::InputEmpty)
            }
        }
    }
}

/// The offset of the first valid multi-byte character.
fn first_utf8_character(bytes: &[u8]) -> Option<usize> {
    let mut offset = 0;
    for chunk in bytes.utf8_chunks() {
        if let Some(at) = chunk.valid().bytes().position(|byte| !byte.is_ascii()) {
            return Some(offset + at);
        }
        offset += chunk.valid().len() + chunk.invalid().len();
    }
    None
}

/// Mostly-ASCII UTF-16 has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |start| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if odd * 4 > head.len() => Some(UTF_16LE),
        (even, 0) if even * 4 > head.len() => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_in_xml(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head.strip_prefix(b"<?xml")?);
    let (_, value) = head.split_once("?>")?.0.split_once("encoding")?;
    let encoding = Encoding::for_label_no_replacement(value.split(['"', '\'']).nth(1)?.as_bytes())?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Some(encoding.output_encoding())
}
