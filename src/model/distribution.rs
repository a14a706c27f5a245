//! One individual's performance: finitely many values with rational probabilities.

use crate::number::{Precision, Rational, Real};

/// A value and its probability.
pub(crate) type Atom = (Rational, Rational);

/// Values rise strictly, and probabilities are positive and sum to 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Distribution(std::sync::Arc<[Atom]>);

impl Distribution {
    /// Probabilities are the weights over their sum. With no positive weight, the value is 0 for certain.
    pub(crate) fn from_weights(mut atoms: Vec<Atom>) -> Self {
        atoms.retain(|(_, weight)| weight.is_positive());
        atoms.sort();
        atoms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = &kept.1 + &next.1;
            }
            same
        });
        let total: Rational = atoms.iter().map(|(_, weight)| weight).sum();
        if total.is_zero() {
            return Self::certain(Rational::ZERO);
        }
        if total != Rational::ONE {
            atoms.iter_mut().for_each(|(_, weight)| *weight = &*weight / &total);
        }
        Self(atoms.into())
    }

    pub(crate) fn certain(value: Rational) -> Self {
        Self([(value, Rational::ONE)].into())
    }

    /// `value` with this probability, and otherwise 0.
    pub(crate) fn bernoulli(value: Rational, probability: Rational) -> Self {
        Self::from_weights(vec![(Rational::ZERO, Rational::ONE - &probability), (value, probability)])
    }

    pub(crate) fn atoms(&self) -> &[Atom] {
        &self.0
    }

    pub(crate) fn values(&self) -> impl DoubleEndedIterator<Item = &Rational> + Clone {
        self.0.iter().map(|(value, _)| value)
    }

    pub(crate) fn map_values(&self, mut change: impl FnMut(&Rational) -> Rational) -> Self {
        Self::from_weights(self.0.iter().map(|(value, probability)| (change(value), probability.clone())).collect())
    }

    pub(crate) fn is_bernoulli(&self) -> bool {
        self.values().filter(|value| value.is_positive()).count() <= 1
    }

    pub(crate) fn mean(&self, precision: Precision) -> Real {
        weighted_sum(&self.0, precision)
    }

    /// The atoms below and within the top `mass` of probability. One atom may be split between the two.
    pub(crate) fn split_top(&self, mass: &Rational) -> (Vec<Atom>, Vec<Atom>) {
        let (mut below, mut top, mut room) = (Vec::new(), Vec::new(), mass.clone());
        for (value, probability) in self.0.iter().rev() {
            let taken = probability.min(&room).clone();
            room = room - &taken;
            for (side, share) in [(&mut below, probability - &taken), (&mut top, taken)] {
                if share.is_positive() {
                    side.push((value.clone(), share));
                }
            }
        }
        (below, top)
    }

    /// The mean of the top `mass` of probability, for 0 < mass ≤ 1.
    pub(crate) fn top_mean(&self, mass: &Rational, precision: Precision) -> Real {
        weighted_sum(&self.split_top(mass).1, precision) * precision.lift(&mass.recip())
    }

    /// E[X | F(X) ≥ q] for q ≤ 1, which takes an atom whole or not at all.
    pub(crate) fn mean_from_quantile(&self, q: &Rational, precision: Precision) -> Real {
        let (mut skipped, mut first) = (Rational::ZERO, 0);
        while &skipped + &self.0[first].1 < *q {
            (skipped, first) = (skipped + &self.0[first].1, first + 1);
        }
        weighted_sum(&self.0[first..], precision) * precision.lift(&(Rational::ONE - skipped).recip())
    }
}

fn weighted_sum(atoms: &[Atom], precision: Precision) -> Real {
    atoms.iter().map(|(value, probability)| precision.lift(value) * precision.lift(probability)).sum()
}
