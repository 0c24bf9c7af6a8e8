//! One panel: its frame, axes, legend and marks.

use super::{
    axis::Axis,
    markup::{escape, power_of_ten},
    style::Style,
    ticks::Ticks,
};

/// One figure of a report.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Figure {
    /// Its name, which with `.svg` is also its file's.
    pub name: String,
    /// An SVG document that stands alone.
    pub svg: String,
}

const INK: &str = "#222222";
/// The height of a row of a legend.
const ROW: f64 = 17.0;

/// A legend's sample of a mark.
#[derive(Debug, Clone, Copy)]
pub(super) enum Key {
    Line { colour: &'static str, dash: &'static str },
    Band { colour: &'static str, dash: &'static str },
    Dot,
}

#[derive(Debug)]
pub(super) struct Canvas {
    size: [f64; 2],
    /// The edges of the plotting area.
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    body: String,
}

impl Canvas {
    pub(super) fn new(size @ [width, height]: [f64; 2], left: f64, top: f64) -> Self {
        Self { size, left, right: width - 16.0, top, bottom: height - 48.0, body: String::new() }
    }

    pub(super) fn x(&self, fraction: f64) -> f64 {
        self.left + fraction * (self.right - self.left)
    }

    pub(super) fn y(&self, fraction: f64) -> f64 {
        self.bottom + fraction * (self.top - self.bottom)
    }

    pub(super) fn push(&mut self, element: impl AsRef<str>) {
        self.body += element.as_ref();
    }

    /// `markup` must be escaped already.
    pub(super) fn text(&mut self, [x, y]: [f64; 2], attributes: &str, markup: &str) {
        self.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{markup}</text>"#));
    }

