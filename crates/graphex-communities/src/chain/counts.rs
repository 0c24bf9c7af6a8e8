//! The counts of edge ends by node and colour, and the law of one more edge's colour.
//!
//! With gₖ = 1/(2Dₖ + 1) for a colour of Dₖ edges, an edge between nodes i and j has colour k in
//! proportion to (mᵢₖ + aₖ)(mⱼₖ + aₖ) gₖ. That is a sum of three terms:
//!
//! | Term | Not zero for | Its sum over k is |
//! |---|---|---|
//! | mⱼₖ (mᵢₖ + aₖ) gₖ | The colours of j | Worked out for each edge |
//! | mᵢₖ aₖ gₖ | The colours of i | Kept up to date while i is the *focus* |
//! | aₖ² gₖ | All colours | Kept up to date |
//!
//! The focus is the end of higher degree, so an edge costs as much as its other end has colours.

use crate::state::{Colour, pairing_chance};
use smallvec::SmallVec;

/// One node's edge ends.
#[derive(Debug, Clone, Default)]
#[repr(align(64))]
pub(super) struct NodeEnds {
    pub weight: f64,
    /// How many are not background.
    pub coloured: u32,
    pub background: u32,
    /// How many have each colour, for the colours that have any.
    pub by_colour: SmallVec<[(Colour, u32); 5]>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ColourState {
    /// aₖ.
    pub concentration: f64,
    /// Dₖ.
    pub edges: u32,
    /// gₖ.
    pairing: f64,
    /// mᵢₖ of the focus.
    own: u32,
    /// Whether the focus lists this colour.
    is_listed: bool,
}

#[derive(Debug)]
pub(super) struct Counts {
    pub nodes: Vec<NodeEnds>,
    pub colours: Vec<ColourState>,
    /// ε.
    pub background: f64,
    pub background_edges: u32,
    /// D, the edges of all colours and the background.
    pub edges: u32,
    /// A = Σ aₖ.
    concentration: f64,
    /// Σ aₖ² gₖ and Σ aₖ gₖ.
    common: [f64; 2],
    focus: usize,
    /// The colours that the focus has, or has had since it became the focus.
    listed: Vec<Colour>,
    /// Σ mᵢₖ aₖ gₖ.
    own_sum: f64,
}

/// The law of the colour of one more edge from the focus to another node, or to itself.
#[derive(Debug, Clone, Copy)]
pub(super) struct ColourLaw {
    /// The running totals of the three terms, and then of the background's on their scale.
    totals: [f64; 4],
    /// The expected number of edges of the pair.
    pub rate: f64,
}

impl Counts {
    /// No edges, and equal concentrations that add up to 1.
    pub(super) fn new(nodes: usize, colours: usize) -> Self {
        let colour = ColourState { concentration: (colours as f64).recip(), ..Default::default() };
        let mut counts = Self {
            nodes: vec![NodeEnds::default(); nodes],
            colours: vec![colour; colours],
            background: 0.05,
            background_edges: 0,
            edges: 0,
            concentration: 0.0,
            common: [0.0; 2],
            focus: 0,
            listed: Vec::new(),
            own_sum: 0.0,
        };
        counts.refresh();
        counts
    }

    pub(super) fn background_colour(&self) -> Colour {
        self.colours.len() as Colour
    }

    /// A = Σ aₖ, as of the last [`refresh`](Self::refresh).
    pub(super) fn concentration(&self) -> f64 {
        self.concentration
    }

    /// Works out the running sums afresh, as is needed after the concentrations change.
    pub(super) fn refresh(&mut self) {
        (self.concentration, self.common) = (0.0, [0.0; 2]);
        for ColourState { concentration: a, edges, pairing, .. } in &mut self.colours {
            *pairing = pairing_chance(*edges);
            self.concentration += *a;
            self.common[0] += *a * *a * *pairing;
            self.common[1] += *a * *pairing;
        }
    }

    /// Brings these nodes into the cache. The loops are so short that their waits for memory overlap.
    pub(super) fn fetch(&self, nodes: &[u32]) {
        let nodes = nodes.iter().map(|&node| &self.nodes[node as usize]);
        std::hint::black_box(nodes.clone().fold(0, |bits, node| bits | node.coloured));
        let lists = nodes.map(|node| node.by_colour.first().map_or(0, |entry| entry.1));
        std::hint::black_box(lists.fold(0, |bits, count| bits | count));
    }

    /// Makes a node the focus while `work` is done.
    #[inline]
    pub(super) fn with_focus(&mut self, node: usize, work: impl FnOnce(&mut Self)) {
        (self.focus, self.own_sum) = (node, 0.0);
        for &(colour, count) in &self.nodes[node].by_colour {
            let state = &mut self.colours[usize::from(colour)];
            (state.own, state.is_listed) = (count, true);
            self.listed.push(colour);
            self.own_sum += f64::from(count) * state.concentration * state.pairing;
        }
        work(self);
        let by_colour = &mut self.nodes[node].by_colour;
        by_colour.clear();
        for colour in self.listed.drain(..) {
            let state = &mut self.colours[usize::from(colour)];
            if state.own > 0 {
                by_colour.push((colour, state.own));
            }
            (state.own, state.is_listed) = (0, false);
        }
    }

