//! One team selection problem.

use itertools::Itertools;

use super::limit::{MAX_INDIVIDUALS, MAX_LISTED_INDIVIDUALS};
use super::{Constraint, Cost, Distribution, InputError, Production, Team, TooLarge, Utility};
use crate::number::{Precision, Rational, Real};

/// A utility over teams of individuals, a constraint, and a cost.
///
/// Every family of the file format is built with [`Instance::from_json`]; a utility of one's own, with
/// [`Instance::from_fn`].
///
/// ```
/// use teamcheck::{Instance, Rational, Team};
///
/// // u(S) = min(|S|, 2) and c(S) = |S|/2, and a team has at most two members.
/// let utility = |team: &Team| Rational::from(team.len().min(2) as i64);
/// let instance = Instance::from_fn(3, utility, |size| (size <= 2).then(|| Rational::new(size as i64, 2)))?;
/// let (pair, all) = (Team::from_iter([0, 2]), Team::from_iter(0..instance.individuals()));
/// assert_eq!(instance.utility(&pair)?.approx(), 2.0);
/// assert_eq!((instance.cost(&pair), instance.cost(&all)), (Some(Rational::ONE), None));
/// assert_eq!(Instance::from_json(&instance.to_json())?, instance);
///
/// // The values of {}, {0}, {1} and {0,1}.
/// assert_eq!(Instance::from_table([0, 1, 3, 4].map(Rational::from).to_vec(), 1)?.cardinality(), Some(1));
/// assert_eq!(Instance::from_matrix_bytes(b"1,0\n1,1\n", "coverage", 1)?.individuals(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Instance {
    pub(crate) utility: Utility,
    /// A file has one key for this and the cost, so only prices go with a constraint, and only with a cardinality bound.
    pub(crate) constraint: Constraint,
    pub(crate) cost: Cost,
    /// Test scores of the user's own, one an individual, for Theorems 2 and 3.
    pub(crate) scores: Option<Vec<Rational>>,
    /// The teams among which the optimum is sought, as bit masks in order, where they are not the feasible ones.
    pub(crate) against: Option<Vec<usize>>,
}

impl Instance {
    pub(crate) fn new(utility: Utility, (constraint, cost): (Constraint, Cost)) -> Self {
        Self { utility, constraint, cost, scores: None, against: None }
    }

    /// With a cardinality bound, and no cost.
    pub(crate) fn bounded(utility: Utility, k: usize) -> Self {
        Self::new(utility, (Constraint::Cardinality(k), Cost::Zero))
    }

    /// Tabulates a utility of one's own on at most 20 individuals. `cost` gets a team's size, and gives `None` for
    /// a size that is forbidden. Negative values are refused.
    pub fn from_fn(
        individuals: usize,
        utility: impl Fn(&Team) -> Rational,
        cost: impl Fn(usize) -> Option<Rational>,
    ) -> Result<Self, InputError> {
        if individuals > MAX_LISTED_INDIVIDUALS {
            return Err(InputError::new(format!("a table takes at most {MAX_LISTED_INDIVIDUALS} individuals")));
        }
        let values: Vec<Rational> = (0..1 << individuals).map(|mask| utility(&Team::from_mask(mask))).collect();
        let costs: Vec<Option<Rational>> = (0..=individuals).map(cost).collect();
        if let Some(mask) = values.iter().position(Rational::is_negative) {
            return Err(InputError::new(format!("the utility of {} is negative", Team::from_mask(mask))));
        }
        if costs[0].is_none() || costs.iter().flatten().any(Rational::is_negative) {
            return Err(InputError::new("no cost may be negative, and the empty team's must be finite"));
        }
        let cost = Cost::Table(costs);
        Ok(match cost.as_cardinality() {
            Some(k) => Self::bounded(Utility::Table(values), k),
            None => Self::new(Utility::Table(values), (Constraint::Free, cost)),
        })
    }

    /// A utility of one's own as the values of all 2^n teams, which may be negative. Bit i of an index stands for
    /// individual i. A team may have up to `k` members.
    pub fn from_table(values: Vec<Rational>, k: usize) -> Result<Self, InputError> {
        if !values.len().is_power_of_two() || values.len() > 1 << MAX_LISTED_INDIVIDUALS {
            let count = values.len();
            return Err(InputError::new(format!(
                "a table needs 2^n values, with n at most {MAX_LISTED_INDIVIDUALS}, and has {count}"
            )));
        }
        if !(1..=MAX_INDIVIDUALS).contains(&k) {
            return Err(InputError::new(format!("k must be from 1 to {MAX_INDIVIDUALS}, but is {k}")));
        }
        Ok(Self::bounded(Utility::Table(values), k))
    }

    /// The number of individuals.
    #[inline]
    pub fn individuals(&self) -> usize {
        self.utility.individuals()
    }

    /// The k of a cardinality bound, if the cost is one.
    pub fn cardinality(&self) -> Option<usize> {
        if matches!(self.cost, Cost::Zero) { self.constraint.cardinality() } else { self.cost.as_cardinality() }
    }

    /// The exact utility of a team.
    ///
    /// # Panics
    /// If a member is not one of the instance's individuals.
    pub fn utility(&self, team: &Team) -> Result<Real, TooLarge> {
        self.assert_known(team);
        self.utility.value(team, Precision::Exact)
    }

    /// The cost of a team, or `None` where it is infinite.
    ///
    /// # Panics
    /// If a member is not one of the instance's individuals.
    pub fn cost(&self, team: &Team) -> Option<Rational> {
        self.assert_known(team);
        self.cost_of(team)
    }

    /// `None` for a team that is not allowed.
    #[inline]
    pub(crate) fn cost_of(&self, team: &Team) -> Option<Rational> {
        if self.constraint.allows(team) { self.cost.of(team) } else { None }
    }

