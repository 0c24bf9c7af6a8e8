//! Each model's posterior intensity, on log axes.

use super::{
    axis::Axis,
    canvas::{Canvas, Figure},
    markup::italic,
    style::{Style, shade},
};
use crate::{
    summary::IntensityPoint,
    words::{Words, of_side, on_side},
};

/// With fewer atoms than this per unit of ln w, data seldom hold even one.
const FLOOR: f64 = 0.01;

/// `observed` are points on the same axes.
pub(crate) fn bands(
    models: &[(&Style, Vec<IntensityPoint>)],
    observed: &[[f64; 2]],
    words: &Words,
    side: Option<u8>,
) -> Figure {
    let points = || models.iter().flat_map(|(_, points)| points);
    let (w, rho) = (italic("w"), italic("ρ"));
    let x = Axis::log(
        of_side(&format!("weight {w} as an expected {}", words.count), side),
        points().map(|point| point.degree),
    );
    let heights = points()
        .flat_map(|point| [point.lower, point.upper])
        .chain(observed.iter().map(|point| point[1]));
    let y = Axis::log(
        format!("{w} {rho}({w}), atoms per unit of ln {w}"),
        heights.map(|height| height.max(FLOOR)),
    );
    let mut canvas = Canvas::new([460.0, 350.0], 66.0, 28.0);
    canvas.legend_of_bands(models.iter().map(|model| model.0));
    for (style, points) in models {
        let rows: Vec<_> = points
            .iter()
            .map(|point| [point.degree, point.lower, point.median, point.upper])
            .collect();
        canvas.band([&x, &y], &rows, style, shade(models.len()));
    }
    let dots: Vec<_> = observed.iter().map(|&point| canvas.place([&x, &y], point)).collect();
    canvas.dots(dots, 2.2, r#"fill="black""#);
    canvas.x_axis(&x);
    canvas.y_axis(&y);
    canvas.finish(on_side("intensity", side), &of_side("Posterior intensity", side))
}
