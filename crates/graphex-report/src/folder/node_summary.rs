//! `chain-K.weights`: one chain's summary of every node's weight, bit for bit.

use super::{files::Folder, names::weights_name, staging::Staged};
use crate::error::Result;
use graphex::Node;
use graphex_mcmc::{NodeWeight, WeightSummary};
use sha2::{Digest, Sha256};
use std::{fs, io};

fn heading(fit_id: &str, chain: usize) -> String {
    format!("graphex weights 1 {fit_id} {chain}\n")
}

pub(super) fn stage(
    folder: &Folder,
    fit_id: &str,
    chain: usize,
    summary: &WeightSummary,
) -> Result<Staged> {
    let counts = [summary.draws, summary.nodes.len(), summary.indices.len()].map(|n| n as u32);
    let nodes = summary.nodes.iter().flat_map(|row| {
        let [mean, sd, lower, upper] =
            [row.mean, row.sd, row.ln_lower, row.ln_upper].map(f32::to_bits);
        [row.node.into(), mean, sd, lower, upper]
    });
    let indices = summary.indices.as_flattened().iter().map(|x| x.to_bits());
    let mut words = counts.into_iter().chain(nodes).chain(indices);
    folder.stage(&weights_name(chain), |output| {
        let (mut block, mut hasher) = (heading(fit_id, chain).into_bytes(), Sha256::new());
        while !block.is_empty() {
            hasher.update(&block);
            output.write_all(&block)?;
            block.clear();
            block.extend(words.by_ref().take(16_384).flat_map(u32::to_le_bytes));
        }
        output.write_all(&hasher.finalize())
    })
}

/// `None` if the chain did not live to write one.
pub(super) fn read(folder: &Folder, fit_id: &str, chain: usize) -> Result<Option<WeightSummary>> {
    let path = folder.file(&weights_name(chain));
    let bytes = match fs::read(path.absolute()) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        bytes => bytes.map_err(path.cannot("read"))?,
    };
    let refuse = |why| path.unusable(format_args!("{why}; remove it to report without it"));
    let intact =
        bytes.split_last_chunk::<32>().filter(|(body, sum)| Sha256::digest(body)[..] == sum[..]);
    let (body, _) = intact.ok_or_else(|| refuse("it is damaged or cut short"))?;
    let body = body.strip_prefix(heading(fit_id, chain).as_bytes());
    let body = body.ok_or_else(|| refuse("it is of another fit or chain"))?;
    decode(body).map(Some).ok_or_else(|| refuse("it holds a count or a weight that is not valid"))
}

fn decode(body: &[u8]) -> Option<WeightSummary> {
    let (counts, words) = body.as_chunks::<4>().0.split_first_chunk::<3>()?;
    let [draws, nodes, indices] = counts.map(|word| u32::from_le_bytes(word) as usize);
    let (node_words, index_words) = words.split_at_checked(nodes.checked_mul(5)?)?;
    let node = |&[node, values @ ..]: &[[u8; 4]; 5]| {
        let (mut row, values) = (NodeWeight::default(), values.map(f32::from_le_bytes));
        row.node = Node::new(u32::from_le_bytes(node));
        [row.mean, row.sd, row.ln_lower, row.ln_upper] = values;
        values.iter().all(|x| x.is_finite()).then_some(row)
    };
    let mut summary = WeightSummary::default();
    summary.draws = draws;
    summary.nodes.reserve_exact(nodes);
    for words in node_words.as_chunks().0 {
        summary.nodes.push(node(words)?);
    }
    summary.indices =
        index_words.as_chunks().0.iter().map(|pair| pair.map(f32::from_le_bytes)).collect();
    (summary.indices.len() == indices).then_some(summary)
}