    pub(super) fn line(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        colour: &str,
        attributes: &str,
    ) {
        self.push(format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" {attributes}/>"#,
            list(points)
        ));
    }

    pub(super) fn area(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        colour: &str,
        opacity: f64,
    ) {
        self.push(format!(
            r#"<polygon points="{}" fill="{colour}" fill-opacity="{opacity}"/>"#,
            list(points)
        ));
    }

    pub(super) fn dots(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        radius: f64,
        attributes: &str,
    ) {
        let dot = |[x, y]: [f64; 2]| format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#);
        self.push(format!(
            "<g {attributes}>{}</g>",
            points.into_iter().map(dot).collect::<String>()
        ));
    }

    pub(super) fn place(&self, [x, y]: [&Axis; 2], point: [f64; 2]) -> [f64; 2] {
        [self.x(x.fraction(point[0])), self.y(y.fraction(point[1]))]
    }

    /// A median over its band. Each row is a place along x, and the lower end, median and upper end there.
    pub(super) fn band(
        &mut self,
        axes: [&Axis; 2],
        rows: &[[f64; 4]],
        style: &Style,
        opacity: f64,
    ) {
        let [lower, median, upper]: [Vec<_>; 3] =
            [1, 2, 3].map(|k| rows.iter().map(|row| self.place(axes, [row[0], row[k]])).collect());
        self.area(upper.into_iter().chain(lower.into_iter().rev()), style.colour, opacity);
        // A median below the axis, as 0 is on a log axis, has no place.
        let (floor, stroke) =
            (self.bottom, format!(r#"stroke-width="1.5" stroke-dasharray="{}""#, style.dash));
        for stretch in median.split(|point| point[1] >= floor).filter(|stretch| !stretch.is_empty())
        {
            self.line(stretch.iter().copied(), style.colour, &stroke);
        }
    }

    pub(super) fn x_axis(&mut self, axis: &Axis) {
        let Self { left, right, bottom, .. } = *self;
        let ticks = axis.ticks((right - left) / 62.0);
        let at = |coordinate| left + axis.fraction_of_coordinate(coordinate) * (right - left);
        self.rule(format!("M{left} {bottom}H{right}"), &ticks, |c, length| {
            format!("M{:.1} {bottom}v{length}", at(c))
        });
        for (coordinate, label) in &ticks.labelled {
            self.text([at(*coordinate), bottom + 20.0], r#"text-anchor="middle""#, label);
        }
        let place = [0.5 * (left + right), bottom + 40.0];
        self.text(place, r#"text-anchor="middle" font-size="14""#, &title(axis, &ticks));
    }

    pub(super) fn y_axis(&mut self, axis: &Axis) {
        let Self { left, top, bottom, .. } = *self;
        let ticks = axis.ticks((bottom - top) / 38.0);
        let at = |coordinate| bottom + axis.fraction_of_coordinate(coordinate) * (top - bottom);
        self.rule(format!("M{left} {top}V{bottom}"), &ticks, |c, length| {
            format!("M{left} {:.1}h-{length}", at(c))
        });
        for (coordinate, label) in &ticks.labelled {
            self.text([left - 8.0, at(*coordinate) + 4.0], r#"text-anchor="end""#, label);
        }
        let attributes = r#"transform="rotate(-90)" text-anchor="middle" font-size="14""#;
        self.text([-0.5 * (top + bottom), 15.0], attributes, &title(axis, &ticks));
    }

    fn rule(&mut self, mut path: String, ticks: &Ticks, mark: impl Fn(f64, f64) -> String) {
        path.extend(ticks.labelled.iter().map(|&(coordinate, _)| mark(coordinate, 5.0)));
        path.extend(ticks.minor.iter().map(|&coordinate| mark(coordinate, 2.5)));
        self.push(format!(r#"<path d="{path}" fill="none" stroke="{INK}" stroke-width="0.8"/>"#));
    }

    /// One entry of a legend, with its sample starting at this point.
    pub(super) fn key(&mut self, [x, y]: [f64; 2], key: Key, label: &str) {
        if let Key::Band { colour, .. } = key {
            self.area(
                [[x, y - 6.0], [x + 18.0, y - 6.0], [x + 18.0, y + 6.0], [x, y + 6.0]],
                colour,
                0.25,
            );
        }
        match key {
            Key::Line { colour, dash } | Key::Band { colour, dash } => {
                self.line(
                    [[x, y], [x + 18.0, y]],
                    colour,
                    &format!(r#"stroke-width="1.8" stroke-dasharray="{dash}""#),
                );
            }
            Key::Dot => self.dots([[x + 9.0, y]], 2.8, r#"fill="black""#),
        }
        self.text([x + 22.0, y + 4.0], "", &escape(label));
    }

    /// A legend above the plotting area, which moves down if the entries need more than one row.
    /// So it comes before any mark.
    pub(super) fn legend_above(&mut self, start: f64, entries: &[(Key, String)]) {
        let [mut x, mut y] = [start, 10.0];
        for (key, label) in entries {
            let width = 22.0 + 6.8 * label.chars().count() as f64;
            if x > start && x + width > self.size[0] {
                [x, y] = [start, y + ROW];
                for edge in [&mut self.top, &mut self.bottom, &mut self.size[1]] {
                    *edge += ROW;
                }
            }
            self.key([x, y], *key, label);
            x += width + 10.0;
        }
    }

    /// The legend of observed points over these models' bands.
    pub(super) fn legend_of_bands<'a>(&mut self, models: impl Iterator<Item = &'a Style>) {
        let entry = |Style { colour, dash, title, .. }: &Style| {
            (Key::Band { colour, dash }, format!("{title}, 95% band"))
        };
        let entries: Vec<_> =
            [(Key::Dot, "observed".into())].into_iter().chain(models.map(entry)).collect();
        self.legend_above(self.left, &entries);
    }

    pub(super) fn finish(self, name: String, description: &str) -> Figure {
        let ([width, height], description) = (self.size, escape(description));
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{INK}"><title>{description}</title><rect width="{width}" height="{height}" fill="white"/>{}</svg>"#,
            self.body
        );
        Figure { name, svg }
    }
}

fn list(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    points.into_iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

/// "c / 10⁻³" says without doubt which way the factor goes.
fn title(axis: &Axis, ticks: &Ticks) -> String {
    match ticks.unit {
        0 => axis.title.clone(),
        unit => format!("{} / {}", axis.title, power_of_ten(unit)),
    }
}
