//! The ways to state a [`Setting`].

use itertools::Itertools;

use crate::kernel::Setting;
use crate::language::FunctionClass;
use crate::model::limit::MAX_OWN_INDIVIDUALS;
use crate::model::{Constraint, InputError, Team, maximal};
use crate::number::Rational;

/// The bit masks of the teams that pass. `name` is the test's, for an error.
fn passing(n: usize, name: &str, test: impl Fn(&Team) -> bool) -> Result<Vec<usize>, InputError> {
    if !(1..=MAX_OWN_INDIVIDUALS).contains(&n) {
        return Err(InputError::new(format!("`{name}` needs n from 1 to {MAX_OWN_INDIVIDUALS}, but n = {n}")));
    }
    let passes = |&mask: &usize| test(&Team::from_mask(mask));
    let masks = (0..1 << n).filter(passes).collect_vec();
    // Twice more and in reverse, since a test that counts its calls may repeat itself in the same order.
    let mut again = (0..1 << n).rev().flat_map(|mask| [mask; 2]);
    if let Some(team) = again.find(|mask| passes(mask) != masks.binary_search(mask).is_ok()).map(Team::from_mask) {
        return Err(InputError::new(format!("`{name}` gives two answers for {team}; it must keep no state")));
    }
    match masks[..] {
        [] => Err(InputError::new(format!("`{name}` allows no team"))),
        [0] => Err(InputError::new(format!("`{name}` allows no team but the empty one"))),
        _ => Ok(masks),
    }
}

impl Setting {
    /// A cardinality constraint: at most k of n individuals.
    pub fn cardinality(n: usize, k: usize) -> Self {
        Self::new(n, Constraint::Cardinality(k))
    }

    /// A partition matroid: at most one individual from each group. The groups have these sizes, and take the
    /// individuals in order from 0.
    pub fn groups(sizes: &[usize]) -> Self {
        let n = sizes.iter().fold(0usize, |n, &size| n.saturating_add(size));
        Self::new(n, if n <= 1 << 10 { Constraint::one_from_each(sizes) } else { Constraint::Free })
    }

    /// A knapsack constraint: the members' sizes add up to at most the budget.
    pub fn knapsack(sizes: impl IntoIterator<Item = impl Into<Rational>>, budget: impl Into<Rational>) -> Self {
        let sizes = sizes.into_iter().map(Into::into).collect_vec();
        Self::new(sizes.len(), Constraint::Knapsack { sizes, budget: budget.into() })
    }

    /// Any team of n individuals.
    pub fn unconstrained(n: usize) -> Self {
        Self::new(n, Constraint::Free)
    }

    /// Sets the class of functions. The default is the polymatroids: monotone and submodular, with u(∅) = 0.
    #[must_use]
    pub fn class(self, class: FunctionClass) -> Self {
        Self { class, ..self }
    }

    /// Total curvature at most c: u(i | V - i) ≥ (1 - c) u(i | ∅) for each i in the ground set V.
    #[must_use]
    pub fn curvature(self, curvature: Rational) -> Self {
        Self { curvature: Some(curvature), ..self }
    }

    /// In place of submodularity, a diminishing-returns ratio r: u(i | S) ≥ r u(i | T) for all S ⊆ T and i ∉ T.
    #[must_use]
    pub fn dr_ratio(self, ratio: Rational) -> Self {
        Self { dr_ratio: Some(ratio), ..self }
    }

    /// The teams of n individuals that pass the test, such as the independent sets of a matroid. It is called on all
    /// 2^n teams, so n is at most 16. Each subset of a team that passes must pass too.
    ///
    /// ```
    /// use teamcheck::{Rational, Setting, WorstCaseSearch};
    ///
    /// // The matchings of a path with three edges.
    /// let matchings = Setting::feasible(3, |edges| !edges.contains(1) || edges.len() == 1)?;
    /// assert_eq!(WorstCaseSearch::new(&matchings).run_named("greedy")?.ratio(), &Rational::new(1, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn feasible(n: usize, test: impl Fn(&Team) -> bool) -> Result<Self, InputError> {
        let masks = passing(n, "feasible", test)?;
        let mut steps = masks.iter().cartesian_product(0..n).map(|(&mask, i)| [mask, mask & !(1 << i)]);
        if let Some(pair) = steps.find(|[_, smaller]| masks.binary_search(smaller).is_err()) {
            let [larger, smaller] = pair.map(Team::from_mask);
            return Err(InputError::new(format!(
                "`feasible` allows {larger} but not its subset {smaller}. Allow the subsets too, and give `against` if the \
                 answer is to be compared with only some teams"
            )));
        }
        let k = masks.iter().map(|mask| mask.count_ones()).max().unwrap_or(0);
        let is_a_bound = (0..1usize << n).filter(|mask| mask.count_ones() <= k).count() == masks.len();
        Ok(Self::new(
            n,
            if is_a_bound { Constraint::Cardinality(k as usize) } else { Constraint::Listed(maximal(&masks)) },
        ))
    }

    /// Compares the answer with the teams that pass the test, in place of the feasible ones. They may be any teams.
    ///
    /// ```
    /// use teamcheck::{Rational, Setting, WorstCaseSearch};
    ///
    /// let bicriteria = Setting::cardinality(5, 3).against(|team| team.len() <= 2)?;
    /// assert_eq!(WorstCaseSearch::new(&bicriteria).run_named("greedy")?.ratio(), &Rational::new(7, 8));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn against(self, test: impl Fn(&Team) -> bool) -> Result<Self, InputError> {
        if self.agents.is_some() {
            return Err(InputError::new("`against` does not go with agents"));
        }
        Ok(Self { against: Some(passing(self.n, "against", test)?), ..self })
    }

    /// Welfare: each of so many items goes to at most one of the agents, and each agent has its own function.
    /// [`Problem::allocation`](crate::Problem::allocation) has an example.
    pub fn agents(items: usize, agents: usize) -> Self {
        let n = items.saturating_mul(agents);
        let constraint =
            if n <= 1 << 10 && items <= n { Constraint::one_agent_each(items, agents) } else { Constraint::Free };
        Self { agents: Some(agents), ..Self::new(n, constraint) }
    }
}
