//! The observed distribution of degrees or frequencies over each model's predictive band.

use super::{
    axis::Axis,
    canvas::{Canvas, Figure},
    style::{Style, shade},
};
use crate::{
    summary::DegreeRange,
    words::{Words, of_side, on_side},
};
use graphex_mcmc::Degrees;

fn middle(range: &DegreeRange) -> f64 {
    (range.first as f64 * range.last as f64).sqrt()
}

/// Up to the last range in which anything is seen or predicted.
fn visible(ranges: &[DegreeRange]) -> &[DegreeRange] {
    let last =
        ranges.iter().rposition(|range| range.share.observed > 0.0 || range.share.upper > 0.0);
    &ranges[..last.map_or(0, |last| last + 1)]
}

/// The observed shares are in the bands' ranges, or degree by degree if there is no band.
pub(crate) fn distribution(
    observed: &Degrees,
    bands: &[(&Style, Vec<DegreeRange>)],
    words: &Words,
    side: Option<u8>,
) -> Figure {
    let bands: Vec<_> = bands.iter().map(|(model, ranges)| (*model, visible(ranges))).collect();
    let mut points: Vec<_> = match bands.first() {
        Some((_, ranges)) => {
            ranges.iter().map(|range| [middle(range), range.share.observed]).collect()
        }
        None => observed.counts().iter().map(|&(d, _)| [d as f64, observed.share(d, d)]).collect(),
    };
    points.retain(|&[_, share]| share > 0.0);
    let ranges = || bands.iter().flat_map(|(_, ranges)| *ranges);
    let x = Axis::log(
        of_side(words.count, side),
        points.iter().map(|p| p[0]).chain(ranges().map(middle)),
    );
    let predicted = ranges().flat_map(|range| [range.share.median, range.share.upper]);
    let y = Axis::log(
        format!("share of {} per {}", words.things, words.count),
        points.iter().flat_map(|p| [p[1], 0.5 * p[1]]).chain(predicted),
    );

    let mut canvas = Canvas::new([460.0, 350.0], 66.0, 28.0);
    canvas.legend_of_bands(bands.iter().map(|band| band.0));
    for (style, ranges) in &bands {
        let row = |range: &DegreeRange| {
            [middle(range), range.share.lower, range.share.median, range.share.upper]
        };
        canvas.band(
            [&x, &y],
            &ranges.iter().map(row).collect::<Vec<_>>(),
            style,
            shade(bands.len()),
        );
    }
    let points: Vec<_> = points.into_iter().map(|point| canvas.place([&x, &y], point)).collect();
    canvas.dots(points, 2.8, r#"fill="black""#);
    canvas.x_axis(&x);
    canvas.y_axis(&y);
    canvas.finish(on_side(words.figure, side), &of_side(words.heading, side))
}
