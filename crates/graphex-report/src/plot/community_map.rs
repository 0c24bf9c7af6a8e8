//! The communities as circles, joined where they overlap.

use super::{
    adjacency::{closeness, main_communities},
    canvas::{Canvas, Figure},
    markup::escape,
    style::community_colour,
};
use graphex::{Graph, Node};
use graphex_communities::Memberships;

/// The most communities that are drawn.
pub(crate) const MOST: usize = 30;
const WIDTH: f64 = 600.0;
/// The room around a circle, for its label and its lines.
const GAP: f64 = 21.0;

/// A community, in the order of its memberships.
pub(crate) struct Circle {
    pub members: usize,
    pub is_unstable: bool,
    pub leader: String,
}

pub(crate) fn map(circles: &[Circle], graph: &Graph, memberships: &Memberships) -> Figure {
    let count = circles.len();
    let height = (150.0 + 28.0 * count as f64).min(600.0);
    let members: f64 = circles.iter().map(|circle| circle.members as f64).sum();
    let area = 0.04 * WIDTH * height / members;
    let radii: Vec<_> = circles.iter().map(|c| (area * c.members as f64).sqrt().max(9.0)).collect();
    let shared = overlaps(graph, memberships, count);
    let near =
        closeness(graph, &main_communities(graph, memberships), memberships.communities().len());
    let pull = |a: usize, b: usize| {
        let overlap = shared[a][b] / (circles[a].members as f64 * circles[b].members as f64).sqrt();
        overlap + near[a].get(&b).unwrap_or(&0.0)
    };
    let centres = lay_out(&radii, pull, [WIDTH, height]);

    let mut canvas = Canvas::new([WIDTH, height], 0.0, 0.0);
    let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
    let widest = shared.iter().flatten().copied().fold(4.0, f64::max);
    for (a, b) in pairs.filter(|&(a, b)| shared[a][b] > 0.0) {
        let size = shared[a][b] / widest;
        let attributes = format!(
            r#"stroke-width="{:.1}" opacity="{:.2}""#,
            0.6 + 11.0 * size,
            0.2 + 0.4 * size.sqrt()
        );
        canvas.line([centres[a], centres[b]], "#777777", &attributes);
    }
    for (k, (circle, (&[x, y], radius))) in
        circles.iter().zip(centres.iter().zip(&radii)).enumerate()
    {
        let (colour, number) = (community_colour(k), k + 1);
        let shape = format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}""#);
        let (opacity, dash) = if circle.is_unstable { (0.18, "4 3") } else { (0.5, "none") };
        canvas.push(format!(
            r#"{shape} fill="white"/>{shape} fill="{colour}" fill-opacity="{opacity}" stroke="{colour}" stroke-width="2" stroke-dasharray="{dash}"><title>Community {number}: {} members</title></circle>"#,
            circle.members
        ));
        canvas.text(
            [x, y + 4.0],
            r#"text-anchor="middle" font-weight="bold""#,
            &number.to_string(),
        );
    }
    for (circle, (&[x, y], radius)) in circles.iter().zip(centres.iter().zip(&radii)) {
        let halo = r#"text-anchor="middle" font-size="10" stroke="white" stroke-width="3" paint-order="stroke""#;
        canvas.text([x, y + radius + 12.0], halo, &escape(&circle.leader));
    }
    canvas.finish("community-map".into(), "The communities and their overlaps")
}

/// How many members each two of the first `count` communities have in common.
fn overlaps(graph: &Graph, memberships: &Memberships, count: usize) -> Vec<Vec<f64>> {
    let mut shared = vec![vec![0.0; count]; count];
    for node in (0..graph.node_count() as u32).map(Node::new) {
        let own = memberships.of(node).filter(|part| part.is_member && part.community < count);
        for a in own.clone().map(|part| part.community) {
            own.clone().filter(|b| b.community != a).for_each(|b| shared[a][b.community] += 1.0);
        }
    }
    shared
}

/// Centres within a frame, by springs: all circles repel, those with a `pull` attract, and none overlap.
fn lay_out(radii: &[f64], pull: impl Fn(usize, usize) -> f64, frame: [f64; 2]) -> Vec<[f64; 2]> {
    const STEPS: usize = 400;
    let count = radii.len();
    let strongest = |a: usize| (0..count).map(|b| pull(a, b)).fold(1e-9, f64::max);
    let strongest: Vec<_> = (0..count).map(strongest).collect();
    let spacing = 0.42 * (frame[0] * frame[1] / count as f64).sqrt();
    // The start is a sunflower's spiral, with the largest in the middle.
    let start = |k: usize| {
        let ((sine, cosine), distance) = ((2.4 * k as f64).sin_cos(), spacing * (k as f64).sqrt());
        [0.5 * frame[0] - distance * cosine, 0.5 * frame[1] + 0.5 * distance * sine]
    };
    let mut centres: Vec<_> = (0..count).map(start).collect();
    for step in 0..STEPS {
        let heat = 1.0 - step as f64 / STEPS as f64;
        for a in 0..count {
            let mut shift = [0, 1].map(|axis| {
                0.03 * heat * (0.5 * frame[axis] - centres[a][axis]) * frame[0] / frame[axis]
            });
            for b in (0..count).filter(|&b| b != a) {
                let away = [0, 1].map(|axis| centres[a][axis] - centres[b][axis]);
                let distance = away[0].hypot(away[1]).max(1e-3);
                let slack = distance - radii[a] - radii[b] - 2.0 * GAP;
                let attraction = pull(a, b) / (strongest[a] * strongest[b]).sqrt();
                let spring =
                    0.12 * spacing * spacing / distance - 0.12 * attraction * slack.max(0.0);
                // Early on circles may pass through each other, to find their neighbours.
                let force = heat * spring - 0.5 * (1.0 - heat) * slack.min(0.0);
                (0..2).for_each(|axis| shift[axis] += force.min(spacing) * away[axis] / distance);
            }
            for (axis, edge) in [radii[a].max(44.0) + 6.0, radii[a] + 18.0].into_iter().enumerate()
            {
                centres[a][axis] =
                    (centres[a][axis] + shift[axis]).min(frame[axis] - edge).max(edge);
            }
        }
    }
    centres
}
