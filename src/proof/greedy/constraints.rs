//! The linear inequalities that every instance of one case satisfies. `docs/worst-case.md` says why.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::rule::{Group, Member, Rule};
use super::{Problem, Scenario};
use crate::generate::CostClass;
use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unknown {
    Utility(Group),
    Cost(usize),
}

/// A linear combination of unknowns, with no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Form(pub(super) BTreeMap<Unknown, Rational>);

pub(crate) struct System<'a> {
    pub(super) problem: &'a Problem,
    pub(super) steps: usize,
    pub(super) optimum: Group,
}

impl Form {
    pub(super) fn plus(mut self, factor: &Rational, other: &Self) -> Self {
        for (&unknown, coefficient) in &other.0 {
            let sum = self.0.remove(&unknown).unwrap_or(Rational::ZERO) + factor * coefficient;
            self.0.extend((!sum.is_zero()).then_some((unknown, sum)));
        }
        self
    }

    fn less(self, other: Self) -> Self {
        self.plus(&Rational::from(-1), &other)
    }

    /// The terms of one sign, without it.
    pub(crate) fn side(&self, is_positive: bool) -> String {
        let terms = self.0.iter().filter(|(_, factor)| factor.is_positive() == is_positive).map(|(unknown, factor)| {
            let name = match unknown {
                Unknown::Utility(group) => format!("u{group}"),
                Unknown::Cost(size) => format!("c({size})"),
            };
            if factor.abs() == Rational::ONE { name } else { format!("{} {name}", factor.abs()) }
        });
        Some(terms.collect_vec().join(" + ")).filter(|side| !side.is_empty()).unwrap_or("0".into())
    }
}

/// u(∅) is 0.
fn utility(group: Group) -> Form {
    Form((group.size() > 0).then_some((Unknown::Utility(group), Rational::ONE)).into_iter().collect())
}

fn gain(group: Group, member: Member) -> Form {
    utility(group.with(member)).less(utility(group))
}

impl<'a> System<'a> {
    pub(crate) fn new(problem: &'a Problem, scenario: &Scenario) -> Self {
        let optimum = Group { hires: scenario.shared.mask(), others: problem.others(scenario) };
        Self { problem, steps: scenario.steps, optimum }
    }

    pub(super) fn everyone(&self) -> Group {
        Group { others: self.optimum.others, ..Group::after(self.steps) }
    }

    /// Whether the group is one of this case, and still is with this member as a new one.
    pub(super) fn can_take(&self, group: Group, member: Member) -> bool {
        group.with(member) != group && group.with(member).is_within(self.everyone())
    }

    pub(super) fn cost(&self, size: usize) -> Form {
        match self.problem.cost {
            CostClass::Convex(_) if size > 0 => Form([(Unknown::Cost(size), Rational::ONE)].into()),
            CostClass::Linear(_) if size > 0 => Form([(Unknown::Cost(1), size.into())].into()),
            _ => Form::default(),
        }
    }

    pub(super) fn profit(&self, group: Group) -> Form {
        utility(group).less(self.cost(group.size()))
    }

    /// What the rule says is at least 0, or `None` if this case has no such rule.
    pub(super) fn form(&self, rule: Rule) -> Option<Form> {
        let (steps, everyone, a) = (self.steps, self.everyone(), self.problem.cost.a());
        let price = |step: usize| self.cost(step + 1).less(self.cost(step));
        let hired = |step: usize| gain(Group::after(step), Some(step));
        let excess = |a: &Rational| utility(self.optimum).plus(&-a, &self.cost(self.problem.k));
        Some(match rule {
            Rule::Submodular(group, x, y) if self.can_take(group, y) => {
                self.form(Rule::Gains(group, group.with(y), x))?
            }
            Rule::Gains(smaller, larger, x) if smaller.is_within(larger) && self.can_take(larger, x) => {
                gain(smaller, x).less(gain(larger, x))
            }
            Rule::Monotone(Some(hire)) if hire < steps => {
                gain(Group { hires: everyone.hires ^ 1 << hire, ..everyone }, Some(hire))
            }
            Rule::Monotone(None) => gain(Group { others: everyone.others.checked_sub(1)?, ..everyone }, None),
            Rule::Grows(smaller, larger) if smaller.is_within(larger) && larger.is_within(everyone) => {
                utility(larger).less(utility(smaller))
            }
            Rule::Greedy(step, rival) if self.can_take(Group::after(step + 1), rival) => {
                hired(step).less(gain(Group::after(step), rival))
            }
            // Under a cardinality bound, a larger team is no rival of the optimum.
            Rule::Optimal(group) if group.size() == 0 || (a.is_some() && group.is_within(everyone)) => {
                self.profit(self.optimum).less(self.profit(group))
            }
            _ if a.is_none() => return None,
            Rule::Hires(step) if step < steps => hired(step).less(price(step)),
            Rule::Stops if everyone.others > 0 => price(steps).less(gain(Group::after(steps), None)),
            Rule::Convex(0) => price(0),
            Rule::Convex(step) if step < everyone.size() => price(step).less(price(step - 1)),
            Rule::AAtLeast => excess(a?),
            Rule::AAtMost => Form::default().less(excess(a?)),
            _ => return None,
        })
    }

    pub(crate) fn named(&self, name: &str) -> Option<Form> {
        self.form(Rule::read(name)?)
    }

    /// p^G - bound · p*, which a certificate shows to be at least 0.
    pub(crate) fn goal(&self, bound: &Rational) -> Form {
        self.profit(Group::after(self.steps)).plus(&-bound, &self.profit(self.optimum))
    }
}
