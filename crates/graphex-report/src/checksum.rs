//! SHA-256 checksums, as lower-case hexadecimal.

use graphex::Graph;
use graphex_mcmc::Spectrum;
use sha2::{Digest, Sha256};
use std::io::{self, Read};

fn hex(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn of_bytes(bytes: &[u8]) -> String {
    hex(Sha256::new_with_prefix(bytes))
}

/// Of the edges and then the loops, each as two little-endian 32-bit node indices.
pub(crate) fn of_graph(graph: &Graph) -> String {
    let loops: Vec<_> = graph.loops().iter().map(|&node| [node; 2]).collect();
    let (mut hasher, mut bytes) = (Sha256::new(), Vec::new());
    for block in graph.edges().chunks(8192).chain(loops.chunks(8192)) {
        bytes.clear();
        bytes.extend(block.as_flattened().iter().flat_map(|&node| u32::from(node).to_le_bytes()));
        hasher.update(&bytes);
    }
    hex(hasher)
}

/// Of each frequency and its number of species, as two little-endian 64-bit counts.
pub(crate) fn of_spectrum(spectrum: &Spectrum) -> String {
    let counts = spectrum.pairs().flat_map(<[u64; 2]>::from);
    of_bytes(&counts.flat_map(u64::to_le_bytes).collect::<Vec<_>>())
}

/// Sums a stream as it is read, so that standard input needs no second pass.
pub(crate) struct Summing<R> {
    inner: R,
    hasher: Sha256,
}

impl<R: Read> Summing<R> {
    pub(crate) fn new(inner: R) -> Self {
        Self { inner, hasher: Sha256::new() }
    }

    /// The checksum of the whole stream, with any part not yet read.
    pub(crate) fn finish(mut self) -> io::Result<String> {
        io::copy(&mut self, &mut io::sink())?;
        Ok(hex(self.hasher))
    }
}

impl<R: Read> Read for Summing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.hasher.update(&buffer[..count]);
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_read_in_part_has_the_standard_checksum() {
        let mut stream = Summing::new(&b"abc"[..]);
        stream.read_exact(&mut [0]).unwrap();
        let expected = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
        assert_eq!(stream.finish().unwrap(), expected);
    }
}
