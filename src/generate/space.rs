//! Which instances a search draws from.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;

use itertools::Itertools;

use super::{Choices, Draw};
use crate::algorithm::Needs;
use crate::input::constraint_to_json;
use crate::language::FunctionClass;
use crate::model::limit::{MAX_EXPONENT, MAX_LISTED_INDIVIDUALS};
use crate::model::{Constraint, Instance, ProductionFunction, Utility};
use crate::number::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UtilityKind {
    Coverage,
    FacilityLocation,
    Table,
    Modular,
    ConcaveOfModular,
    BudgetAdditive,
    GraphicMatroid,
    LinearMatroid,
    Sum,
    Stochastic,
    /// A table that is monotone, and seldom submodular.
    Monotone,
    Cut,
    /// A table that is submodular and never negative, and seldom monotone.
    NonMonotone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CostKind {
    Cardinality,
    Linear,
    Quadratic,
    Convex,
    /// Non-decreasing, with increments in any order.
    Uneven,
    TotalSize,
    Knapsack,
    Partition,
    Prices,
    Free,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ProductionKind {
    BestShot,
    /// With no m, any m up to k.
    Top(Option<usize>),
    /// One of these p.
    Ces(Vec<Rational>),
    Sum,
    SquareRoot,
    Cap,
    Concave,
    Success,
    Layered,
    Own(ProductionFunction),
}

/// What a performance may look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Atoms {
    Bernoulli,
    /// So many values, which is at least 3.
    UpTo(usize),
}

/// A name or a range that does not describe a space of instances.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SpaceError(pub(super) String);

fn by_name<T: Clone>(names: &[(&str, T)], name: &str) -> Result<T, SpaceError> {
    let found = names.iter().find(|(known, _)| *known == name).map(|(_, kind)| kind.clone());
    found.ok_or_else(|| SpaceError(format!("expected one of {}", names.iter().map(|(known, _)| known).join(", "))))
}

impl UtilityKind {
    pub(crate) const NAMES: [(&str, Self); 12] = [
        ("coverage", Self::Coverage),
        ("facility-location", Self::FacilityLocation),
        ("table", Self::Table),
        ("modular", Self::Modular),
        ("concave-of-modular", Self::ConcaveOfModular),
        ("budget-additive", Self::BudgetAdditive),
        ("graphic-matroid", Self::GraphicMatroid),
        ("linear-matroid", Self::LinearMatroid),
        ("sum", Self::Sum),
        ("stochastic", Self::Stochastic),
        ("cut", Self::Cut),
        ("non-monotone", Self::NonMonotone),
    ];

    /// The kinds that a utility of its form may have been drawn as, where an LP can give that form.
    pub(crate) fn of(utility: &Utility) -> Option<&'static [Self]> {
        Some(match utility {
            Utility::Coverage { .. } => &[Self::Coverage],
            Utility::FacilityLocation(_) => &[Self::FacilityLocation],
            Utility::Modular(_) => &[Self::Modular],
            Utility::Table(_) => &[Self::Table, Self::Monotone, Self::NonMonotone],
            _ => return None,
        })
    }
}

impl CostKind {
    pub(crate) const NAMES: [(&str, Self); 9] = [
        ("cardinality", Self::Cardinality),
        ("linear", Self::Linear),
        ("quadratic", Self::Quadratic),
        ("convex", Self::Convex),
        ("total-size", Self::TotalSize),
        ("knapsack", Self::Knapsack),
        ("partition", Self::Partition),
        ("prices", Self::Prices),
        ("none", Self::Free),
    ];
}

impl ProductionKind {
    pub(crate) fn ces(fractions: &[(i64, i64)]) -> Self {
        Self::Ces(fractions.iter().map(|&(top, bottom)| Rational::new(top, bottom)).collect())
    }

    /// CES with p ≥ 1, best-shot and the plain sum included.
    pub(crate) fn all_ces() -> Vec<Self> {
        let ces = Self::ces(&[(2, 1), (3, 2), (3, 1), (1, 1), (5, 4), (8, 1)]);
        vec![Self::BestShot, ces.clone(), ces.clone(), ces, Self::Sum]
    }

