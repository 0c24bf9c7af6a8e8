//! The observed degree distribution over each model's predictive band.

use super::{
    axis::Axis,
    canvas::{Canvas, Figure, Key},
    style::{Style, shade},
};
use crate::summary::{DegreeRange, Interval};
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
pub(crate) fn distribution(observed: &Degrees, bands: &[(&Style, &[DegreeRange])]) -> Figure {
    let bands: Vec<_> = bands.iter().map(|&(model, ranges)| (model, visible(ranges))).collect();
    let mut points: Vec<_> = match bands.first() {
        Some((_, ranges)) => {
            ranges.iter().map(|range| [middle(range), range.share.observed]).collect()
        }
        None => observed.counts().iter().map(|&(d, _)| [d as f64, observed.share(d, d)]).collect(),
    };
    points.retain(|&[_, share]| share > 0.0);
    let ranges = || bands.iter().flat_map(|(_, ranges)| *ranges);
    let x = Axis::log("degree".into(), points.iter().map(|p| p[0]).chain(ranges().map(middle)));
    let predicted = ranges().flat_map(|range| [range.share.median, range.share.upper]);
    let y = Axis::log(
        "share of nodes per degree".into(),
        points.iter().flat_map(|p| [p[1], 0.5 * p[1]]).chain(predicted),
    );

    let mut canvas = Canvas::new([460.0, 350.0], 66.0, 28.0);
    let place = |canvas: &Canvas, [degree, share]: [f64; 2]| {
        [canvas.x(x.fraction(degree)), canvas.y(y.fraction(share))]
    };
    let mut legend = vec![(Key::Dot, "observed".to_owned())];
    legend.extend(bands.iter().map(|(Style { colour, dash, title, .. }, _)| {
        (Key::Band { colour, dash }, format!("{title}, 95% band"))
    }));
    canvas.legend_above(canvas.left, &legend);
    for &(model, ranges) in &bands {
        let curve = |part: fn(&Interval) -> f64| -> Vec<_> {
            ranges.iter().map(|range| place(&canvas, [middle(range), part(&range.share)])).collect()
        };
        let (lower, median, upper) = (curve(|s| s.lower), curve(|s| s.median), curve(|s| s.upper));
        let &Style { colour, dash, .. } = model;
        canvas.area(upper.into_iter().chain(lower.into_iter().rev()), colour, shade(bands.len()));
        // A median of 0 has no place on a log axis.
        let floor = canvas.bottom;
        for stretch in median.split(|point| point[1] >= floor) {
            canvas.line(
                stretch.iter().copied(),
                colour,
                &format!(r#"stroke-width="1.5" stroke-dasharray="{dash}""#),
            );
        }
    }
    let points: Vec<_> = points.into_iter().map(|point| place(&canvas, point)).collect();
    canvas.dots(points, 2.8, r#"fill="black""#);
    canvas.x_axis(&x);
    canvas.y_axis(&y);
    canvas.finish("degrees".into(), "Degree distribution")
}
