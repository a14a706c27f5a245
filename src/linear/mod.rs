//! Linear forms with rational coefficients, in the values of a set function and in costs.

mod polynomial;

use std::fmt;

use itertools::Itertools;

use crate::number::{Rational, add_up_by_key};

/// A number in a form. `S` names a set; by default it is a bit mask of elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Unknown<S = usize> {
    Utility(S),
    /// Of one element.
    Price(usize),
    /// Of any set of this size.
    Cost(usize),
    /// The expected profit of a part of an algorithm's decision tree, by its place in a case.
    Rest(usize),
    /// The number 1, so that every form is homogeneous.
    Unit,
}

/// Its terms are in order, with each unknown once and no coefficient of 0, so equal forms compare equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Form<K = Unknown>(Vec<(K, Rational)>);

impl<K> Default for Form<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord> FromIterator<(K, Rational)> for Form<K> {
    fn from_iter<I: IntoIterator<Item = (K, Rational)>>(terms: I) -> Self {
        Self(add_up_by_key(terms.into_iter().collect()))
    }
}

impl<K: Ord + Clone> Form<K> {
    pub(crate) fn of(unknown: K) -> Self {
        Self(vec![(unknown, Rational::ONE)])
    }

    pub(crate) fn terms(&self) -> &[(K, Rational)] {
        &self.0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn coefficient(&self, unknown: &K) -> Rational {
        self.0.binary_search_by(|(own, _)| own.cmp(unknown)).map_or(Rational::ZERO, |place| self.0[place].1.clone())
    }

    /// The terms of `multiple` times this form, to be collected with others.
    pub(crate) fn scaled(&self, multiple: &Rational) -> impl Iterator<Item = (K, Rational)> {
        self.0.iter().map(move |(unknown, coefficient)| (unknown.clone(), coefficient * multiple))
    }

    /// self + multiple · other.
    pub(crate) fn plus(&self, multiple: &Rational, other: &Self) -> Self {
        self.0.iter().cloned().chain(other.scaled(multiple)).collect()
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus(&Rational::from(-1), other)
    }

    pub(crate) fn negated(&self) -> Self {
        Self(self.scaled(&Rational::from(-1)).collect())
    }

    /// With other unknowns. Those that become the same are added up.
    pub(crate) fn map<L: Ord>(&self, change: impl Fn(&K) -> L) -> Form<L> {
        self.0.iter().map(|(unknown, coefficient)| (change(unknown), coefficient.clone())).collect()
    }

    /// Its value where each unknown has the given one.
    pub(crate) fn at(&self, value: impl Fn(&K) -> Rational) -> Rational {
        self.0.iter().map(|(unknown, coefficient)| value(unknown) * coefficient).sum()
    }
}

impl<S> Form<Unknown<S>> {
    /// That it is at least 0, with every term on the side where it is positive. `utility` writes the value of a set.
    pub(crate) fn as_inequality(&self, utility: impl Fn(&S) -> String) -> String {
        let term = |(unknown, coefficient): &(Unknown<S>, Rational)| match (unknown, coefficient.abs()) {
            (Unknown::Unit, size) => size.to_string(),
            (_, size) if size == Rational::ONE => unknown.written(&utility),
            (_, size) => format!("{size} {}", unknown.written(&utility)),
        };
        let side = |is_positive: bool| {
            let mut terms = self.0.iter().filter(|(_, coefficient)| coefficient.is_positive() == is_positive).map(term);
            Some(terms.join(" + ")).filter(|side| !side.is_empty()).unwrap_or("0".into())
        };
        format!("{} ≥ {}", side(true), side(false))
    }
}

impl<S> Unknown<S> {
    fn written(&self, utility: impl Fn(&S) -> String) -> String {
        match self {
            Self::Utility(set) => utility(set),
            Self::Price(i) => format!("c{{{i}}}"),
            Self::Cost(size) => format!("c({size})"),
            Self::Rest(place) => format!("rest {place}"),
            Self::Unit => "1".into(),
        }
    }
}

/// These are the keys of a form in a certificate.
impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members = |mask: &usize| (0..usize::BITS).filter(|i| mask >> i & 1 == 1).join(",");
        f.write_str(&self.written(|mask| format!("u{{{}}}", members(mask))))
    }
}

/// Element i becomes `names[i]`.
pub(crate) fn renamed_mask(mask: usize, names: &[usize]) -> usize {
    names.iter().enumerate().filter(|(old, _)| mask >> old & 1 == 1).map(|(_, new)| 1 << new).sum()
}

impl Form {
    /// Element i becomes `names[i]`.
    pub(crate) fn renamed(&self, names: &[usize]) -> Self {
        self.map(|unknown| match *unknown {
            Unknown::Utility(mask) => Unknown::Utility(renamed_mask(mask, names)),
            Unknown::Price(i) => Unknown::Price(names[i]),
            other => other,
        })
    }
}