    /// The catalogue for which the paper shows (S), (M) and (B).
    pub(crate) fn bundling() -> Vec<Self> {
        [Self::all_ces(), vec![Self::BestShot, Self::SquareRoot, Self::Cap, Self::Concave, Self::Success]].concat()
    }

    pub(crate) fn catalogue() -> Vec<Self> {
        [Self::bundling(), vec![Self::Top(None), Self::Top(Some(2))]].concat()
    }
}

impl FromStr for ProductionKind {
    type Err = SpaceError;

    fn from_str(name: &str) -> Result<Self, SpaceError> {
        let refuse = |expected: String| SpaceError(format!("expected {expected}"));
        match name.split_once(':') {
            Some(("top", m)) => {
                let m = m.parse().ok().filter(|m| (1..=MAX_LISTED_INDIVIDUALS).contains(m));
                m.map(|m| Self::Top(Some(m)))
                    .ok_or_else(|| refuse(format!("top:M with M from 1 to {MAX_LISTED_INDIVIDUALS}")))
            }
            Some(("ces", "inf")) => Ok(Self::BestShot),
            Some(("ces", p)) => {
                let p = p.parse().ok().filter(|p| (Rational::new(1, MAX_EXPONENT)..=MAX_EXPONENT.into()).contains(p));
                p.map(|p| Self::Ces(vec![p]))
                    .ok_or_else(|| refuse(format!("ces:P with P from 1/{MAX_EXPONENT} to {MAX_EXPONENT}")))
            }
            Some(("total", "sqrt")) => Ok(Self::SquareRoot),
            Some(("total", "cap")) => Ok(Self::Cap),
            Some(("total", "concave")) => Ok(Self::Concave),
            None if name == "best-shot" => Ok(Self::BestShot),
            None if name == "success" => Ok(Self::Success),
            None if name == "layered" => Ok(Self::Layered),
            _ => Err(refuse(
                "one of best-shot, total:sqrt, total:cap, total:concave, success, layered, top:M, ces:P".into(),
            )),
        }
    }
}

/// The flags that narrow a claim's own space.
#[derive(Clone, Debug, Default)]
pub(crate) struct Narrowing {
    pub(crate) n: Option<RangeInclusive<usize>>,
    pub(crate) k: Option<RangeInclusive<usize>>,
    pub(crate) utility: Option<UtilityKind>,
    pub(crate) cost: Option<CostKind>,
    pub(crate) production: Option<ProductionKind>,
    /// One constraint for every instance, with its number of individuals.
    pub(crate) constraint: Option<(usize, Constraint)>,
}

impl Narrowing {
    /// The flags as words of a file name, such as `k3 coverage`.
    pub(crate) fn label(&self) -> String {
        fn name<T: PartialEq>(names: &[(&str, T)], kind: Option<T>) -> Option<String> {
            names.iter().find(|(_, known)| Some(known) == kind.as_ref()).map(|(name, _)| name.to_string())
        }
        let range = |letter: char, range: &Option<RangeInclusive<usize>>| {
            range.as_ref().map(|range| format!("{letter}{}", [range.start(), range.end()].iter().dedup().join("to")))
        };
        let production = self.production.as_ref().map(|kind| format!("{kind:?}").replace("Some", "").to_lowercase());
        let constraint = self.constraint.as_ref().map(|(_, chosen)| constraint_to_json(chosen).to_string());
        let kinds =
            [name(&UtilityKind::NAMES, self.utility), name(&CostKind::NAMES, self.cost), production, constraint];
        [range('n', &self.n), range('k', &self.k)].into_iter().chain(kinds).flatten().join(" ")
    }
}

/// A class of functions with its curvature and its diminishing-returns ratio, and the agents of a problem of welfare.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Functions {
    pub(crate) class: FunctionClass,
    pub(crate) curvature: Option<Rational>,
    pub(crate) dr_ratio: Option<Rational>,
    /// The least and the most.
    pub(crate) agents: Option<[usize; 2]>,
}

