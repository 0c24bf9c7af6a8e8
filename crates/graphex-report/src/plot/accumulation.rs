//! The number of species against the size of the sample.

use super::{
    axis::Axis,
    canvas::{Canvas, Figure},
    style::{Style, shade},
};
use crate::summary::AccumulationPoint;

/// The points up to the size `sample` are observed. `sizes` is what a size counts, such as "items".
pub(crate) fn curve(
    points: &[AccumulationPoint],
    sample: u64,
    sizes: &str,
    style: &Style,
) -> Figure {
    let largest =
        |value: fn(&AccumulationPoint) -> f64| 1.04 * points.iter().map(value).fold(1.0, f64::max);
    let x = Axis::up_to(sizes.into(), largest(|point| point.items as f64));
    let y = Axis::up_to("species".into(), largest(|point| point.upper));
    let mut canvas = Canvas::new([460.0, 350.0], 72.0, 28.0);
    canvas.legend_of_bands([style].into_iter());
    let row =
        |point: &AccumulationPoint| [point.items as f64, point.lower, point.median, point.upper];
    let predicted: Vec<_> = points.iter().filter(|point| point.items >= sample).map(row).collect();
    canvas.band([&x, &y], &predicted, style, shade(1));
    let observed = points
        .iter()
        .filter(|point| point.items <= sample)
        .map(|point| [point.items as f64, point.median]);
    let observed: Vec<_> =
        [[0.0; 2]].into_iter().chain(observed).map(|point| canvas.place([&x, &y], point)).collect();
    canvas.line(observed.iter().copied(), "black", r#"stroke-width="1.5""#);
    canvas.dots(observed.last().copied(), 2.8, r#"fill="black""#);
    canvas.x_axis(&x);
    canvas.y_axis(&y);
    canvas.finish("accumulation".into(), "Species accumulation curve")
}
