//! Which of a case's inequalities its LP gets. Any choice gives a true lower bound, so none of this is trusted.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use super::constraints::{System, Unknown};
use super::rule::{Group, Member, Rule};
use crate::number::Rational;

pub(super) type Values = BTreeMap<Unknown, Rational>;

/// The teams whose values an LP speaks of, from few to all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// Greedy's team at each step, joined by the optimum's members one by one in a fixed order.
    Chains,
    /// Greedy's team at each step, with any part of the optimum. These are closed under union and intersection.
    Lattice,
    Everything,
}

impl System<'_> {
    fn members(&self) -> impl Iterator<Item = Member> + Clone + use<> {
        (0..self.steps).map(Some).chain([None])
    }

    fn is_in_optimum(&self, member: Member) -> bool {
        member.is_none_or(|hire| self.optimum.hires >> hire & 1 == 1)
    }

    fn reaches(&self, reach: Reach, group: Group) -> bool {
        let later_hires = group.hires & !Group::after(group.hires.trailing_ones() as usize).hires;
        reach == Reach::Everything || later_hires & !self.optimum.hires == 0
    }

    fn chains(&self, rules: &mut Vec<Rule>) {
        for step in 0..=self.steps {
            let (start, mut team) = (Group::after(step), Group::after(step));
            rules.push(Rule::Optimal(start));
            for member in self.members().filter(|&member| self.is_in_optimum(member)) {
                while self.can_take(team, member) {
                    rules.extend([Rule::Gains(start, team, member), Rule::Optimal(team.with(member))]);
                    team = team.with(member);
                }
            }
            rules.extend([Rule::Grows(self.optimum, team), Rule::Grows(start, Group::after(step + 1))]);
        }
    }

    fn squares(&self, reach: Reach, rules: &mut Vec<Rule>) {
        let groups = iproduct!(0..1 << self.steps, 0..=self.optimum.others);
        for group in groups.map(|(hires, others)| Group { hires, others }).filter(|&group| self.reaches(reach, group)) {
            let fits = |&member: &Member| self.can_take(group, member) && self.reaches(reach, group.with(member));
            for first in self.members().filter(fits) {
                let seconds = self.members().filter(fits).filter(|&second| second <= first);
                rules.extend(seconds.map(|second| Rule::Submodular(group, first, second)));
                rules.extend((reach == Reach::Lattice).then_some(Rule::Grows(group, group.with(first))));
            }
            rules.push(Rule::Optimal(group));
        }
    }

    /// Some of them may be no rules of this case.
    pub(super) fn rules(&self, reach: Reach) -> Vec<Rule> {
        let mut rules = Vec::new();
        if reach == Reach::Chains {
            self.chains(&mut rules)
        } else {
            self.squares(reach, &mut rules)
        }
        for step in 0..self.steps {
            let next = Some(step + 1);
            let matters = |&rival: &Member| reach == Reach::Everything || rival == next || self.is_in_optimum(rival);
            rules.extend(self.members().filter(matters).map(|rival| Rule::Greedy(step, rival)));
            rules.extend([Rule::Gains(Group::after(step), Group::after(step + 1), next), Rule::Hires(step)]);
        }
        // Gains only fall, so none is negative if no last one is.
        rules.extend(self.members().filter(|_| reach == Reach::Everything).map(Rule::Monotone));
        rules.extend((0..self.everyone().size()).map(Rule::Convex));
        rules.extend([Rule::Stops, Rule::AAtMost, Rule::AAtLeast]);
        rules
    }

    /// The values of all groups from those of the lattice. A hire who is not in the optimum adds at most what it added
    /// at its own step, which keeps the function submodular and leaves greedy no better choice.
    pub(super) fn extended(&self, values: &Values) -> Values {
        let value = |group: Group| values.get(&Unknown::Utility(group)).cloned().unwrap_or(Rational::ZERO);
        let gains = (0..self.steps).map(|step| value(Group::after(step + 1)) - value(Group::after(step))).collect_vec();
        let mut all = values.clone();
        for (hires, others) in iproduct!(0..1usize << self.steps, 0..=self.optimum.others) {
            let through = |step: usize| {
                let base = Group { hires: Group::after(step).hires | hires & self.optimum.hires, others };
                let rest = (step..self.steps).filter(|hire| (hires & !base.hires) >> hire & 1 == 1);
                value(base) + rest.map(|hire| &gains[hire]).sum::<Rational>()
            };
            all.extend(
                (0..=self.steps).map(through).min().map(|least| (Unknown::Utility(Group { hires, others }), least)),
            );
        }
        all
    }
}
