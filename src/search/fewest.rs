//! The fewest individuals that can violate a bound on greedy's ratio, from its exact worst cases.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Trial, reweigh};
use crate::generate::{CostClass, CostKind, UtilityKind};
use crate::model::{Instance, Interrupt};
use crate::number::Rational;
use crate::proof::greedy::{Problem, WorstCase, solve};

/// Of all the worst cases for one witness, counting a case once for each of its steps. It is about a second's work,
/// and is no time limit, so that a seed gives one result.
const MAX_EFFORT: usize = 24_000;

/// Says that no non-negative monotone submodular instance with fewer individuals than a witness violates its claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fewest {
    /// The cardinality bounds that this is about.
    pub(crate) k: RangeInclusive<usize>,
    /// The n and k of the certificates that show it. With n ≤ k greedy is optimal, and none is needed.
    sizes: Vec<[usize; 2]>,
}

impl Fewest {
    pub(crate) fn problems(&self) -> impl Iterator<Item = Problem> + '_ {
        self.sizes.iter().copied().map(problem)
    }
}

fn problem([n, k]: [usize; 2]) -> Problem {
    Problem { n, k, cost: CostClass::Cardinality }
}

pub(super) struct WorstCases<'a> {
    trial: Trial<'a>,
    interrupt: &'a Interrupt,
    known: BTreeMap<[usize; 2], WorstCase>,
    effort_left: usize,
}

impl<'a> WorstCases<'a> {
    /// `None` unless the claim only bounds greedy's ratio, and was tried where the worst cases apply.
    pub(super) fn new(trial: Trial<'a>, witness: &Instance, interrupt: &'a Interrupt) -> Option<Self> {
        let Trial { claim, space } = trial;
        claim.allows_ratio(witness.individuals(), witness.cardinality()?, &Rational::ONE)?;
        let is_foreign =
            |kind: &UtilityKind| matches!(kind, UtilityKind::Cut | UtilityKind::NonMonotone | UtilityKind::Monotone);
        let applies = space.costs == [CostKind::Cardinality]
            && space.constraint.is_none()
            && space.custom.is_none()
            && !claim.uses_candidate()
            && !space.utilities.iter().any(is_foreign);
        applies.then(|| Self { trial, interrupt, known: BTreeMap::new(), effort_left: MAX_EFFORT })
    }

    fn bounds(&self, n: usize) -> RangeInclusive<usize> {
        let chosen = self.trial.space.k.clone();
        if self.trial.space.k_is_chosen { chosen } else { 1..=n.max(*chosen.end()) }
    }

    fn allows(&self, [n, k]: [usize; 2], ratio: &Rational) -> bool {
        self.trial.claim.allows_ratio(n, k, ratio) == Some(true)
    }

    fn ratio(&mut self, sizes: [usize; 2]) -> Option<Rational> {
        if !self.known.contains_key(&sizes) {
            let problem = Some(problem(sizes)).filter(|problem| problem.fault().is_none())?;
            self.effort_left = self.effort_left.checked_sub(problem.scenarios().len() * problem.k)?;
            self.known.insert(sizes, solve(&problem, self.interrupt, &|| ()).ok()?);
        }
        Some(self.known[&sizes].certificate.bound.clone())
    }

    /// The certificates by which the claim holds at n and k. One for more individuals, `most`, may serve for many n.
    fn settle(&mut self, [n, k]: [usize; 2], most: usize) -> Option<Vec<[usize; 2]>> {
        if self.allows([n, k], if n <= k { &Rational::ONE } else { &Rational::ZERO }) {
            return Some(Vec::new());
        }
        let serves = |sizes: &[usize; 2]| n > k && self.ratio(*sizes).is_some_and(|ratio| self.allows([n, k], &ratio));
        [[most, k], [n, k]].into_iter().find(serves).map(|sizes| vec![sizes])
    }

    /// The proof that nothing with fewer individuals violates the claim. It must cover the witness's own bound.
    pub(super) fn none_below(&mut self, witness: &Instance) -> Option<Fewest> {
        let n = witness.individuals();
        let (k, mut sizes) = (self.bounds(n), Vec::new());
        k.contains(&witness.cardinality()?).then_some(())?;
        for (k, fewer) in k.clone().cartesian_product((1..n).rev()) {
            sizes.extend(self.settle([fewer, k], n - 1)?);
        }
        Some(Fewest { k, sizes: sizes.into_iter().unique().collect() })
    }

    /// A worst case with as few individuals as a violation needs, which is at most n.
    pub(super) fn least_witness(&mut self, n: usize) -> Option<Instance> {
        let (mut sizes, space) = ((1..=n).cartesian_product(self.bounds(n)), self.trial.space);
        let [fewest, k] = sizes.find_map(|(size, k)| {
            let is_open = size > k && self.settle([size, k], size.max(n - 1)).is_none();
            (is_open && self.known.contains_key(&[size, k])).then_some([size, k])
        })?;
        let WorstCase { witness, elements, .. } = &self.known[&[fewest, k]];
        match elements {
            Some(elements) => Some(Instance::new(reweigh::in_family(space, fewest, elements)?, witness.cost.clone())),
            None => space.utilities.contains(&UtilityKind::Table).then(|| witness.clone()),
        }
    }
}