    /// Adds an edge from the focus to `other`, or removes one if `STEP` is −1.
    #[inline(always)]
    pub(super) fn change<const STEP: i32>(&mut self, other: usize, colour: Colour) {
        let step = |count: &mut u32| *count = count.wrapping_add_signed(STEP);
        step(&mut self.edges);
        let Some(state) = self.colours.get_mut(usize::from(colour)) else {
            step(&mut self.background_edges);
            step(&mut self.nodes[self.focus].background);
            return step(&mut self.nodes[other].background);
        };
        step(&mut self.nodes[self.focus].coloured);
        let (old, ends) = (*state, &mut self.nodes[other]);
        step(&mut ends.coloured);
        step(&mut state.edges);
        step(&mut state.own);
        if other == self.focus {
            step(&mut state.own);
        } else if let Some(place) = ends.by_colour.iter().position(|entry| entry.0 == colour) {
            step(&mut ends.by_colour[place].1);
            if STEP < 0 && ends.by_colour[place].1 == 0 {
                ends.by_colour.swap_remove(place);
            }
        } else {
            ends.by_colour.push((colour, 1));
        }
        if STEP > 0 && !state.is_listed {
            state.is_listed = true;
            self.listed.push(colour);
        }
        state.pairing = pairing_chance(state.edges);
        let (a, rise) = (state.concentration, state.pairing - old.pairing);
        self.common[0] += a * a * rise;
        self.common[1] += a * rise;
        self.own_sum +=
            a * (f64::from(state.own) * state.pairing - f64::from(old.own) * old.pairing);
    }

    /// The law of one more edge from the focus to `other`.
    ///
    /// The second end of a loop sees the first, so there mⱼₖ is mᵢₖ + 1, and the pair has half the rate.
    #[inline(always)]
    pub(super) fn law(&self, other: usize) -> ColourLaw {
        let (focus, ends) = (&self.nodes[self.focus], &self.nodes[other]);
        let mut totals = [0.0, self.own_sum, self.common[0], 0.0];
        let mut urns = [focus, ends].map(|node| f64::from(node.coloured) + self.concentration);
        let mut rate = focus.weight * ends.weight * (2.0 * f64::from(self.edges) + 1.0);
        if other == self.focus {
            totals[0] = self.loop_terms().map(|term| term.1).sum();
            totals[2] += self.common[1];
            urns[1] += 1.0;
        } else {
            totals[0] = self.edge_terms(ends).map(|term| term.1).sum();
            rate *= 2.0;
        }
        let scale = (1.0 - self.background).powi(2) / (urns[0] * urns[1]);
        let background = self.background.powi(2) * pairing_chance(self.background_edges);
        totals[1] += totals[0];
        totals[2] += totals[1];
        totals[3] = totals[2] + background / scale;
        ColourLaw { totals, rate: rate * (scale * totals[2] + background) }
    }

    /// The colour at the quantile `level` of a law that [`law`](Self::law) has just given.
    #[inline(always)]
    pub(super) fn draw(&self, other: usize, law: &ColourLaw, level: f64) -> Colour {
        let (point, [first, second, third, _]) = (level * law.totals[3], law.totals);
        let is_loop = other == self.focus;
        let found = if point < first && is_loop {
            find(self.loop_terms(), point)
        } else if point < first {
            find(self.edge_terms(&self.nodes[other]), point)
        } else if point < second {
            let term =
                |(k, c): (_, &ColourState)| (k, f64::from(c.own) * c.concentration * c.pairing);
            find(self.listed_colours().map(term), point - first)
        } else if point < third {
            let term = |(k, c): (_, &ColourState)| {
                (k, c.concentration * (c.concentration + f64::from(is_loop)) * c.pairing)
            };
            find((0..Colour::MAX).zip(&self.colours).map(term), point - second)
        } else {
            None
        };
        found.unwrap_or(self.background_colour())
    }

    #[inline(always)]
    fn edge_terms(&self, ends: &NodeEnds) -> impl Iterator<Item = (Colour, f64)> {
        ends.by_colour.iter().map(|&(colour, count)| {
            let state = &self.colours[usize::from(colour)];
            (
                colour,
                f64::from(count) * (f64::from(state.own) + state.concentration) * state.pairing,
            )
        })
    }

    fn loop_terms(&self) -> impl Iterator<Item = (Colour, f64)> {
        self.listed_colours().map(|(colour, state)| {
            let own = f64::from(state.own);
            (colour, own * (own + 1.0 + state.concentration) * state.pairing)
        })
    }

    fn listed_colours(&self) -> impl Iterator<Item = (Colour, &ColourState)> {
        self.listed.iter().map(|&colour| (colour, &self.colours[usize::from(colour)]))
    }
}

/// The colour at which the running total passes `point`. Only rounding can leave none.
#[inline(always)]
fn find(mut terms: impl Iterator<Item = (Colour, f64)>, mut point: f64) -> Option<Colour> {
    terms.find_map(|(colour, term)| {
        point -= term;
        (point < 0.0).then_some(colour)
    })
}
