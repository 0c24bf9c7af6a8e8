use crate::{
    Error,
    log_scale::ln_add_exp,
    numeric::{Interpolant, Part, interpolant::Outline},
};
use crm_numerics::quadrature::{Integrand, LnFunction, Oscillation, Quadrature, REACH, WHOLE_LINE};

const NOISY: Error = Error::NotConverged {
    what: "an integral of the intensity, whose formula seems to lose digits to rounding (write ln(1 − e^{−w}) with `ln_hit_chance` or expm1, and ln(1 + w) with `softplus` or log1p),",
};

/// A log density of atoms that gives none, at any rate that an `f64` holds.
const NO_ATOMS: f64 = -800.0;

/// The integral of f(w) e^{−tilt·w} ρ(w) over a range of ln w.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    /// ln f, as a function of ln w.
    pub ln_f: &'a dyn Fn(f64) -> f64,
    pub tilt: f64,
    pub range: [f64; 2],
    /// An ln w to search for the integrand's peak from.
    pub hint: f64,
    /// The relative rounding error of f.
    pub noise: f64,
    /// A log integrand below this is of no account, even if it is all that there is.
    pub floor: f64,
    /// A further factor that the panels must resolve.
    pub oscillation: Option<Oscillation<'a>>,
    /// Whether to take ρ from its polynomials where it has them, which spares a formula whose calls are
    /// slow. It is only for counts of atoms, since it drops a density that gives none.
    pub interpolates: bool,
}

impl<'a> Query<'a> {
    pub(crate) fn of(ln_f: &'a dyn Fn(f64) -> f64) -> Self {
        Self {
            ln_f,
            tilt: 0.0,
            range: WHOLE_LINE,
            hint: 0.0,
            noise: 0.0,
            floor: -600.0,
            oscillation: None,
            interpolates: false,
        }
    }

    /// The number of atoms in a range.
    pub(crate) fn count(tilt: f64, range: [f64; 2]) -> Self {
        // A range that ends far out has lost digits already.
        let noise = range.iter().filter(|end| end.is_finite()).map(|end| 1e-15 * end.abs()).sum();
        Self { tilt, range, hint: -tilt.ln_1p(), noise, ..Self::of(&|_| 0.0) }
    }
}

/// A query of one part, on the part's own scale, with a singular end moved to infinity and a power
/// law continued past a cliff.
pub(crate) struct PartIntegrand<'a> {
    part: &'a Part<'a>,
    outline: &'a Outline,
    ln_f: &'a dyn Fn(f64) -> f64,
    ln_tilt: f64,
    /// If there is one, it answers in place of the formula where it can.
    interpolant: Option<&'a Interpolant<'a>>,
    /// Where the formula itself is used.
    trusted: [f64; 2],
}

/// Where a [`PartIntegrand`] lies, on its own coordinate.
pub(super) struct Extent {
    pub range: [f64; 2],
    /// In increasing order, and within the range.
    pub breakpoints: Vec<f64>,
    pub hint: f64,
}

impl Extent {
    /// The two breakpoints or ends that enclose what lies just below y.
    pub(super) fn around(&self, y: f64) -> [f64; 2] {
        let above = self.breakpoints.partition_point(|&point| point < y);
        let point = |place: usize, end: f64| self.breakpoints.get(place).copied().unwrap_or(end);
        [point(above.wrapping_sub(1), self.range[0]), point(above, self.range[1])]
    }
}

/// The x of each cliff past which no power law can be continued.
fn unknown_past(outline: &Outline) -> [Option<f64>; 2] {
    outline.cliffs.map(|cliff| cliff.filter(|cliff| cliff.line.is_none()).map(|cliff| cliff.ln_w))
}