/// A family of instances to draw from.
///
/// The narrowing methods take the same words and limits as the command's flags.
///
/// ```
/// use teamcheck::{Choices, Instance, ProductionFunction, Rational, Space};
///
/// let mut choices = Choices::from_seed(1);
/// let coverage = Space::submodular().utility("coverage")?.cost("cardinality")?;
/// let instance = coverage.individuals(4..=4)?.team_size(2..=2)?.draw(&mut choices);
/// assert_eq!((instance.individuals(), instance.cardinality()), (4, Some(2)));
///
/// assert!(Space::stochastic().production("best-shot")?.draw(&mut choices).to_json().contains("best-shot"));
/// let sum = ProductionFunction::from_fn([Rational::ONE], 4, |x| x.iter().fold(Rational::ZERO, |sum, x| sum + x))?;
/// assert!(Space::stochastic().own_production(&sum)?.draw(&mut choices).individuals() <= 4);
///
/// let own = Space::custom(|pick| Instance::from_table(vec![0.into(), (pick.below(9) as i64).into()], 1).unwrap());
/// assert_eq!(own.draw(&mut choices).individuals(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Space {
    pub(crate) n: RangeInclusive<usize>,
    pub(crate) k: RangeInclusive<usize>,
    /// Whether the user chose k. It then also binds the optimum's size under other costs, and binds the shrinker.
    pub(crate) k_is_chosen: bool,
    pub(crate) n_is_chosen: bool,
    /// A kind that is listed twice is drawn twice as often.
    pub(crate) utilities: Vec<UtilityKind>,
    pub(crate) costs: Vec<CostKind>,
    pub(crate) productions: Vec<ProductionKind>,
    pub(crate) atoms: Atoms,
    /// Whether c(0) may be positive.
    pub(crate) fixed_cost: bool,
    /// Whether an instance may carry arbitrary test scores.
    pub(crate) own_scores: bool,
    pub(crate) own: Option<Own>,
    /// The constraint of every instance, in place of `costs`.
    pub(crate) constraint: Option<Constraint>,
    /// The rivals of every instance. They go with a constraint.
    pub(crate) against: Option<Vec<usize>>,
    /// In place of `utilities`.
    pub(crate) functions: Option<Functions>,
}

/// A user's source of instances.
#[derive(Clone)]
pub(crate) enum Own {
    Generator(Arc<dyn Fn(&mut Choices) -> Instance + Send + Sync>),
    Family(Arc<dyn Fn(&mut Draw) -> Instance + Send + Sync>),
}

impl fmt::Debug for Own {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Own")
    }
}

impl Space {
    /// Monotone submodular utilities of every family, with convex costs that start at 0.
    pub fn submodular() -> Self {
        use CostKind::*;
        use UtilityKind::*;
        // The families on which greedy is often suboptimal get more weight.
        let mut utilities = UtilityKind::NAMES.map(|(_, kind)| kind).to_vec();
        utilities.retain(|kind| ![Cut, NonMonotone].contains(kind));
        utilities
            .extend([[Coverage; 3], [Coverage; 3], [Coverage; 3], [FacilityLocation; 3], [Table, Table, Sum]].concat());
        Self {
            n: 1..=8,
            k: 1..=5,
            k_is_chosen: false,
            n_is_chosen: false,
            utilities,
            costs: vec![Cardinality, Linear, Quadratic, Convex, Convex, Convex],
            productions: ProductionKind::catalogue(),
            atoms: Atoms::UpTo(3),
            fixed_cost: false,
            own_scores: false,
            own: None,
            constraint: None,
            against: None,
            functions: None,
        }
    }

    /// The paper's stochastic models, with a cardinality bound: each individual has a random performance, and u(S) is
    /// the expectation of a production function of the members' performances.
    pub fn stochastic() -> Self {
        let (utilities, costs) = (vec![UtilityKind::Stochastic], vec![CostKind::Cardinality]);
        Self { n: 1..=6, k: 1..=4, utilities, costs, ..Self::submodular() }
    }

    /// Random draws from a generator of one's own. A search does not steer them, and the shrinker edits the instance, so
    /// its witness may be none that the generator makes. [`Space::family`] has neither drawback.
    pub fn custom(generate: impl Fn(&mut Choices) -> Instance + Send + Sync + 'static) -> Self {
        Self { own: Some(Own::Generator(Arc::new(generate))), ..Self::submodular() }
    }

