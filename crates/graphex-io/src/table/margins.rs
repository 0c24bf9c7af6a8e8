//! Rows or columns that are sums of others.
//!
//! Small counts often add up by chance, as in 2, 1, 1. So a sum is sure only if it holds at several
//! places at once or its label says so. Otherwise it is possible, and the user is asked.

use hashbrown::HashMap;

use super::{
    matrix::{Matrix, Totals},
    names,
};
use crate::Axis;

/// A sum that holds at this many places, with several terms at each, is no coincidence.
const CONVINCING_PLACES: u32 = 3;
/// Nor is a sum of only some neighbouring lines, if it has this many binary digits more than it
/// takes to number the lines.
const CONVINCING_BITS: f32 = 20.0;

/// The places of the lines that are sums of others.
#[derive(Default)]
pub(super) struct Margins {
    pub(super) sure: Vec<usize>,
    pub(super) possible: Vec<usize>,
}

pub(super) fn find(matrix: &Matrix<'_>, axis: Axis) -> Margins {
    if matrix.keeps_totals {
        return Margins::default();
    }
    let mut lines = matrix.totals(axis);
    // Lines of zeros add nothing, and would be the sum of one another.
    let places: Vec<_> = (0..lines.len()).filter(|&place| lines[place].nonzero > 0).collect();
    lines.retain(|line| line.nonzero > 0);
    let label = |at: usize| matrix.label(axis, places[at]);
    let is_named = |at| names::is_total(&label(at));
    let mut found = Margins::default();
    if lines.len() > 2 {
        add_sum_of_all(&lines, &label, &mut found);
        add_sums_of_neighbours(&lines, &is_named, &mut found);
        add_subtotals(&lines, &is_named, &mut found);
        add_richness(&lines, &mut found);
    }
    // A total of rounded or omitted figures does not add up, but it is still the largest.
    for at in [0, lines.len().saturating_sub(1)].into_iter().filter(|_| lines.len() > 1) {
        if is_named(at) && lines.iter().all(|line| line.sum <= lines[at].sum) {
            found.possible.push(at);
        }
    }
    for list in [&mut found.sure, &mut found.possible] {
        list.iter_mut().for_each(|at| *at = places[*at]);
        list.sort_unstable();
        list.dedup();
    }
    found
}

/// Whether `sum` has enough places at which several of its terms are not zero. Together the terms
/// have `nonzero` such entries.
fn is_convincing(sum: Totals, nonzero: u64) -> bool {
    sum.nonzero >= CONVINCING_PLACES && nonzero >= u64::from(sum.nonzero + CONVINCING_PLACES)
}

fn add_sum_of_all(lines: &[Totals], label: &dyn Fn(usize) -> String, found: &mut Margins) {
    let all = lines.iter().fold(0_u64, |sum, line| sum.wrapping_add(line.fingerprint));
    let nonzero: u64 = lines.iter().map(|line| u64::from(line.nonzero)).sum();
    let Some(at) = lines.iter().position(|line| line.fingerprint.wrapping_mul(2) == all) else {
        return;
    };
    let (line, label) = (lines[at], label(at));
    let terms = nonzero - u64::from(line.nonzero);
    let is_large = line.sum >= 10.0 || line.nonzero > 1;
    let is_named = names::is_total(&label)
        || (is_large && (label.is_empty() || label.eq_ignore_ascii_case("all")));
    if is_named || is_convincing(line, terms) {
        found.sure.push(at);
    } else if terms > u64::from(line.nonzero) && line.sum >= 10.0 {
        found.possible.push(at);
    }
}

/// Finds a line that counts the other entries that are not zero, as the richness of each site does. A
/// total beside it is zero at the same places.
fn add_richness(lines: &[Totals], found: &mut Margins) {
    let all = lines.iter().fold(0_u64, |sum, line| sum.wrapping_add(line.presences));
    let counts_others = |line: &Totals, margins: u64| {
        line.not_ones >= CONVINCING_PLACES
            && line.fingerprint == all.wrapping_sub(line.presences.wrapping_mul(margins))
    };
    found
        .possible
        .extend(lines.iter().position(|line| counts_others(line, 1) || counts_others(line, 2)));
}

