//! The chains as bytes, for the folder that `graphex-report` writes.
//!
//! Whole numbers are LEB128 and others little-endian. In order, there are: whether the number of
//! communities is learnt; that number, the nodes and the chains; and for each chain its draws and then
//! its states, each list after its length.

use crate::{
    chains::{CommunityChain, CommunityChains, CommunityDraw},
    number::Number,
    rows::Rows,
    state::{Colour, State},
};
use std::collections::BTreeSet;

#[doc(hidden)]
impl CommunityChains {
    /// Appends the chains to `bytes`.
    pub fn encode(&self, bytes: &mut Vec<u8>) {
        let is_learnt = matches!(self.number, Number::AtMost(_));
        for count in [is_learnt.into(), self.number.colours(), self.node_count(), self.chains.len()]
        {
            put(bytes, count);
        }
        for CommunityChain { draws, states } in &self.chains {
            put(bytes, draws.len());
            for draw in draws {
                bytes.extend(
                    [draw.concentration, draw.background].map(f64::to_le_bytes).as_flattened(),
                );
                [draw.in_use, draw.latent_edges].into_iter().for_each(|count| put(bytes, count));
            }
            put(bytes, states.len());
            states.iter().for_each(|state| put_state(bytes, state));
        }
    }

    /// The chains that [`encode`](Self::encode) wrote; `None` if the bytes are anything else.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let mut input = Input(bytes);
        let make = if input.count(1)? == 1 { Number::AtMost } else { Number::Fixed };
        let (number, nodes) = (make(input.length()?).check().ok()?, input.length()?);
        let chains = input.list(|input| {
            let draws = input.list(|input| {
                let [concentration, background] = [input.real()?, input.real()?];
                let [in_use, latent_edges] =
                    [input.count(Number::LIMIT)?, input.count(usize::MAX)?];
                Some(CommunityDraw { concentration, background, in_use, latent_edges })
            })?;
            let states = input.list(|input| input.state(nodes, number.colours()))?;
            Some(CommunityChain { draws, states })
        })?;
        input.0.is_empty().then_some(Self { chains, number })
    }
}

fn put(bytes: &mut Vec<u8>, mut count: usize) {
    while count >= 128 {
        bytes.push(count as u8 | 128);
        count >>= 7;
    }
    bytes.push(count as u8);
}

/// Nodes of one degree have one weight, so each names its own by a place in a list.
fn put_state(bytes: &mut Vec<u8>, state: &State) {
    let reals = state.concentrations.iter().chain([&state.background.0]);
    bytes.extend(reals.flat_map(|real| real.to_le_bytes()));
    put(bytes, state.background.1 as usize);
    let all = state.weights.iter().chain([&state.newcomer_weight]);
    let mut weights = BTreeSet::new();
    weights.extend(all.map(|weight| weight.to_bits()));
    let weights = Vec::from_iter(weights);
    put(bytes, weights.len());
    bytes.extend(weights.iter().flat_map(|&bits| f64::from(f32::from_bits(bits)).to_le_bytes()));
    let place = |weight: f32| weights.partition_point(|&bits| bits < weight.to_bits());
    put(bytes, place(state.newcomer_weight));
    for (row, &weight) in state.ends.iter().zip(&state.weights) {
        put(bytes, place(weight));
        put(bytes, row.len());
        for &(colour, count) in row {
            put(bytes, colour.into());
            put(bytes, count as usize);
        }
    }
}

struct Input<'a>(&'a [u8]);

impl Input<'_> {
    fn count(&mut self, most: usize) -> Option<usize> {
        let mut count = 0_u64;
        for shift in (0..63).step_by(7) {
            let byte = *self.0.split_off_first()?;
            count |= u64::from(byte & 127) << shift;
            if byte < 128 {
                return usize::try_from(count).ok().filter(|&count| count <= most);
            }
        }
        None
    }

    /// The length of a list that is not empty, and that the bytes left could hold.
    fn length(&mut self) -> Option<usize> {
        self.count(self.0.len()).filter(|&length| length > 0)
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.length()?).map(|_| item(self)).collect()
    }

    /// A number that is neither negative nor absurdly large.
    fn real(&mut self) -> Option<f64> {
        let real = f64::from_le_bytes(self.0.split_off(..8)?.try_into().ok()?);
        (0.0..1e30).contains(&real).then_some(real)
    }

    fn state(&mut self, nodes: usize, colours: usize) -> Option<State> {
        let concentrations =
            (0..colours).map(|_| self.real().filter(|&a| a >= 1e-100)).collect::<Option<_>>()?;
        let background =
            (self.real().filter(|&e| e <= 1.0)?, self.count(u32::MAX as usize)? as u32);
        let listed = self.list(|input| Some(input.real()? as f32))?;
        let newcomer = listed[self.count(listed.len() - 1)?];
        let (mut ends, mut weights, mut row) = (Rows::default(), Vec::new(), Vec::new());
        for _ in 0..nodes {
            weights.push(listed[self.count(listed.len() - 1)?]);
            for _ in 0..self.count(colours)? {
                row.push((
                    self.count(colours - 1)? as Colour,
                    self.count(u32::MAX as usize)? as u32,
                ));
            }
            row.is_sorted_by(|a, b| a.0 < b.0).then(|| ends.push(row.drain(..)))?;
        }
        Some(State::new(ends.shrunk(), (weights, newcomer), concentrations, background))
    }
}
