//! The trait of algorithms, and all that one sees of a problem.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::branch::Branch;
use super::parameter::Parameter;
use super::run::{AlgorithmError, Coin, Oracle, Run};
use super::value::{Amount, Value};
use crate::linear::{Form, Unknown};
use crate::model::{Constraint, Cost, Instance, IntegerTable, Team};
use crate::number::{Precision, Rational, Real, binomial};

/// A selection algorithm. The same code runs on concrete instances and, in a worst case, on unknown values. Any
/// `Fn(&Problem) -> Team` is an algorithm.
///
/// ```
/// use teamcheck::{Problem, Rational, Setting, Team, worst_case};
///
/// let best_alone = |p: &Problem| Team::from_iter(p.argmax(0..p.n(), |&i| p.u(&Team::from_iter([i]))));
/// assert_eq!(worst_case(best_alone, &Setting::cardinality(4, 3))?.ratio(), &Rational::new(1, 3));
/// # Ok::<(), teamcheck::WorstCaseError>(())
/// ```
///
/// A type of your own can also have a name:
///
/// ```
/// use teamcheck::{Algorithm, Problem, Rational, Setting, Team, worst_case};
///
/// struct Greedy;
///
/// impl Algorithm for Greedy {
///     fn name(&self) -> &str {
///         "my-greedy"
///     }
///
///     fn select(&self, p: &Problem) -> Team {
///         let mut team = Team::default();
///         while let Some(best) = p.argmax(p.additions(&team), |&i| p.gain(i, &team)) {
///             team = team.with(best);
///         }
///         team
///     }
/// }
///
/// let found = worst_case(Greedy, &Setting::cardinality(3, 2))?;
/// assert_eq!((Greedy.name(), found.ratio()), ("my-greedy", &Rational::new(3, 4)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Algorithm: Send + Sync {
    /// What to call it in reports and in the names of files.
    fn name(&self) -> &str {
        "algorithm"
    }

    /// Selects a team. It is called many times, and must depend on the problem alone: take randomness from
    /// [`Problem::random`], and keep no state.
    fn select(&self, problem: &Problem) -> Team;

    /// Whether it is known to do so, and need not be run twice to find out.
    #[doc(hidden)]
    fn is_steady(&self) -> bool {
        false
    }
}

impl<F: Fn(&Problem) -> Team + Send + Sync> Algorithm for F {
    fn select(&self, problem: &Problem) -> Team {
        self(problem)
    }
}

enum Source {
    Known(Option<IntegerTable>, RefCell<FxHashMap<Team, Real>>),
    Unknown(Unknowns),
}

/// What is known of a function whose values are not.
#[derive(Clone, Copy)]
pub(crate) struct Unknowns {
    /// Whether no gain is negative, and whoever adds nothing to a team adds nothing to a larger one.
    pub(crate) zero_gains_stay_zero: bool,
    /// Whether u(∅) = 0.
    pub(crate) is_normalised: bool,
    /// In a search, an algorithm that needs more than values is not run any further this way.
    pub(crate) is_a_probe: bool,
    /// Otherwise [`Problem::play`] goes through all outcomes of the coins.
    pub(crate) oracle_decides_coins: bool,
}

/// The individuals, the constraint and the utility, as an algorithm sees them.
///
/// In a search the values are numbers. In a [`worst_case`](crate::worst_case) they are the unknowns of a linear
/// program, and the algorithm is run once for each outcome of its comparisons.
///
/// ```
/// use teamcheck::{Problem, Rational, Setting, Team, worst_case};
///
/// // One of the two best singletons, uniformly at random.
/// let either = |p: &Problem| {
///     assert_eq!((p.n(), p.k(), p.agents(), p.groups()), (3, 1, None, None));
///     assert!(p.feasible(&Team::default()) && p.additions(&Team::default()) == [0, 1, 2]);
///     Team::from_iter(p.random(p.highest(2, 0..p.n(), |&i| p.gain(i, &Team::default()))))
/// };
/// assert_eq!(worst_case(either, &Setting::cardinality(3, 1))?.ratio(), &Rational::new(1, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Problem(pub(super) Rc<Shared>);

