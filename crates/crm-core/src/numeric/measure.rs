use super::integrand::{PartIntegrand, Query};
use crate::{
    Error, Intensity,
    log_scale::ln_sum_exp,
    numeric::{Interpolant, Part, cache::recall},
    traits::parts_of,
    validate::positive,
};
use crm_numerics::quadrature::Quadrature;
use rand::{Rng, RngExt};

impl Interpolant<'static> {
    /// Scans an intensity, which must give the same values every time, and interpolates it.
    ///
    /// # Errors
    /// A landmark is not valid, or as [`from_ln_intensity`](crate::from_ln_intensity).
    pub fn new<C: Intensity>(intensity: &C) -> Result<Self, Error> {
        let chart = Part::unknown(intensity).survey(true)?;
        // ψ(1) is positive and finite just if this is a Lévy intensity.
        let psi = match chart.psi(1.0.into()) {
            Some(psi) => psi.re,
            None => {
                Measure { parts: vec![(Part::unknown(intensity), chart.view())] }.psi_at_ln(0.0)?
            }
        };
        positive("ψ(1)", psi).map(|_| chart)
    }
}

/// An intensity made ready for numerical work: its parts, each with its chart.
pub(crate) struct Measure<'a> {
    parts: Vec<(Part<'a>, Interpolant<'a>)>,
}

impl<'a> Measure<'a> {
    /// For a few integrals.
    pub(crate) fn of<C: Intensity>(crm: &'a C) -> Result<Self, Error> {
        Self::new(parts_of(crm), false)
    }

    /// The same for the `self` of a default method, whose chart may have been kept.
    pub(super) fn of_self<C: Intensity + ?Sized>(crm: &'a &C) -> Result<Self, Error> {
        Self::new(Self::recalled(crm)?, false)
    }

    /// For many, which repay a full chart even of an intensity that needs no search.
    pub(super) fn for_batch<C: Intensity + ?Sized>(crm: &'a &C) -> Result<Self, Error> {
        Self::new(Self::recalled(crm)?, true)
    }

    fn recalled<C: Intensity + ?Sized>(crm: &'a &C) -> Result<Vec<Part<'a>>, Error> {
        let mut parts = crm.numerical_parts();
        if parts.is_empty() {
            let chart = recall(*crm, C::ln_rho_at_lns, || Part::unknown(crm).survey(true))?;
            parts.push(Part::unknown(crm).with_interpolant(chart));
        }
        Ok(parts)
    }

    fn new(parts: Vec<Part<'a>>, in_full: bool) -> Result<Self, Error> {
        let charted = |mut part: Part<'a>| {
            let chart = part.chart.take().map_or_else(|| part.survey(in_full), Ok)?;
            Ok((part, chart))
        };
        Ok(Self { parts: parts.into_iter().map(charted).collect::<Result<_, Error>>()? })
    }

    /// The chart of the whole, if it has one.
    pub(crate) fn chart(&self) -> Option<&Interpolant<'a>> {
        match &self.parts[..] {
            [(part, chart)] if part.is_plain() && !chart.pieces.is_empty() => Some(chart),
            _ => None,
        }
    }

    /// Each part with its chart.
    pub(crate) fn parts(&self) -> &[(Part<'a>, Interpolant<'a>)] {
        &self.parts
    }

    pub(crate) fn tabulate<'b>(&'b self, query: Query<'b>) -> Result<Tables<'b>, Error> {
        let tables =
            self.parts.iter().map(|(part, chart)| PartIntegrand::tabulate(part, chart, &query));
        Ok(Tables(tables.collect::<Result<_, _>>()?))
    }

    /// The logarithm of an integral; +∞ if it diverges.
    pub(crate) fn ln_integral(&self, query: Query) -> Result<f64, Error> {
        match self.tabulate(query) {
            Err(Error::Diverges { .. }) => Ok(f64::INFINITY),
            tables => Ok(tables?.ln_total()),
        }
    }
}

/// An integrand, as a table for each part.
pub(crate) struct Tables<'a>(Vec<Quadrature<PartIntegrand<'a>>>);

impl Tables<'_> {
    /// The logarithm of the integral.
    pub(crate) fn ln_total(&self) -> f64 {
        ln_sum_exp(self.0.iter().map(Quadrature::ln_total))
    }

    fn shares(&self) -> impl Iterator<Item = f64> {
        let ln_total = self.ln_total();
        self.0.iter().map(move |table| (table.ln_total() - ln_total).exp())
    }

    /// The nodes ln w with their probabilities under the normalised integrand.
    pub(super) fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        let parts = self.0.iter().zip(self.shares());
        parts.flat_map(|(table, share)| table.terms().map(move |(x, term)| (x, share * term)))
    }

    /// Independent draws of ln w from the normalised integrand.
    pub(crate) fn draw<R: Rng + ?Sized>(
        &self,
        count: usize,
        rng: &mut R,
    ) -> Result<Vec<f64>, Error> {
        let mut out = vec![0.0; count];
        if let [table] = &self.0[..] {
            table.fill(rng, &mut out).map_err(Error::from_numerics)?;
            return Ok(out);
        }
        let shares: Vec<_> = self.shares().collect();
        let mut slots = vec![Vec::new(); shares.len()];
        for slot in 0..count {
            let mut left: f64 = rng.random();
            let chosen = shares.iter().position(|share| {
                left -= share;
                left < 0.0
            });
            slots[chosen.or_else(|| shares.iter().position(|&share| share > 0.0)).unwrap_or(0)]
                .push(slot);
        }
        for (table, slots) in self.0.iter().zip(slots) {
            let mut drawn = vec![0.0; slots.len()];
            table.fill(rng, &mut drawn).map_err(Error::from_numerics)?;
            slots.into_iter().zip(drawn).for_each(|(slot, ln_weight)| out[slot] = ln_weight);
        }
        Ok(out)
    }
}
