//! Stream adapters that turn a decoder's failures into this crate's errors.

use std::{
    cell::{Cell, RefCell},
    io::{self, Read},
};

use crate::{Error, Limit};

/// Blames `packing` for an error, unless it arose further out and is only passing through.
pub(super) fn blame(packing: &'static str, error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|error| Error::damaged(packing, error))
}

fn read_uninterrupted(input: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// A decoder's input, whose failures are not the decoder's fault.
pub(super) struct Outer<R>(pub(super) R);

impl<R: Read> Read for Outer<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        read_uninterrupted(&mut self.0, buffer)
            .map_err(|error| io::Error::other(Error::from(error)))
    }
}

/// Keeps a copy of what is read.
pub(super) struct Recorded<'a> {
    pub(super) input: &'a mut dyn Read,
    pub(super) bytes: &'a RefCell<Vec<u8>>,
}

impl Read for Recorded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.bytes.borrow_mut().extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}

/// A decoder's output, counted against the limit.
pub(super) struct Metered<'a, R> {
    pub(super) decoder: R,
    pub(super) packing: &'static str,
    pub(super) unpacked: &'a Cell<u64>,
    pub(super) max: u64,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = read_uninterrupted(&mut self.decoder, buffer)
            .map_err(|error| io::Error::other(blame(self.packing, error)))?;
        self.unpacked.set(self.unpacked.get() + count as u64);
        Limit::UnpackedBytes
            .check(self.unpacked.get(), self.max, None)
            .map_err(io::Error::other)?;
        Ok(count)
    }
}

/// A member of an archive, which must be as long as its header says.
pub(super) struct Exact<R> {
    pub(super) member: R,
    pub(super) left: u64,
    pub(super) packing: &'static str,
}

impl<R: Read> Read for Exact<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.member.read(buffer)?;
        if count == 0 && self.left > 0 && !buffer.is_empty() {
            let cause = format!("a member lacks its last {} bytes", self.left);
            return Err(io::Error::other(Error::Damaged { packing: self.packing, cause }));
        }
        self.left = self.left.saturating_sub(count as u64);
        Ok(count)
    }
}
