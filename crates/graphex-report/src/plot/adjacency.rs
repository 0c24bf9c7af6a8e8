//! The adjacency matrix, ordered by community.

use super::{
    canvas::{Canvas, Figure},
    style::community_colour,
};
use graphex::{Graph, Node};
use graphex_communities::Memberships;
use std::{cmp::Reverse, collections::BTreeMap, fmt::Write};

/// The most rows, and the shades that a cell can have.
const MAX_BINS: usize = 270;
const SHADES: usize = 6;
const SIDE: f64 = 540.0;
const MARGIN: f64 = 44.0;

/// Each node's community of largest share.
pub(super) fn main_communities(graph: &Graph, memberships: &Memberships) -> Vec<usize> {
    let main = |node| memberships.of(Node::new(node)).next().map_or(0, |part| part.community);
    (0..graph.node_count() as u32).map(main).collect()
}

/// For each community, the others that it has edges to, with the ratio of their number to the root of
/// the product of the two communities' ends.
pub(super) fn closeness(graph: &Graph, main: &[usize], count: usize) -> Vec<BTreeMap<usize, f64>> {
    let (mut links, mut ends) = (vec![BTreeMap::new(); count], vec![0.0_f64; count]);
    for [a, b] in graph.edges().iter().map(|edge| edge.map(|node| main[node.index()])) {
        for (from, to) in [(a, b), (b, a)] {
            ends[from] += 1.0;
            if from != to {
                *links[from].entry(to).or_insert(0.0) += 1.0;
            }
        }
    }
    for (from, row) in links.iter_mut().enumerate() {
        row.iter_mut().for_each(|(&to, edges)| *edges /= (ends[from] * ends[to]).sqrt());
    }
    links
}

/// The place of each community. After the largest, each is the closest to the last few.
fn seriate(closeness: &[BTreeMap<usize, f64>]) -> Vec<usize> {
    let (mut places, mut pull) = (vec![None; closeness.len()], vec![0.0_f64; closeness.len()]);
    for place in 0..closeness.len() {
        let free = (0..closeness.len()).rev().filter(|&k| places[k].is_none());
        let next = free.max_by(|&a, &b| pull[a].total_cmp(&pull[b])).unwrap_or(0);
        places[next] = Some(place);
        pull.iter_mut().for_each(|pull| *pull *= 0.6);
        closeness[next].iter().for_each(|(&other, near)| pull[other] += near);
    }
    places.into_iter().flatten().collect()
}

/// The figure, and about how many nodes share a row.
pub(crate) fn matrix(graph: &Graph, memberships: &Memberships) -> (Figure, usize) {
    let (main, degrees) = (main_communities(graph, memberships), graph.degrees());
    let places = seriate(&closeness(graph, &main, memberships.communities().len()));
    let mut order: Vec<_> = (0..main.len()).collect();
    order.sort_by_key(|&node| (places[main[node]], Reverse(degrees[node])));
    let per_bin = order.len().div_ceil(MAX_BINS);
    let bins = order.len().div_ceil(per_bin);
    let mut bin_of = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &node)| bin_of[node] = rank / per_bin);
    let mut cells = vec![0_u32; bins * bins];
    for [a, b] in graph.edges().iter().map(|edge| edge.map(|node| bin_of[node.index()])) {
        cells[a * bins + b] += 1;
        cells[b * bins + a] += 1;
    }
    let owners: Vec<_> = order.chunks(per_bin).map(|bin| main[bin[bin.len() / 2]]).collect();

    let mut canvas = Canvas::new([MARGIN + SIDE + 8.0; 2], MARGIN, MARGIN);
    let (scale, mut start) = (SIDE / (bins * per_bin) as f64, MARGIN);
    for block in order.chunk_by(|&a, &b| main[a] == main[b]) {
        let length = scale * block.len() as f64;
        draw_block(&mut canvas, main[block[0]], start, length);
        start += length;
    }
    let cell = SIDE / bins as f64;
    canvas.push(format!(
        r#"<g transform="translate({MARGIN} {}) scale({cell:.5})" fill="none" shape-rendering="crispEdges">"#,
        MARGIN + 0.5 * cell
    ));
    draw_cells(&mut canvas, &cells, &owners);
    canvas.push(format!(
        r##"</g><rect x="{MARGIN}" y="{MARGIN}" width="{SIDE}" height="{SIDE}" fill="none" stroke="#999999"/>"##
    ));
    (canvas.finish("adjacency".into(), "The adjacency matrix, ordered by community"), per_bin)
}

/// A community's square on the diagonal, and its bars and number in the margins.
fn draw_block(canvas: &mut Canvas, community: usize, start: f64, length: f64) {
    let (colour, bar) = (community_colour(community), MARGIN - 10.0);
    canvas.push(format!(
        r#"<g fill="{colour}"><rect x="{start:.1}" y="{start:.1}" width="{length:.1}" height="{length:.1}" opacity="0.08"/><rect x="{start:.1}" y="{bar}" width="{length:.1}" height="7"/><rect x="{bar}" y="{start:.1}" width="7" height="{length:.1}"/></g>"#
    ));
    let (middle, number) = (start + 0.5 * length, (community + 1).to_string());
    if length >= 11.0 {
        canvas.text([bar - 4.0, middle + 4.0], r#"text-anchor="end" font-size="11""#, &number);
    }
    if length >= 2.0 + 6.5 * number.len() as f64 {
        canvas.text([middle, bar - 5.0], r#"text-anchor="middle" font-size="11""#, &number);
    }
}

/// One path for each colour and shade. A cell has its community's colour on the diagonal, and is grey off it.
fn draw_cells(canvas: &mut Canvas, cells: &[u32], owners: &[usize]) {
    let mut filled: Vec<_> = cells.iter().copied().filter(|&edges| edges > 0).collect();
    filled.sort_unstable();
    // A few cells of hubs would otherwise leave all the others pale.
    let darkest = filled.get(filled.len() * 98 / 100).map_or(1.0, |&edges| f64::from(edges));
    let mut paths = BTreeMap::new();
    for (y, row) in cells.chunks(owners.len()).enumerate() {
        let style = |(x, &edges): (usize, &u32)| {
            let colour =
                if owners[x] == owners[y] { community_colour(owners[x]) } else { "#444444" };
            let level = f64::from(edges).ln_1p() / darkest.ln_1p();
            (colour, ((level.powf(1.5) * SHADES as f64).ceil() as usize).min(SHADES))
        };
        let (styles, mut x): (Vec<_>, _) = (row.iter().enumerate().map(style).collect(), 0);
        for run in styles.chunk_by(|a, b| a == b) {
            if run[0].1 > 0 {
                let path: &mut String = paths.entry(run[0]).or_default();
                let _ = write!(path, "M{x} {y}h{}", run.len());
            }
            x += run.len();
        }
    }
    for ((colour, shade), path) in paths {
        let opacity = shade as f64 / SHADES as f64;
        canvas.push(format!(r#"<path d="{path}" stroke="{colour}" opacity="{opacity:.2}"/>"#));
    }
}
