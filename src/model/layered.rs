//! The layered production function, which has (S), (M) and (B). `docs/open-problem.md` defines it.
//!
//! A performance between two whole numbers counts as either, at random and with its own mean. So a team's utility
//! depends only on the law of how many members reach each layer.

use crate::number::{Precision, Rational, Real};

pub(crate) const MAX_LAYERS: usize = 8;
pub(crate) const MAX_CAPACITY: i64 = 10_000;

/// How many members reach each layer, in this many bits a layer.
pub(super) type Heads = u128;
const BITS: usize = 16;

/// The capacities m_1, ..., m_L, each above 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layers {
    capacities: Vec<Rational>,
    /// The least count at which each layer's factor is 0.
    full: Vec<usize>,
}

/// h(count), for a layer with 1/m = `share`.
fn factor(share: &Real, count: usize) -> Real {
    match count {
        0 => Real::ONE,
        _ => (Real::ONE - share) * (Real::ONE - share * Real::from(count - 1)).max(&Real::ZERO),
    }
}

impl Layers {
    pub(crate) fn new(capacities: Vec<Rational>) -> Self {
        let full = |m: &Rational| (Rational::ONE - (-m).floor()).to_integer().map_or(0, |count| count as usize);
        Self { full: capacities.iter().map(full).collect(), capacities }
    }

    pub(crate) fn capacities(&self) -> &[Rational] {
        &self.capacities
    }

    /// L + 1: the performance that alone brings f to 1, and beyond which f is linear.
    pub(crate) fn top(&self) -> Rational {
        (self.capacities.len() + 1).into()
    }

    /// 1/m_j for each layer, with m_(L+1) = 1.
    fn shares(&self) -> impl Iterator<Item = Real> {
        self.capacities.iter().map(|m| m.recip().into()).chain([Real::ONE])
    }

    pub(super) fn apply(&self, inputs: &[Real]) -> Real {
        let (mut missed, top) = (Real::ONE, Real::from(self.top()));
        for (below, share) in self.shares().enumerate() {
            let mut law = vec![Real::ONE];
            for x in inputs {
                let heads = (x - Real::from(below)).max(&Real::ZERO).min(&Real::ONE);
                if !heads.is_zero() {
                    let tails = Real::ONE - &heads;
                    law.push(Real::ZERO);
                    (1..law.len()).rev().for_each(|n| law[n] = &law[n] * &tails + &law[n - 1] * &heads);
                    law[0] = &law[0] * tails;
                }
            }
            missed = missed * law.iter().enumerate().map(|(n, chance)| chance * factor(&share, n)).sum::<Real>();
        }
        Real::ONE - missed + inputs.iter().map(|x| (x - &top).max(&Real::ZERO)).sum::<Real>()
    }

    /// The single performance with this value, which is at least 0. Each layer adds the part of it that is used.
    pub(super) fn inverse(&self, level: &Real) -> Real {
        let (mut x, mut missed) = ((level - Real::ONE).max(&Real::ZERO), Real::ONE);
        for share in self.shares() {
            let rise = &missed * share;
            x = x + ((level - Real::ONE + &missed) / &rise).max(&Real::ZERO).min(&Real::ONE);
            missed = missed - rise;
        }
        x
    }

    /// The probability of reaching exactly so many layers, short of the top, which leaves nothing to miss.
    pub(super) fn levels(&self, atoms: &[(Rational, Rational)], precision: Precision) -> Vec<(usize, Real)> {
        let mut law = vec![Real::ZERO; self.capacities.len() + 1];
        for (value, probability) in atoms.iter().take_while(|(value, _)| *value < self.top()) {
            let (whole, probability) = (value.floor(), precision.lift(probability));
            let (level, up) = (whole.approx() as usize, value - whole);
            law[level] = &law[level] + &probability * precision.lift(&(Rational::ONE - &up));
            if let Some(above) = law.get_mut(level + 1).filter(|_| up.is_positive()) {
                *above = &*above + probability * precision.lift(&up);
            }
        }
        law.into_iter().enumerate().filter(|(_, probability)| !probability.is_zero()).collect()
    }

    fn count(heads: Heads, layer: usize) -> usize {
        usize::from((heads >> (BITS * layer)) as u16)
    }

    /// With one more member who reaches `level` layers. `None` once a layer is full.
    pub(super) fn with(&self, heads: Heads, level: usize) -> Option<Heads> {
        (0..level).try_fold(heads, |heads, layer| {
            (Self::count(heads, layer) + 1 < self.full[layer]).then(|| heads + (1 << (BITS * layer)))
        })
    }

    /// The mean of the product of the layers' factors.
    pub(super) fn missed(&self, law: Vec<(Heads, Real)>, precision: Precision) -> Real {
        let shares: Vec<Real> = self.capacities.iter().map(|m| Real::ONE / precision.lift(m)).collect();
        let weighted = |(heads, probability): (Heads, Real)| {
            let factors = shares.iter().enumerate().map(|(layer, share)| factor(share, Self::count(heads, layer)));
            factors.fold(probability, |product, factor| product * factor)
        };
        law.into_iter().map(weighted).sum()
    }
}
