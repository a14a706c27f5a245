//! What the subtrees of a decision tree are worth on one function, under the worst tie-breaks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::Point;
use crate::algorithm::{Branch, Condition};
use crate::kernel::{Knowledge, Node, Subtrees};
use crate::number::Rational;

pub(super) struct Worth<'a> {
    subtrees: &'a Subtrees<'a>,
    point: &'a Point,
    /// Whether a strict condition counts as met at equality, as it is in the limit.
    in_the_limit: bool,
    /// Each worth, which is `None` for ∞, with the outcome that has it.
    known: FxHashMap<usize, Option<(Rational, usize)>>,
}

impl<'a> Worth<'a> {
    pub(super) fn new(subtrees: &'a Subtrees<'a>, point: &'a Point, in_the_limit: bool) -> Self {
        Self { subtrees, point, in_the_limit, known: FxHashMap::default() }
    }

    fn holds(&self, condition: &Condition) -> bool {
        if self.in_the_limit { !self.point.value(&condition.form).is_negative() } else { self.point.meets(condition) }
    }

    fn of(&mut self, subtree: usize) -> Option<Rational> {
        if !self.known.contains_key(&subtree) {
            let own = &self.subtrees.all[subtree];
            let worth = match own.node {
                Node::Leaf(_) => Some((self.point.value(&own.plain), 0)),
                Node::Branch(Branch::Coin(shares)) => {
                    let parts =
                        own.outcomes.iter().zip(shares).map(|((_, child), share)| Some(self.of(*child)? * share));
                    parts.sum::<Option<Rational>>().map(|mean| (mean, 0))
                }
                _ => (own.outcomes.iter().enumerate())
                    .filter_map(|(way, (conditions, child))| {
                        conditions.iter().all(|condition| self.holds(condition)).then_some(())?;
                        Some((self.of(*child)?, way))
                    })
                    .min(),
            };
            self.known.insert(subtree, worth);
        }
        self.known[&subtree].as_ref().map(|(worth, _)| worth.clone())
    }

    pub(super) fn of_the_root(&mut self) -> Option<Rational> {
        self.of(self.subtrees.at[0])
    }

    /// Those of the outcomes that give the root its worth, which must have been asked for.
    pub(super) fn conditions(&self) -> Vec<&'a Condition> {
        let (mut left, mut seen, mut all) = (vec![self.subtrees.at[0]], FxHashSet::default(), Vec::new());
        while let Some(subtree) = left.pop() {
            let (own, worst) = (&self.subtrees.all[subtree], self.known[&subtree].as_ref().map(|(_, way)| *way));
            let is_a_coin = matches!(own.node, Node::Branch(Branch::Coin(_)));
            for (_, (conditions, child)) in
                own.outcomes.iter().enumerate().filter(|(way, _)| is_a_coin || worst == Some(*way))
            {
                all.extend(conditions);
                left.extend(seen.insert(*child).then_some(*child));
            }
        }
        all
    }

    /// The undecided subtree whose floors leave out most of the expected profit, unless none leaves out any.
    pub(super) fn most_underrated(&mut self, known: &Knowledge) -> Option<usize> {
        let gaps = known.undecided.iter().map(|(&subtree, share)| {
            let floors = self.subtrees.all[subtree].floors.iter().map(|floor| self.point.value(floor));
            let floor = floors.max().unwrap_or(Rational::ZERO);
            let gap = self.of(subtree).map(|worth| (worth - floor) * share);
            (gap.is_none(), gap, subtree)
        });
        gaps.filter(|(_, gap, _)| gap.as_ref().is_none_or(Rational::is_positive)).max().map(|(.., subtree)| subtree)
    }
}
