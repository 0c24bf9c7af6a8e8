use super::query::{PartIntegrand, Query};
use crate::{
    Error, Intensity,
    log_scale::ln_sum_exp,
    numeric::{Interpolant, Part, cache::cached_or_scan},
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
        let interpolant = Part::unknown(intensity).scan(true)?;
        // ψ(1) is positive and finite just if this is a Lévy intensity.
        let psi = match interpolant.psi(1.0.into()) {
            Some(psi) => psi.re,
            None => Measure { parts: vec![(Part::unknown(intensity), interpolant.view())] }
                .psi_at_ln(0.0)?,
        };
        positive("ψ(1)", psi).map(|_| interpolant)
    }
}

/// An intensity made ready for numerical work: its parts, each with its interpolant.
pub(crate) struct Measure<'a> {
    parts: Vec<(Part<'a>, Interpolant<'a>)>,
}

impl<'a> Measure<'a> {
    /// For a few integrals. A smooth part gets only an outline, and no polynomials.
    pub(crate) fn of<C: Intensity>(crm: &'a C) -> Result<Self, Error> {
        Self::new(parts_of(crm), false)
    }

    /// The same for the `self` of a default method, whose interpolant may have been kept.
    pub(super) fn of_self<C: Intensity + ?Sized>(crm: &'a &C) -> Result<Self, Error> {
        Self::new(Self::cached_parts(crm)?, false)
    }

    /// For many integrals, which repay the polynomials even of a part that is known to be smooth.
    pub(super) fn for_batch<C: Intensity + ?Sized>(crm: &'a &C) -> Result<Self, Error> {
        Self::new(Self::cached_parts(crm)?, true)
    }

    fn cached_parts<C: Intensity + ?Sized>(crm: &'a &C) -> Result<Vec<Part<'a>>, Error> {
        let mut parts = crm.numerical_parts();
        if parts.is_empty() {
            let interpolant =
                cached_or_scan(*crm, C::ln_rho_at_lns, || Part::unknown(crm).scan(true))?;
            parts.push(Part::unknown(crm).with_interpolant(interpolant));
        }
        Ok(parts)
    }

    fn new(parts: Vec<Part<'a>>, in_full: bool) -> Result<Self, Error> {
        let interpolated = |mut part: Part<'a>| {
            let interpolant = part.interpolant.take().map_or_else(|| part.scan(in_full), Ok)?;
            Ok((part, interpolant))
        };
        Ok(Self { parts: parts.into_iter().map(interpolated).collect::<Result<_, Error>>()? })
    }

    /// The interpolant of the whole, if it has one.
    pub(crate) fn interpolant(&self) -> Option<&Interpolant<'a>> {
        match &self.parts[..] {
            [(part, interpolant)] if part.is_plain() && !interpolant.pieces.is_empty() => {
                Some(interpolant)
            }
            _ => None,
        }
    }

    /// Each part with its interpolant.
    pub(crate) fn parts(&self) -> &[(Part<'a>, Interpolant<'a>)] {
        &self.parts
    }

    pub(crate) fn integrate<'b>(&'b self, query: Query<'b>) -> Result<Integral<'b>, Error> {
        let integral = self
            .parts
            .iter()
            .map(|(part, interpolant)| PartIntegrand::integrate(part, interpolant, &query));
        Ok(Integral(integral.collect::<Result<_, _>>()?))
    }

    /// The logarithm of an integral; +∞ if it diverges.
    pub(crate) fn ln_integral(&self, query: Query) -> Result<f64, Error> {
        match self.integrate(query) {
            Err(Error::Diverges { .. }) => Ok(f64::INFINITY),
            integral => Ok(integral?.ln_total()),
        }
    }
}

/// The integral of a [`Query`], as a quadrature of each part.
pub(crate) struct Integral<'a>(Vec<Quadrature<PartIntegrand<'a>>>);

impl Integral<'_> {
    /// The logarithm of the integral.
    pub(crate) fn ln_total(&self) -> f64 {
        ln_sum_exp(self.0.iter().map(Quadrature::ln_total))
    }

    fn shares(&self) -> impl Iterator<Item = f64> {
        let ln_total = self.ln_total();
        self.0.iter().map(move |quadrature| (quadrature.ln_total() - ln_total).exp())
    }

    /// The nodes ln w with their probabilities under the normalised integrand.
    pub(super) fn terms(&self) -> impl Iterator<Item = (f64, f64)> {
        let parts = self.0.iter().zip(self.shares());
        parts.flat_map(|(quadrature, share)| {
            quadrature.terms().map(move |(x, term)| (x, share * term))
        })
    }

    /// The same on nodes that also resolve e^{−iyw} for |y| ≤ `frequency`, of which each part may
    /// have `max_nodes`.
    pub(crate) fn terms_for_frequency(
        &self,
        frequency: f64,
        max_nodes: usize,
    ) -> Result<Vec<(f64, f64)>, Error> {
        let mut all = Vec::new();
        for (part, share) in self.0.iter().zip(self.shares()).filter(|part| part.1 > 1e-15) {
            let terms = part.terms_for_phase(|x| frequency * x.exp(), max_nodes);
            all.extend(
                terms.map_err(Error::from_numerics)?.iter().map(|&(x, term)| (x, share * term)),
            );
        }
        Ok(all)
    }

    /// Independent draws of ln w from the normalised integrand.
    pub(crate) fn draw<R: Rng + ?Sized>(
        &self,
        count: usize,
        rng: &mut R,
    ) -> Result<Vec<f64>, Error> {
        let mut out = vec![0.0; count];
        if let [quadrature] = &self.0[..] {
            quadrature.fill(rng, &mut out).map_err(Error::from_numerics)?;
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
        for (quadrature, slots) in self.0.iter().zip(slots) {
            let mut drawn = vec![0.0; slots.len()];
            quadrature.fill(rng, &mut drawn).map_err(Error::from_numerics)?;
            slots.into_iter().zip(drawn).for_each(|(slot, ln_weight)| out[slot] = ln_weight);
        }
        Ok(out)
    }
}