    /// The cost of any team of this size. Where it matters who the members are, that is only a lower bound.
    #[inline]
    pub(crate) fn cost_at(&self, size: usize) -> Option<Rational> {
        if self.constraint.cardinality().is_none_or(|k| size <= k) { self.cost.at(size) } else { None }
    }

    /// Whether only its size decides if a team is allowed, and what it pays.
    pub(crate) fn counts_heads(&self) -> bool {
        matches!(self.constraint, Constraint::Free | Constraint::Cardinality(_))
            && !matches!(self.cost, Cost::TotalSize { .. } | Cost::Prices(_))
    }

    /// Whether it has listed teams or agents. Its user's code then depends on who the individuals are.
    pub(crate) fn is_users_own_problem(&self) -> bool {
        matches!(self.constraint, Constraint::Listed(_)) || self.against.is_some() || self.utility.agents().is_some()
    }

    /// Whether both have the same feasible teams, rivals and agents.
    pub(crate) fn has_the_teams_of(&self, other: &Self) -> bool {
        let frame = |one: &Self| (one.individuals(), one.utility.agents().map(<[_]>::len));
        frame(self) == frame(other) && self.constraint == other.constraint && self.against == other.against
    }

    /// Whether every team that is allowed pays nothing.
    pub(crate) fn is_free_of_cost(&self) -> bool {
        self.cost == Cost::Zero || self.cardinality().is_some()
    }

    /// c(t+1) - c(t), for as long as a team of t + 1 is allowed.
    pub(crate) fn increments(&self) -> Vec<Rational> {
        let costs = (0..=self.individuals()).map_while(|size| self.cost_at(size));
        costs.tuple_windows().map(|(before, after)| after - before).collect()
    }

    /// Why the cost is not a convex function of the team's size.
    pub(crate) fn convexity_breach(&self) -> Option<String> {
        match self.cost {
            Cost::TotalSize { .. } => Some("the cost depends on the members' sizes, not their number".into()),
            _ if !self.counts_heads() => Some("the cost depends on who the members are, not their number".into()),
            _ => self.cost.concavity(),
        }
    }

    pub(crate) fn has_linear_cost(&self) -> bool {
        let increments = self.increments();
        let is_finite = increments.len() == self.individuals();
        self.counts_heads() && self.cost.starts_at_zero() && is_finite && increments.iter().all_equal()
    }

    /// The individuals' sizes, and then any budget.
    pub(crate) fn sizes_mut(&mut self) -> Vec<&mut Rational> {
        match (&mut self.constraint, &mut self.cost) {
            (Constraint::Knapsack { sizes, budget }, _) => sizes.iter_mut().chain([budget]).collect(),
            (_, Cost::TotalSize { sizes, .. }) => sizes.iter_mut().collect(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn assert_known(&self, team: &Team) {
        let n = self.individuals();
        assert!(team.members().all(|member| member < n), "{team} is not a team of {n} individuals");
    }

    pub(crate) fn stochastic(&self) -> Option<(&Production, &[Distribution])> {
        match &self.utility {
            Utility::Stochastic { production, individuals } => Some((production, individuals)),
            _ => None,
        }
    }

    /// The instance whose i-th individual is a copy of the `chosen[i]`-th of this one.
    pub(crate) fn select(&self, chosen: &[usize]) -> Self {
        Self {
            utility: self.utility.select(chosen),
            constraint: self.constraint.select(chosen),
            cost: self.cost.select(chosen),
            scores: self.scores.as_ref().map(|scores| super::utility::pick(scores, chosen)),
            against: self.against.as_ref().map(|teams| super::constraint::selected(teams, chosen)),
        }
    }

    /// The instance with every weight, value, cost and score changed, in a fixed order. It may not be well formed.
    pub(crate) fn map_amounts(&self, mut change: impl FnMut(&Rational) -> Rational) -> Self {
        let mut changed = self.clone();
        changed.utility.map_amounts(&mut change);
        changed.cost.map_amounts(&mut change);
        changed.scores.iter_mut().flatten().for_each(|score| *score = change(score));
        changed
    }

    pub(crate) fn amounts(&self) -> Vec<Rational> {
        let mut amounts = Vec::new();
        self.map_amounts(|amount| amounts.push_mut(amount.clone()).clone());
        amounts
    }

    /// Whether an edit has kept the rules that tie one number to another.
    pub(crate) fn is_well_formed(&self) -> bool {
        !matches!(&self.cost, Cost::TotalSize { curve, .. } if !curve.is_convex())
            && has_sound_probabilities(&self.utility)
    }
}

fn has_sound_probabilities(utility: &Utility) -> bool {
    match utility {
        Utility::Stochastic { production, individuals } => {
            let is_sound = |one| impossible_probability(production, one).or(unlisted_value(production, one)).is_none();
            individuals.iter().all(is_sound)
        }
        Utility::Sum(terms) => terms.iter().all(|(_, term)| has_sound_probabilities(term)),
        _ => true,
    }
}

/// A value that the table of one's own production function does not have.
pub(crate) fn unlisted_value<'a>(production: &Production, individual: &'a Distribution) -> Option<&'a Rational> {
    let table = production.own()?.table();
    individual.values().find(|value| table.place_of(value).is_none())
}

/// A value at which the g of success-probability is not certainly a probability.
pub(crate) fn impossible_probability<'a>(
    production: &Production,
    individual: &'a Distribution,
) -> Option<&'a Rational> {
    let Production::Success(g) = production else { return None };
    let largest = individual.values().next_back();
    largest.filter(|&value| Real::ONE.at_least(&g.apply(&value.clone().into())) != Some(true))
}
