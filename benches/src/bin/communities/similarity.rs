//! How alike two groupings of nodes are.

use crm_numerics::special::ln_gamma;
use graphex::Node;
use std::collections::BTreeSet;

type Groups = [BTreeSet<Node>];

/// The number of nodes that each known group has in common with each one found.
fn common(known: &Groups, found: &Groups) -> Vec<Vec<f64>> {
    let row = |a: &BTreeSet<_>| found.iter().map(|b| a.intersection(b).count() as f64).collect();
    known.iter().map(row).collect()
}

fn entropy_term(count: f64, total: f64) -> f64 {
    if count > 0.0 { -count / total * (count / total).ln() } else { 0.0 }
}

/// For two groups, the share of the nodes that are right under the better of the two matchings.
pub(crate) fn share_right(known: &Groups, found: &Groups) -> f64 {
    let table = common(known, found);
    let same: f64 = table.iter().enumerate().filter_map(|(k, row)| row.get(k)).sum();
    let share = same / table.iter().flatten().sum::<f64>();
    share.max(1.0 - share)
}

/// That of Vinh, Epps and Bailey (2010), over the mean of the two entropies, of the nodes in both partitions.
pub(crate) fn adjusted_mutual_information(known: &Groups, found: &Groups) -> f64 {
    let table = common(known, found);
    let rows: Vec<f64> = table.iter().map(|row| row.iter().sum()).collect();
    let columns: Vec<f64> =
        (0..found.len()).map(|k| table.iter().map(|row| row[k]).sum()).collect();
    let n: f64 = rows.iter().sum();
    let ln_choose = |n: f64, k: f64| ln_gamma(n + 1.0) - ln_gamma(k + 1.0) - ln_gamma(n - k + 1.0);
    let (mut mutual, mut by_chance) = (0.0, 0.0);
    for (row, &a) in table.iter().zip(&rows) {
        for (&both, &b) in row.iter().zip(&columns) {
            let term = |count: f64| count / n * (n * count / (a * b)).ln();
            mutual += if both > 0.0 { term(both) } else { 0.0 };
            for count in ((a + b - n).max(1.0) as u32..=a.min(b) as u32).map(f64::from) {
                let ln_chance = ln_choose(a, count) + ln_choose(n - a, b - count) - ln_choose(n, b);
                by_chance += term(count) * ln_chance.exp();
            }
        }
    }
    let entropies: f64 = rows.iter().chain(&columns).map(|&count| entropy_term(count, n)).sum();
    (mutual - by_chance) / (0.5 * entropies - by_chance)
}

/// That of McDaid, Greene and Hurley (2011), over the larger of the two entropies.
pub(crate) fn overlapping_nmi(known: &Groups, found: &Groups, nodes: usize) -> f64 {
    let (n, h) = (nodes as f64, |count: f64| entropy_term(count, nodes as f64));
    let entropy = |group: &BTreeSet<_>| h(group.len() as f64) + h(n - group.len() as f64);
    // What the best of the others tells of each group. One that is more like its complement tells nothing.
    let told = |groups: &Groups, others: &Groups| -> f64 {
        let mutual = |(a, b): (&BTreeSet<_>, &BTreeSet<_>)| {
            let both = a.intersection(b).count() as f64;
            let [only_a, only_b] = [a, b].map(|group| group.len() as f64 - both);
            let (agree, differ) = (h(both) + h(n - both - only_a - only_b), h(only_a) + h(only_b));
            if agree >= differ { entropy(a) + entropy(b) - agree - differ } else { 0.0 }
        };
        groups.iter().map(|a| others.iter().map(|b| mutual((a, b))).fold(0.0, f64::max)).sum()
    };
    let [first, second] = [known, found].map(|groups| groups.iter().map(entropy).sum::<f64>());
    0.5 * (told(known, found) + told(found, known)) / first.max(second)
}
