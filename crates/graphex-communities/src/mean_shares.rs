//! The nodes' mean shares, over the states of one chain or over several chains.

use crate::{
    chains::CommunityChain,
    rows::{Rows, Tally},
    state::Colour,
};

/// A node's share of a colour is the part that its own ends give, plus a part from the prior. The
/// second is not 0 for any colour, so it is held as a factor for the node times one for the colour.
#[derive(Debug)]
pub(crate) struct MeanShares {
    pub own: Rows<(Colour, f32)>,
    /// For each node, the prior's part of all its shares.
    pub from_prior: Vec<f64>,
    /// How the prior divides that among the colours.
    pub prior: Vec<f64>,
    pub weights: Vec<f64>,
}

impl MeanShares {
    fn zero(nodes: usize, colours: usize) -> Self {
        let (from_prior, weights) = (vec![0.0; nodes], vec![0.0; nodes]);
        Self { own: Rows::default(), from_prior, prior: vec![0.0; colours], weights }
    }

    pub(crate) fn of_chain(CommunityChain { states, .. }: &CommunityChain) -> Self {
        let (nodes, colours) = (states[0].ends.len(), states[0].concentrations.len());
        let (mut mean, mut tally) = (Self::zero(nodes, colours), Tally::new(colours));
        let part = (states.len() as f64).recip();
        for state in states {
            for (prior, a) in mean.prior.iter_mut().zip(&state.concentrations) {
                *prior += part * a / state.concentration;
            }
        }
        for node in 0..nodes {
            for state in states {
                let row = &state.ends[node];
                let each = part / state.urn(row);
                row.iter().for_each(|&(k, count)| tally.add(k.into(), each * f64::from(count)));
                mean.from_prior[node] += each * state.concentration;
                mean.weights[node] += part * f64::from(state.weights[node]);
            }
            mean.own.push(tally.drain().map(|(k, share)| (k as Colour, share as f32)));
        }
        mean
    }

    /// The mean of several, whose colours are first renamed. The shares of a colour that has no new name
    /// are spread over the node's others.
    pub(crate) fn pooled(parts: &[(&Self, Vec<Option<Colour>>)], colours: usize) -> Self {
        let (nodes, each) = (parts[0].0.weights.len(), (parts.len() as f64).recip());
        let (mut mean, mut tally) = (Self::zero(nodes, colours), Tally::new(colours));
        for (part, names) in parts {
            for (prior, name) in part.prior.iter().zip(names) {
                name.iter().for_each(|&name| mean.prior[usize::from(name)] += each * prior);
            }
        }
        let named: f64 = mean.prior.iter().sum();
        mean.prior.iter_mut().for_each(|prior| *prior /= named);
        for node in 0..nodes {
            let (mut own, mut from_prior) = (0.0, 0.0);
            for (part, names) in parts {
                for &(colour, share) in &part.own[node] {
                    let Some(name) = names[usize::from(colour)] else { continue };
                    tally.add(name.into(), share.into());
                    own += f64::from(share);
                }
                from_prior += named * part.from_prior[node];
                mean.weights[node] += each * part.weights[node];
            }
            let total = own + from_prior;
            mean.from_prior[node] = from_prior / total;
            mean.own.push(tally.drain().map(|(k, share)| (k as Colour, (share / total) as f32)));
        }
        mean
    }

    /// Each node's shares of at least `least`, and its largest in any case, largest first.
    pub(crate) fn at_least(&self, least: f64) -> Rows<(Colour, f32)> {
        let mut commonest: Vec<_> = (0..self.prior.len()).collect();
        commonest.sort_by(|&a, &b| self.prior[b].total_cmp(&self.prior[a]));
        let (mut rows, mut row, mut tally) =
            (Rows::default(), Vec::new(), Tally::new(commonest.len()));
        for (own, &from_prior) in self.own.iter().zip(&self.from_prior) {
            let prior = |k: usize| from_prior * self.prior[k];
            own.iter()
                .for_each(|&(k, share)| tally.add(k.into(), f64::from(share) + prior(k.into())));
            for &k in commonest.iter().take_while(|&&k| k == commonest[0] || prior(k) >= least) {
                if tally.get(k) == 0.0 {
                    tally.add(k, prior(k));
                }
            }
            row.extend(tally.drain().map(|(k, share)| (k as Colour, (share as f32).min(1.0))));
            row.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
            row.truncate(row.partition_point(|entry| f64::from(entry.1) >= least).max(1));
            rows.push(row.drain(..));
        }
        rows
    }
}
