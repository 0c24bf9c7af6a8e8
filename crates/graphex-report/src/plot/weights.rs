//! Intervals of the weights of a list of nodes.

use super::{
    axis::Axis,
    canvas::{Canvas, Figure, Key},
    markup::{escape, italic},
    style::Style,
};

/// The widest label, in pixels.
const MAX_LABEL: f64 = 130.0;

#[derive(Debug)]
pub(crate) struct NodeIntervals<'a> {
    pub label: String,
    pub degree: u32,
    /// Under each model, the 2.5%, 50% and 97.5% quantiles of ln w.
    pub ln_quantiles: Vec<(&'a Style, [f64; 3])>,
}

/// A generous guess at the width of 10-pixel text, since the font is the reader's.
fn width(text: impl IntoIterator<Item = char>) -> f64 {
    let of_char = |c: char| match c {
        _ if c.is_control() => 28.0,
        _ if c.len_utf8() > 2 || "MWmw@%".contains(c) => 10.0,
        _ if c.is_uppercase() => 7.2,
        _ => 5.7,
    };
    text.into_iter().map(of_char).sum()
}

fn shorten(label: &str) -> String {
    let mut used = 0.0;
    let fits = |&c: &char| {
        used += width([c]);
        used <= MAX_LABEL
    };
    let kept: String = label.chars().take_while(fits).collect();
    if kept.len() < label.len() { kept + "…" } else { kept }
}

/// The axis is of ln w where w spans more than a figure can show, or more than an `f64` can hold.
pub(crate) fn intervals(nodes: &[NodeIntervals<'_>], name: &str, description: &str) -> Figure {
    let models: Vec<_> =
        nodes.iter().take(1).flat_map(|node| &node.ln_quantiles).map(|q| q.0).collect();
    let all = || nodes.iter().flat_map(|node| &node.ln_quantiles).flat_map(|q| q.1);
    let shows_w = all().all(|ln| ln.abs() < 25.0);
    let axis = if shows_w {
        Axis::fitting(format!("weight {}", italic("w")), all().map(f64::exp))
    } else {
        Axis::linear(format!("ln {}", italic("w")), all())
    };
    let pitch = (4.0 + 5.0 * models.len() as f64).max(12.0);
    let widths = nodes.iter().map(|node| width(shorten(&node.label).chars()));
    let label_end = 4.0 + widths.fold(28.0, f64::max).ceil();
    let degree_end = label_end + 48.0;
    let mut canvas =
        Canvas::new([420.0, 78.0 + pitch * nodes.len() as f64], degree_end + 10.0, 26.0);
    if models.len() > 1 {
        let entry =
            |Style { colour, dash, title, .. }: &Style| (Key::Line { colour, dash }, title.clone());
        canvas.legend_above(canvas.left, &models.iter().copied().map(entry).collect::<Vec<_>>());
    }
    canvas.text([label_end, canvas.top - 12.0], r#"text-anchor="end""#, "node");
    canvas.text([degree_end, canvas.top - 12.0], r#"text-anchor="end""#, "degree");
    for (k, node) in nodes.iter().enumerate() {
        let y = canvas.top + pitch * (k as f64 + 0.5);
        canvas.line([[canvas.left, y], [canvas.right, y]], "#e8e8e8", r#"stroke-width="0.6""#);
        let label =
            format!("<title>{}</title>{}", escape(&node.label), escape(&shorten(&node.label)));
        canvas.text([label_end, y + 3.5], r#"text-anchor="end" font-size="10""#, &label);
        canvas.text(
            [degree_end, y + 3.5],
            r#"text-anchor="end" font-size="10""#,
            &node.degree.to_string(),
        );
        for (m, &(model, quantiles)) in node.ln_quantiles.iter().enumerate() {
            let y = y + 5.0 * (m as f64 - 0.5 * (models.len() - 1) as f64);
            let [lower, median, upper] = quantiles
                .map(|ln| [canvas.x(axis.fraction(if shows_w { ln.exp() } else { ln })), y]);
            let &Style { colour, dash, .. } = model;
            let dash = if models.len() > 1 { dash } else { "none" };
            canvas.line(
                [lower, upper],
                colour,
                &format!(r#"stroke-width="1.4" stroke-dasharray="{dash}""#),
            );
            canvas.dots([median], 2.2, &format!(r#"fill="{colour}""#));
        }
    }
    canvas.x_axis(&axis);
    canvas.finish(name.into(), description)
}
