//! One instance of a space.

use super::space::{Own, Space, UtilityKind};
use super::{Choices, Draw, Tape, cost, deterministic, stochastic};
use crate::model::{Constraint, Cost, Instance, Team, Utility};
use crate::number::Rational;

impl Space {
    /// Draws one instance. Unless one's own generator says otherwise, a cardinality bound has k ≤ n.
    pub fn draw(&self, choices: &mut Choices) -> Instance {
        self.draw_with(choices, false)
    }

    /// For a search, where a claim may be inapplicable: k may also exceed n.
    pub(crate) fn draw_any(&self, choices: &mut Choices) -> Instance {
        self.draw_with(choices, true)
    }

    fn draw_with(&self, choices: &mut Choices, may_exceed_n: bool) -> Instance {
        match &self.own {
            Some(Own::Generator(generate)) => generate(choices),
            Some(Own::Family(_)) => self.follow(Tape::default(), choices).0,
            None if self.functions.is_some() => self.follow(Tape::default(), choices).0,
            None => self.generate(choices, may_exceed_n),
        }
    }

    /// For a family: its instance when its draws begin as on this tape, and all of those draws. Any other space has no tape.
    pub(crate) fn follow(&self, tape: Tape, choices: &mut Choices) -> (Instance, Tape) {
        let along = |choices: &mut Choices, family: &dyn Fn(&mut Draw) -> Instance| {
            let mut draw = Draw::along(tape, choices.below(usize::MAX) as u64);
            (family(&mut draw), draw.into_tape())
        };
        match (&self.own, &self.functions) {
            (Some(Own::Family(family)), _) => along(choices, &**family),
            (_, Some(functions)) => along(choices, &|draw| functions.instance(self, draw)),
            _ => (self.draw_any(choices), Tape::default()),
        }
    }

    /// The plainest of its families that has every coverage function.
    pub(crate) fn coverage_family(&self) -> Option<UtilityKind> {
        let kinds = [UtilityKind::Coverage, UtilityKind::FacilityLocation, UtilityKind::Table];
        kinds.into_iter().find(|kind| self.utilities.contains(kind))
    }

    /// Coverage of these elements, which have their owners and weights, in that family.
    pub(crate) fn coverage(&self, n: usize, elements: &[(Team, Rational)]) -> Option<Utility> {
        Self::coverage_as(self.coverage_family()?, n, elements)
    }

    pub(crate) fn coverage_as(family: UtilityKind, n: usize, elements: &[(Team, Rational)]) -> Option<Utility> {
        Some(match family {
            UtilityKind::Table => Utility::table_of_elements(n, elements),
            UtilityKind::FacilityLocation => Utility::FacilityLocation(Utility::of_elements(n, elements).as_matrix()?),
            _ => Utility::of_elements(n, elements),
        })
    }

    fn generate(&self, choices: &mut Choices, may_exceed_n: bool) -> Instance {
        let kind = *choices.pick(&self.utilities);
        let (fewest, most) = (self.fewest_individuals(), self.most_individuals(kind == UtilityKind::Stochastic));
        // Larger instances have more room to go wrong, and a team of 1 or of everyone is seldom of interest.
        let n = choices.within(fewest..=most).max(choices.within(fewest..=most));
        let sizes = n.min(*self.k.start())..=n.min(*self.k.end());
        let mut k = choices.within(sizes.clone());
        if k == 1 || k == n {
            k = choices.within(sizes);
        }
        let utility = match kind {
            UtilityKind::Stochastic => stochastic::model(choices, self, n, k),
            _ => deterministic::utility(choices, kind, n, k),
        };
        let (mut constraint, cost) = self
            .constraint
            .clone()
            .map_or_else(|| cost::cost(choices, self, &utility, k), |chosen| (chosen, Cost::Zero));
        if let (Constraint::Cardinality(k), None) = (&mut constraint, &self.constraint)
            && may_exceed_n
            && *k == n
            && (n < *self.k.start() || (n < *self.k.end() && choices.one_in(4)))
        {
            *k = choices.within((n + 1).max(*self.k.start())..=*self.k.end());
        }
        let scores = (self.own_scores && matches!(utility, Utility::Stochastic { .. }) && choices.one_in(2))
            .then(|| (0..n).map(|_| choices.within(1..=9).into()).collect());
        Instance { utility, constraint, cost, scores, against: self.against.clone() }
    }
}
