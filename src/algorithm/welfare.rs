//! What an algorithm sees of a problem of welfare, in which each item goes to at most one agent.

use itertools::Itertools;

use super::problem::Problem;
use super::run::AlgorithmError;
use super::value::{Amount, Value};
use crate::model::Team;
use crate::number::Precision;

impl Problem {
    fn misuse(&self, cause: String) -> ! {
        self.0.run.abort(AlgorithmError::Crashed(cause))
    }

    /// The pairs of this agent and each of these items.
    fn pairs(&self, agent: usize, items: &Team) -> Team {
        match self.agents() {
            None => self.misuse("it names an agent, but the problem has none".into()),
            Some(agents) if agent >= agents => self.misuse(format!("it names agent {agent}, but there are {agents}")),
            _ if items.members().any(|i| i >= self.n()) => {
                self.misuse(format!("it names {items}, but n = {}", self.n()))
            }
            _ => items.members().map(|item| agent * self.n() + item).collect(),
        }
    }

    /// What these items are worth to the agent. See [`Self::allocation`].
    pub fn u_of(&self, agent: usize, items: &Team) -> Value {
        let own = self.pairs(agent, items);
        match self.0.instance.utility.agents().filter(|_| self.0.run.oracle.is_none()) {
            Some(agents) => {
                self.value(items, || Ok(agents[agent].value(items, Precision::Exact).map(Amount::Known)?))
            }
            None => self.value(items, || self.utility(&own)),
        }
    }

    /// The answer that gives each agent its items. It is worth the sum of what they are worth to each.
    ///
    /// ```
    /// use teamcheck::{Problem, Rational, Setting, Team, worst_case};
    ///
    /// let all_to_one = |p: &Problem| {
    ///     let (all, mut bundles) = ((0..p.n()).collect::<Team>(), [Team::default(), Team::default()]);
    ///     bundles[p.argmax(0..2, |&agent| p.u_of(agent, &all)).unwrap()] = all.clone();
    ///     p.allocation(&bundles)
    /// };
    /// assert_eq!(worst_case(all_to_one, &Setting::agents(3, 2))?.ratio(), &Rational::new(1, 2));
    /// # Ok::<(), teamcheck::WorstCaseError>(())
    /// ```
    pub fn allocation(&self, bundles: &[Team]) -> Team {
        if Some(bundles.len()) != self.agents() {
            let (teams, agents) = (bundles.len(), self.agents().unwrap_or(0));
            self.misuse(format!("its answer has {teams} teams, and needs one for each of the {agents} agents"));
        }
        if let Some(item) = bundles.iter().flat_map(Team::members).duplicates().next() {
            self.misuse(format!("it gives item {item} to two agents"));
        }
        bundles.iter().enumerate().fold(Team::default(), |all, (agent, items)| all.union(&self.pairs(agent, items)))
    }
}