pub(super) struct Shared {
    /// With agents, this counts the pairs of an item and an agent.
    pub(super) n: usize,
    /// Of a built-in algorithm.
    pub(super) parameter: RefCell<Option<Parameter>>,
    /// Where the values are unknown, only its constraint counts.
    pub(super) instance: Instance,
    source: Source,
    pub(super) run: Rc<Run>,
    has_asked_a_price: Cell<bool>,
    /// By bit mask. It is empty unless teams are few, and slow to test.
    allowed: Vec<OnceCell<bool>>,
    /// States whose futures are known, and those that this run has met, each with its place in the history.
    pub(super) settled: RefCell<FxHashSet<Team>>,
    pub(super) states: RefCell<Vec<(usize, Team)>>,
}

impl Problem {
    fn new(instance: Instance, source: Source, oracle: Option<Oracle>) -> Self {
        let n = instance.individuals();
        let oracle_decides_coins = matches!(source, Source::Unknown(Unknowns { oracle_decides_coins: true, .. }));
        let (most_steps, most_forks) = (1_000_000 + 10 * n * n, 500 + 4 * n);
        let run = Rc::new(Run { most_steps, most_forks, oracle, oracle_decides_coins, ..Run::default() });
        let (parameter, has_asked_a_price, settled, states) = Default::default();
        let allowed = vec![OnceCell::new(); if n <= 10 && !instance.counts_heads() { 1 << n } else { 0 }];
        Self(Rc::new(Shared { n, parameter, instance, source, run, has_asked_a_price, allowed, settled, states }))
    }

    pub(super) fn on(instance: &Instance) -> Self {
        let table = (instance.individuals() <= 12).then(|| IntegerTable::new(instance)).flatten();
        Self::new(instance.clone(), Source::Known(table, RefCell::default()), None)
    }

    /// With the individuals and the constraint of `frame`.
    pub(crate) fn unknown(frame: Instance, unknowns: Unknowns, oracle: Oracle) -> Self {
        Self::new(frame, Source::Unknown(unknowns), Some(oracle))
    }

    /// The number of individuals, who are numbered from 0. With agents, it is the number of items.
    pub fn n(&self) -> usize {
        self.0.n / self.agents().unwrap_or(1)
    }

    /// In submodular welfare, where items are divided among agents: the number of agents, who are numbered from 0.
    pub fn agents(&self) -> Option<usize> {
        self.0.instance.utility.agents().map(<[_]>::len)
    }

    fn require_no_agents(&self) {
        if self.agents().is_some() {
            self.0.run.abort(AlgorithmError::Crashed("each agent has its own function, so name the agent".into()));
        }
    }

    /// The bound on a team's size: k, the groups' limits together, the size of the largest listed team, or else n.
    pub fn k(&self) -> usize {
        match &self.0.instance.constraint {
            Constraint::Partition { limits, .. } => limits.iter().sum::<usize>().min(self.n()),
            Constraint::Listed(maximal) => maximal.iter().map(|mask| mask.count_ones() as usize).max().unwrap_or(0),
            _ => (0..=self.n()).rfind(|&size| self.0.instance.cost_at(size).is_some()).unwrap_or(0),
        }
    }