/// Finds the lines that are sums of a run of lines just before or after them.
fn add_sums_of_neighbours(lines: &[Totals], is_named: &dyn Fn(usize) -> bool, found: &mut Margins) {
    if lines.iter().all(|line| line.nonzero < CONVINCING_PLACES) {
        return;
    }
    // The fingerprint and the nonzero entries of the first 0, 1, 2, … lines together.
    let mut running = vec![(0_u64, 0_u64)];
    for (at, line) in lines.iter().enumerate() {
        let (fingerprint, nonzero) = running[at];
        running
            .push((fingerprint.wrapping_add(line.fingerprint), nonzero + u64::from(line.nonzero)));
    }
    let boundaries: HashMap<_, _> = running.iter().zip(0..).map(|(sum, at)| (sum.0, at)).collect();
    let least_bits = CONVINCING_BITS + (lines.len() as f32).log2();
    for (at, &line) in lines.iter().enumerate() {
        let boundary = |fingerprint: u64| boundaries.get(&fingerprint).copied();
        let before =
            boundary(running[at].0.wrapping_sub(line.fingerprint)).map(|start| (start, at));
        let after =
            boundary(running[at + 1].0.wrapping_add(line.fingerprint)).map(|end| (at + 1, end));
        let holds = |(start, end): (usize, usize)| {
            start + 1 < end && is_convincing(line, running[end].1 - running[start].1)
        };
        if !before.into_iter().chain(after).any(holds) {
            continue;
        }
        if is_named(at) || (line.nonzero > CONVINCING_PLACES + 1 && line.bits > least_bits) {
            found.sure.push(at);
        } else if at == 0 || at + 1 == lines.len() {
            found.possible.push(at);
        }
    }
}

/// Finds a subtotal above or below every group of lines, as in a pivot table, with perhaps a grand
/// total at either end.
fn add_subtotals(lines: &[Totals], is_named: &dyn Fn(usize) -> bool, found: &mut Margins) {
    let last = lines.len() - 1;
    for (grand, range) in [(Some(last), 0..last), (Some(0), 1..last + 1), (None, 0..last + 1)] {
        for groups in
            [groups(lines, range.clone()), groups(lines, range.rev())].into_iter().flatten()
        {
            let subtotals = || groups.iter().map(|group| group.0);
            let sum = subtotals().fold(0_u64, |sum, at| sum.wrapping_add(lines[at].fingerprint));
            let with_several = groups.iter().filter(|group| group.1 > 1).count();
            if with_several < 2 || grand.is_some_and(|at| lines[at].fingerprint != sum) {
                continue;
            }
            if grand.is_some_and(is_named) || subtotals().all(is_named) {
                return found.sure.extend(subtotals().chain(grand));
            } else if with_several > 2 || grand.is_some() {
                return found.possible.extend(subtotals().chain(grand));
            }
        }
    }
}

/// Each subtotal and its number of terms, if the lines in this order are nothing but subtotals that
/// are followed by their terms.
fn groups(lines: &[Totals], mut order: impl Iterator<Item = usize>) -> Option<Vec<(usize, usize)>> {
    let mut groups = Vec::new();
    while let Some(subtotal) = order.next() {
        let (mut fingerprint, mut sum, mut terms) = (0_u64, 0.0, 0);
        while terms == 0 || fingerprint != lines[subtotal].fingerprint {
            let term = lines[order.next().filter(|_| sum < lines[subtotal].sum)?];
            fingerprint = fingerprint.wrapping_add(term.fingerprint);
            (sum, terms) = (sum + term.sum, terms + 1);
        }
        groups.push((subtotal, terms));
    }
    Some(groups)
}