    /// One's own family of instances. A search steers and shrinks its draws, so every witness is a member.
    ///
    /// ```
    /// use teamcheck::{Conjecture, Instance, Rational, Search, Space};
    ///
    /// let family = Space::family(|draw| {
    ///     let (n, power) = (draw.integer(1, 6) as u32, draw.integer(0, 3) as u32);
    ///     let value = |set: u32| Rational::from(i64::from(set.count_ones().pow(power).min(9)));
    ///     Instance::from_table((0..1 << n).map(value).collect(), 1).unwrap()
    /// });
    /// let summary = Search::new().space(family).cases(500).run(&Conjecture::new("submodular")?)?;
    /// assert_eq!(summary.counterexample().unwrap().instance().individuals(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn family(make: impl Fn(&mut Draw) -> Instance + Send + Sync + 'static) -> Self {
        Self { own: Some(Own::Family(Arc::new(make))), ..Self::submodular() }
    }

    pub(crate) fn is_family(&self) -> bool {
        matches!(self.own, Some(Own::Family(_))) || self.functions.is_some()
    }

    /// Whether a search can do no more than draw from it.
    pub(crate) fn is_opaque(&self) -> bool {
        matches!(self.own, Some(Own::Generator(_)))
    }

    /// Narrows the number of individuals, as `-n` does.
    pub fn individuals(self, n: RangeInclusive<usize>) -> Result<Self, SpaceError> {
        self.narrow(&Narrowing { n: Some(n), ..Narrowing::default() })
    }

    /// Narrows the cardinality bound, or else the optimum's size, as `-k` does.
    pub fn team_size(self, k: RangeInclusive<usize>) -> Result<Self, SpaceError> {
        self.narrow(&Narrowing { k: Some(k), ..Narrowing::default() })
    }

    /// Narrows the utility to one kind, such as `"coverage"`.
    pub fn utility(self, kind: &str) -> Result<Self, SpaceError> {
        self.narrow(&Narrowing { utility: Some(by_name(&UtilityKind::NAMES, kind)?), ..Narrowing::default() })
    }

    /// Narrows the cost to one kind, such as `"cardinality"`.
    pub fn cost(self, kind: &str) -> Result<Self, SpaceError> {
        self.narrow(&Narrowing { cost: Some(by_name(&CostKind::NAMES, kind)?), ..Narrowing::default() })
    }

    /// Narrows to stochastic models with one production function, such as `"ces:3/2"`.
    pub fn production(self, kind: &str) -> Result<Self, SpaceError> {
        self.narrow(&Narrowing { production: Some(kind.parse()?), ..Narrowing::default() })
    }

    /// Narrows to stochastic models with one's own production function, on the performances of its table. Unless they
    /// were chosen, n stays within its longest list, and k within half of that.
    pub fn own_production(self, f: &ProductionFunction) -> Result<Self, SpaceError> {
        self.narrow(&Narrowing { production: Some(ProductionKind::Own(f.clone())), ..Narrowing::default() })
    }

    /// Keeps teams within the lists that a table has.
    fn fit_lists(&mut self, longest: usize) -> Result<(), SpaceError> {
        let up_to = |range: &RangeInclusive<usize>, most: usize| most.min(*range.start())..=most.min(*range.end());
        if !self.k_is_chosen {
            self.k = up_to(&self.k, longest / 2);
        } else if *self.k.end() > longest {
            return Err(SpaceError(format!(
                "k exceeds {longest}, the longest list of the production function's table"
            )));
        }
        if !self.n_is_chosen {
            self.n = up_to(&self.n, longest);
        }
        Ok(())
    }

    pub(crate) fn narrow(mut self, flags: &Narrowing) -> Result<Self, SpaceError> {
        if self.own.is_some() && !flags.label().is_empty() {
            return Err(SpaceError(
                "a family or a custom space makes its own instances, so it cannot be narrowed".into(),
            ));
        }
        for (name, range) in [("n", &flags.n), ("k", &flags.k)] {
            if range.as_ref().is_some_and(|r| r.is_empty() || *r.start() == 0 || *r.end() > MAX_LISTED_INDIVIDUALS) {
                return Err(SpaceError(format!(
                    "{name} must run upward within 1 to the limit of {MAX_LISTED_INDIVIDUALS}, since every case is solved \
                     over all 2^n teams; `solve` and `check` take larger instances"
                )));
            }
        }
        if let Some(n) = &flags.n {
            (self.n, self.n_is_chosen) = (n.clone(), true);
        }
        if let Some(k) = &flags.k {
            (self.k, self.k_is_chosen) = (k.clone(), true);
            if !self.n_is_chosen {
                // A chosen team and an optimal one that share nobody take 2k individuals.
                self.n = *k.start()..=(2 * k.end()).clamp(*self.n.end().min(&6), MAX_LISTED_INDIVIDUALS);
            }
        }
        if self.k.start() > self.n.end() && !self.k_is_chosen {
            self.k = self.n.clone();
        }
        if let Some((n, chosen)) = &flags.constraint {
            if !(1..=MAX_LISTED_INDIVIDUALS).contains(n) {
                return Err(SpaceError(format!(
                    "the constraint must have from 1 to {MAX_LISTED_INDIVIDUALS} individuals"
                )));
            }
            (self.n, self.k, self.n_is_chosen, self.constraint) = (*n..=*n, 1..=*n, true, Some(chosen.clone()));
        }
        if let Some(production) = &flags.production {
            if flags.utility.is_some_and(|kind| kind != UtilityKind::Stochastic) {
                return Err(SpaceError("only a stochastic utility has a production function".into()));
            }
            (self.productions, self.utilities) = (vec![production.clone()], vec![UtilityKind::Stochastic]);
        }
        if let [ProductionKind::Own(f)] = &self.productions[..] {
            self.fit_lists(f.table().longest)?;
        }
        if flags.constraint.is_some() || flags.cost.is_some() || flags.production.is_some() {
            self.functions.take_if(|functions| functions.agents.is_some());
        }
        self.utilities = flags.utility.map_or(self.utilities, |kind| vec![kind]);
        self.costs = flags.cost.map_or(self.costs, |kind| vec![kind]);
        Ok(self)
    }

    pub(crate) fn with_costs(self, costs: &[CostKind]) -> Self {
        Self { costs: costs.to_vec(), ..self }
    }

    /// Small instances of the kind that an algorithm of the catalogue is made for.
    pub(crate) fn for_algorithm(needs: Needs) -> Self {
        use UtilityKind::*;
        let monotone = vec![Coverage, Coverage, Coverage, FacilityLocation, Table, Modular, BudgetAdditive, Sum];
        let (utilities, cost) = match needs {
            Needs::AnyConstraint => (monotone, CostKind::Partition),
            Needs::Bound => (monotone, CostKind::Cardinality),
            Needs::Budget => (monotone, CostKind::Knapsack),
            Needs::Prices => (monotone, CostKind::Prices),
            Needs::Agents => {
                let functions = Some(Functions { agents: Some([2, 3]), ..Functions::default() });
                return Self { n: 1..=3, functions, ..Self::for_algorithm(Needs::Bound) };
            }
            Needs::Nothing => (vec![Cut, NonMonotone, NonMonotone], CostKind::Free),
        };
        Self { n: 1..=6, k: 1..=4, utilities, costs: vec![cost], ..Self::submodular() }
    }

    pub(crate) fn with_productions(self, productions: Vec<ProductionKind>) -> Self {
        Self { productions, ..self }
    }

    pub(crate) fn with_sizes(self, n: RangeInclusive<usize>, k: RangeInclusive<usize>) -> Self {
        Self { n, k, ..self }
    }

    pub(super) fn fewest_individuals(&self) -> usize {
        *self.n.start().max(self.k.start().min(self.n.end()))
    }

    pub(crate) fn most_individuals(&self, is_stochastic: bool) -> usize {
        /// Past this, expected utilities would take most of a mixed campaign's time.
        const USUAL_STOCHASTIC_SIZE: usize = 5;
        let is_capped = is_stochastic && self.utilities.len() > 1;
        if is_capped { USUAL_STOCHASTIC_SIZE.max(self.fewest_individuals()).min(*self.n.end()) } else { *self.n.end() }
    }
}