    /// Under a knapsack constraint, each individual's size.
    ///
    /// ```
    /// use teamcheck::{Problem, Rational, Setting, Team, worst_case};
    ///
    /// let best_that_fits = |p: &Problem| {
    ///     let (Some(sizes), Some(budget)) = (p.sizes(), p.budget()) else { p.decline() };
    ///     let fitting = (0..p.n()).filter(|&i| &sizes[i] <= budget);
    ///     Team::from_iter(p.argmax(fitting, |&i| p.u(&Team::from_iter([i]))))
    /// };
    /// assert_eq!(worst_case(best_that_fits, &Setting::knapsack([1, 1, 3], 2))?.ratio(), &Rational::new(1, 2));
    /// assert!(worst_case(best_that_fits, &Setting::cardinality(2, 1)).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sizes(&self) -> Option<&[Rational]> {
        if let Constraint::Knapsack { sizes, .. } = &self.0.instance.constraint { Some(sizes) } else { None }
    }

    /// Under a knapsack constraint, the bound on the members' total size.
    pub fn budget(&self) -> Option<&Rational> {
        if let Constraint::Knapsack { budget, .. } = &self.0.instance.constraint { Some(budget) } else { None }
    }

    /// Under a partition matroid, each group's individuals.
    pub fn groups(&self) -> Option<Vec<Vec<usize>>> {
        self.0.instance.constraint.groups().filter(|_| self.agents().is_none())
    }

    /// The instance, for an algorithm that needs more of it than values. A worst case has none.
    pub fn instance(&self) -> Option<&Instance> {
        match self.0.source {
            Source::Known(..) => Some(&self.0.instance),
            Source::Unknown(Unknowns { is_a_probe: true, .. }) => self.0.run.abort(AlgorithmError::NotLinear),
            Source::Unknown(_) => None,
        }
    }

    /// The utility as rows of floats, one for each individual: u(S) = Σ_j max over i in S of `matrix[i][j]`.
    ///
    /// Facility location, coverage and modular utilities have one. On any other the algorithm declines, and so it does
    /// where floats would make two different numbers equal. In a worst case it is an error.
    ///
    /// ```
    /// use teamcheck::{Candidate, Conjecture, Instance, Problem, Team, Verdict, check};
    ///
    /// let longest_row = |p: &Problem| {
    ///     assert_eq!(p.instance().map(Instance::individuals), Some(2));
    ///     let sums: Vec<f64> = p.matrix().iter().map(|row| row.iter().sum()).collect();
    ///     Team::from_iter([usize::from(sums[1] > sums[0])])
    /// };
    /// let optimal = Conjecture::new("u(candidate) >= u(opt)")?.candidate(Candidate::from_algorithm(longest_row));
    /// let instance = Instance::from_matrix_bytes(b"1,0\n1,1\n", "coverage", 1)?;
    /// assert_eq!(check(&optimal, &instance)?.verdict(), Verdict::Holds);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn matrix(&self) -> Vec<Vec<f64>> {
        let Some(instance) = self.instance() else {
            self.0.run.abort(AlgorithmError::Crashed("a worst case has no matrix; ask `p.u`, or use a search".into()))
        };
        let rows = instance.utility.as_matrix().unwrap_or_else(|| self.decline());
        let numbers = || rows.iter().flatten().chain([&Rational::ZERO]).unique();
        if !numbers().map(|number| number.approx().to_bits()).all_unique() || rows.iter().any(Vec::is_empty) {
            self.decline();
        }
        rows.iter().map(|row| row.iter().map(Rational::approx).collect()).collect()
    }

    /// Ends the run, and says that the algorithm does not take this problem. In a search the case is inapplicable.
    pub fn decline(&self) -> ! {
        self.0.run.abort(AlgorithmError::Declined)
    }

    /// Whether the team is allowed.
    pub fn feasible(&self, team: &Team) -> bool {
        self.0.run.step();
        self.allows(team)
    }

    pub(super) fn allows(&self, team: &Team) -> bool {
        let is_allowed = || self.0.instance.cost_of(team).is_some();
        team.members().all(|i| i < self.0.n)
            && self.0.allowed.get(team.mask()).map_or_else(is_allowed, |known| *known.get_or_init(is_allowed))
    }

    /// The individuals i ∉ S for which S ∪ {i} is feasible.
    pub fn additions(&self, team: &Team) -> Vec<usize> {
        (0..self.n()).filter(|&i| !team.contains(i) && self.feasible(&team.with(i))).collect()
    }

    pub(super) fn value(&self, team: &Team, amount: impl FnOnce() -> Result<Amount, AlgorithmError>) -> Value {
        let run = &self.0.run;
        run.step();
        if team.members().any(|i| i >= self.n()) {
            run.abort(AlgorithmError::Crashed(format!("it asks about {team}, but n = {}", self.n())));
        }
        match amount().unwrap_or_else(|error| run.abort(error)) {
            Amount::Unknown(form) => Value::of_form(form, Some(run.clone())),
            amount => Value { amount, run: Some(run.clone()) },
        }
    }

    pub(super) fn utility(&self, team: &Team) -> Result<Amount, AlgorithmError> {
        Ok(match &self.0.source {
            Source::Unknown(Unknowns { is_normalised: true, .. }) if team.is_empty() => Amount::Known(Real::ZERO),
            Source::Unknown(_) => Amount::Unknown(Form::of(Unknown::Utility(team.mask()))),
            Source::Known(Some(table), _) => Amount::Known(table.utility(team.mask())),
            Source::Known(None, known) => {
                let earlier = known.borrow().get(team).cloned();
                let value = earlier.map_or_else(|| self.0.instance.utility.value(team, Precision::Exact), Ok)?;
                if known.borrow().len() < 1 << 16 {
                    known.borrow_mut().insert(team.clone(), value.clone());
                }
                Amount::Known(value)
            }
        })
    }

    /// The team's utility.
    pub fn u(&self, team: &Team) -> Value {
        self.require_no_agents();
        self.value(team, || self.utility(team))
    }

    /// The marginal gain u(S ∪ {i}) - u(S).
    pub fn gain(&self, individual: usize, team: &Team) -> Value {
        self.u(&team.with(individual)) - self.u(team)
    }

    /// What the team costs. In a worst case, asking makes each individual's price an unknown.
    ///
    /// ```
    /// use teamcheck::{Problem, Rational, Setting, Team, worst_case};
    ///
    /// let if_profitable = |p: &Problem| {
    ///     let one = Team::from_iter([0]);
    ///     if p.u(&one) >= p.price(&one) { one } else { Team::default() }
    /// };
    /// assert_eq!(worst_case(if_profitable, &Setting::cardinality(1, 1))?.ratio(), &Rational::ONE);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn price(&self, team: &Team) -> Value {
        self.require_no_agents();
        self.0.has_asked_a_price.set(true);
        self.value(team, || match (&self.0.source, &self.0.instance.cost) {
            (Source::Unknown(_), _) => {
                Ok(Amount::Unknown(team.members().map(|i| (Unknown::Price(i), Rational::ONE)).collect()))
            }
            (_, Cost::Prices(values)) => Ok(Amount::Known(team.members().map(|i| &values[i]).sum::<Rational>().into())),
            _ if self.0.instance.is_free_of_cost() => Ok(Amount::Known(Real::ZERO)),
            (_, cost) => {
                cost.of(team).map(|cost| Amount::Known(cost.into())).ok_or(AlgorithmError::Infeasible(team.clone()))
            }
        })
    }

    pub(crate) fn has_asked_a_price(&self) -> bool {
        self.0.has_asked_a_price.get()
    }

    pub(super) fn zero_gains_stay_zero(&self) -> bool {
        matches!(self.0.source, Source::Unknown(Unknowns { zero_gains_stay_zero: true, .. }))
    }

    /// An item with the highest key, or `None` if there are no items. The algorithm is judged under every way of
    /// breaking a tie.
    pub fn argmax<T>(&self, items: impl IntoIterator<Item = T>, key: impl FnMut(&T) -> Value) -> Option<T> {
        self.highest(1, items, key).pop()
    }

    /// The `count` items with the highest keys, or all if there are fewer, in the order given. The algorithm is judged
    /// under every way of breaking a tie.
    pub fn highest<T>(
        &self,
        count: usize,
        items: impl IntoIterator<Item = T>,
        mut key: impl FnMut(&T) -> Value,
    ) -> Vec<T> {
        let (items, keys): (Vec<T>, Vec<Value>) =
            items.into_iter().map(|item| (key(&item), item)).map(|(key, item)| (item, key)).unzip();
        let (run, places) = (&self.0.run, 0..items.len());
        run.step();
        let chosen = match keys.iter().map(Value::known).collect::<Option<Vec<_>>>() {
            _ if count >= items.len() => return items,
            _ if count == 0 => Vec::new(),
            // In a worst case even ties between constants go to the oracle, which follows each.
            Some(keys) if run.oracle.is_none() => {
                let by_floats = places.clone().sorted_by(|&a, &b| keys[b].approx().total_cmp(&keys[a].approx()));
                let above =
                    |cutoff: usize| places.clone().filter(|&i| run.order(keys[i], keys[cutoff]).is_gt()).collect_vec();
                let tied = |cutoff: usize| {
                    places.clone().filter(|&i| i == cutoff || run.order(keys[i], keys[cutoff]).is_eq()).collect_vec()
                };
                let mut splits =
                    by_floats.cycle().skip(count - 1).take(items.len()).map(|cutoff| (above(cutoff), tied(cutoff)));
                let split = splits.find(|(above, tied)| above.len() < count && count <= above.len() + tied.len());
                let (above, tied) =
                    split.unwrap_or_else(|| run.abort(AlgorithmError::Crashed("its keys cannot be ordered".into())));
                let room = count - above.len();
                let way = run.tie(binomial(tied.len(), room).round() as usize);
                [above, tied.into_iter().combinations(room).nth(way).unwrap_or_default()].concat()
            }
            _ => {
                let way = run.ask(Branch::Highest(count, keys.iter().map(Value::form).collect()));
                places.combinations(count).nth(way).unwrap_or_default()
            }
        };
        items.into_iter().enumerate().filter(|(place, _)| chosen.contains(place)).map(|(_, item)| item).collect()
    }

    /// The place of any key that is at least as high as those at the places listed for it.
    pub(super) fn unbeaten(&self, keys: &[Value], rivals: Vec<Vec<usize>>) -> usize {
        if self.0.run.oracle.is_some() {
            return self.0.run.ask(Branch::Unbeaten(rivals, keys.iter().map(Value::form).collect()));
        }
        let unbeaten = (0..keys.len()).filter(|&a| rivals[a].iter().all(|&b| keys[a] >= keys[b])).collect_vec();
        unbeaten[self.0.run.tie(unbeaten.len())]
    }

    /// A uniformly random item, or `None` if there are no items. The algorithm is judged by its exact expectation.
    pub fn random<T>(&self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let items = items.into_iter().collect_vec();
        self.0.run.step();
        let way = self.0.run.toss(Coin::Fair(items.len()));
        items.into_iter().nth(way)
    }

    /// One of the items, with a probability in proportion to its weight, unless no weight is positive.
    ///
    /// Weights that depend on the utility work in a search. In a worst case they are an error.
    ///
    /// ```
    /// use teamcheck::{Problem, Rational, Setting, Team, worst_case};
    ///
    /// let biased = |p: &Problem| Team::from_iter(p.weighted([(0, 3), (1, 1)]));
    /// assert_eq!(worst_case(biased, &Setting::cardinality(2, 1))?.ratio(), &Rational::new(1, 4));
    /// # Ok::<(), teamcheck::WorstCaseError>(())
    /// ```
    pub fn weighted<T>(&self, items: impl IntoIterator<Item = (T, impl Into<Value>)>) -> Option<T> {
        let run = &self.0.run;
        let number = |weight: Value| match weight.known().map(Real::as_rational) {
            None => run.abort(AlgorithmError::UnknownWeights),
            Some(None) => self.decline(),
            Some(Some(weight)) if weight.is_negative() => {
                run.abort(AlgorithmError::Crashed(format!("it gives a random choice the negative weight {weight}")))
            }
            Some(Some(weight)) => weight.clone(),
        };
        let items = items.into_iter().map(|(item, weight)| (item, number(weight.into())));
        let (items, weights): (Vec<T>, Vec<Rational>) = items.filter(|(_, weight)| weight.is_positive()).unzip();
        let total: Rational = weights.iter().sum();
        run.step();
        items.into_iter().nth(run.toss(Coin::Biased(weights.iter().map(|weight| weight / &total).collect())))
    }

    /// Says that all that follows depends on this state alone. If that is known already, the algorithm may return anything.
    pub(super) fn has_been_at(&self, state: &Team) -> bool {
        let (run, mut states) = (&self.0.run, self.0.states.borrow_mut());
        if run.oracle.is_some() || run.position.get() < run.history.borrow().len() {
            return false;
        }
        states.push((run.position.get(), state.clone()));
        self.0.settled.borrow().contains(state)
    }
}