impl<'a> PartIntegrand<'a> {
    pub(super) fn new(
        part: &'a Part,
        interpolant: &'a Interpolant,
        query: &Query<'a>,
    ) -> Result<(Self, Extent), Error> {
        let outline = &interpolant.outline;
        let (ln_tilt, mut trusted) = (ln_add_exp(part.ln_tilt, query.tilt.ln()), outline.trusted());
        trusted[1] = outline.law.map_or(trusted[1], |law| law.x(law.last).max(trusted[0]));
        let y = |x: f64| outline.law.map_or(x, |law| law.y(x));
        let wanted = query.range.map(|end| end - part.ln_scale);
        let unknown = unknown_past(outline);
        let known = [0, 1].map(|side| unknown[side].unwrap_or(outline.support[side]));
        let range = [wanted[0].max(known[0]), wanted[1].min(known[1])];
        let mut breakpoints = Vec::with_capacity(3 * interpolant.pieces.len() + 1);
        if interpolant.pieces.is_empty() {
            breakpoints.extend(part.landmarks()?.ln_points);
        }
        for piece in interpolant.pieces.iter() {
            let [low, high] = piece.ends();
            breakpoints.extend(
                [low, high].into_iter().chain(
                    Some(piece.mode).filter(|x| (x - low).min(high - x) > 1e-3 * (high - low)),
                ),
            );
        }
        let range = range.map(|end| y(end).clamp(-REACH, REACH));
        let breakpoints = breakpoints.into_iter().map(y).chain(outline.law.map(|law| law.last));
        let mut breakpoints: Vec<_> =
            breakpoints.filter(|&y| range[0] < y && y < range[1]).collect();
        breakpoints.sort_unstable_by(f64::total_cmp);
        let hint = y((query.hint - part.ln_scale).min(outline.support[1] - 0.5));
        Ok((
            Self {
                part,
                outline,
                ln_f: query.ln_f,
                ln_tilt,
                interpolant: query.interpolates.then_some(interpolant),
                trusted,
            },
            Extent { range, breakpoints, hint },
        ))
    }

    pub(super) fn integrate(
        part: &'a Part,
        interpolant: &'a Interpolant,
        query: &Query<'a>,
    ) -> Result<Quadrature<Self>, Error> {
        let (integrand, Extent { range, breakpoints, hint }) = Self::new(part, interpolant, query)?;
        let (outline, wanted) = (&interpolant.outline, query.range.map(|end| end - part.ln_scale));
        let (y, unknown) = (|x: f64| outline.law.map_or(x, |law| law.y(x)), unknown_past(outline));
        let integrand = Integrand::new(integrand, range, hint)
            .with_noise(query.noise)
            .with_breakpoints(breakpoints);
        let quadrature = match Quadrature::with_oscillation(integrand, query.oscillation) {
            Err(crm_numerics::Error::Inaccurate) if outline.is_noisy => Err(NOISY),
            result => result.map_err(Error::from_numerics),
        }?;
        let height_at = |x: f64| quadrature.integrand().ln_at(y(x)).map_err(Error::from_numerics);
        if let Some(edge) = interpolant.rounding_edge().filter(|&edge| wanted[0] < edge) {
            let height = height_at(edge + 1e-9)?;
            if height > query.floor && height > quadrature.ln_total() - 18.0 {
                return Err(NOISY);
            }
        }
        for (side, sign) in [(0, -1.0), (1, 1.0)] {
            if let Some(edge) = unknown[side].filter(|edge| sign * (wanted[side] - edge) > 0.0) {
                let height = height_at(edge)?;
                if height <= query.floor {
                    continue;
                }
                let inside = height_at(0.9 * edge)?;
                let is_rising = sign * edge > 30.0 && inside.is_finite() && height > inside;
                if is_rising || height + edge.abs().ln_1p() > quadrature.ln_total() - 23.0 {
                    return Err(Error::Cliff { ln_w: edge });
                }
            }
        }
        Ok(quadrature)
    }

    fn own_x(&self, y: f64) -> f64 {
        self.outline.law.map_or(y, |law| law.x(y))
    }
}

impl LnFunction for PartIntegrand<'_> {
    fn ln_values(&self, ys: &[f64], out: &mut [f64]) {
        let [low, high] = self.trusted;
        let xs: Vec<_> = ys.iter().map(|&y| self.own_x(y).max(low).min(high)).collect();
        out.fill(f64::NAN);
        match self.interpolant {
            Some(interpolant) => {
                interpolant.ln_rho_or(self.part.base, NO_ATOMS - self.part.ln_rate, &xs, out)
            }
            None => self.part.base.ln_rho_at_lns(&xs, out),
        }
        for ((value, &y), used) in out.iter_mut().zip(ys).zip(xs) {
            let x = self.own_x(y);
            let cliff = self.outline.cliffs[usize::from(x > used)].filter(|_| x != used);
            let g = cliff.and_then(|cliff| cliff.line).map_or(*value + used, |line| line.at(x));
            let ln_density = self.outline.law.map_or(g, |law| law.ln_density(y, g));
            let ln_w = x + self.part.ln_scale;
            *value = match (ln_w + self.ln_tilt).exp() {
                decay if decay == f64::INFINITY || ln_density == f64::NEG_INFINITY => {
                    f64::NEG_INFINITY
                }
                decay => ln_density + (self.ln_f)(ln_w) - decay + self.part.ln_rate,
            };
        }
    }

    fn x(&self, y: f64) -> f64 {
        self.own_x(y) + self.part.ln_scale
    }
}
