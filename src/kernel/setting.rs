//! What a worst case ranges over: a size, a constraint, the rivals, and a class of functions.

use std::fmt;

use itertools::Itertools;

use super::SettingError;
use crate::algorithm::{Entry, Lottery, Oracle, Problem, Unknowns};
use crate::language::FunctionClass;
use crate::linear::{Form, Unknown};
use crate::model::limit::MAX_OWN_INDIVIDUALS;
use crate::model::{Constraint, Cost, Instance, Team, TooLarge, Utility};
use crate::number::Rational;

const MAX_INDIVIDUALS: usize = 10;
/// For the classes whose inequalities number about 3^n.
const MAX_INDIVIDUALS_WITHOUT_SUBMODULARITY: usize = 8;

/// A number of individuals, a constraint, and a class of functions.
///
/// It says what a [`worst_case`](crate::worst_case) ranges over. The *rivals* are the teams that the algorithm's team
/// is compared with: the feasible ones, unless [`Self::against`] names others.
///
/// ```
/// use teamcheck::{FunctionClass, Rational, Setting, WorstCaseSearch};
///
/// let greedy = |setting: Setting| WorstCaseSearch::new(&setting).run_named("greedy").unwrap().ratio().to_string();
/// assert_eq!(greedy(Setting::cardinality(3, 2)), "3/4");
/// assert_eq!(greedy(Setting::groups(&[2, 1])), "1/2");
/// assert_eq!(greedy(Setting::knapsack([1, 1, 2], 2)), "1/2");
/// assert_eq!(greedy(Setting::unconstrained(2)), "1");
/// assert_eq!(greedy(Setting::cardinality(3, 2).class(FunctionClass::Modular)), "1");
/// assert_eq!(greedy(Setting::cardinality(3, 2).curvature(Rational::ZERO)), "1");
/// assert_eq!(greedy(Setting::cardinality(3, 2).dr_ratio(Rational::ONE)), "3/4");
///
/// let welfare = WorstCaseSearch::new(&Setting::agents(2, 2)).run_named("welfare-greedy").unwrap();
/// assert_eq!(welfare.ratio(), &Rational::new(1, 2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    /// With agents, this counts the pairs of an item and an agent.
    pub(crate) n: usize,
    /// Each has its own function, on a block of the elements.
    pub(crate) agents: Option<usize>,
    /// The rivals as bit masks in order, where they are not the feasible teams.
    pub(crate) against: Option<Vec<usize>>,
    pub(crate) constraint: Constraint,
    pub(crate) class: FunctionClass,
    pub(crate) curvature: Option<Rational>,
    pub(crate) dr_ratio: Option<Rational>,
    /// Whether each individual has an unknown price.
    pub(crate) has_prices: bool,
}

impl Setting {
    pub(crate) fn new(n: usize, constraint: Constraint) -> Self {
        let (agents, against, class, curvature, dr_ratio) = Default::default();
        Self { n, agents, against, constraint, class, curvature, dr_ratio, has_prices: false }
    }

    /// The number of individuals, or with agents of items.
    pub(crate) fn items(&self) -> usize {
        self.n / self.agents.unwrap_or(1).max(1)
    }

    /// The bit mask of each agent's elements, or else of all.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = usize> {
        (0..self.agents.unwrap_or(1)).map(|agent| ((1 << self.items()) - 1) << (agent * self.items()))
    }

    /// Whether it permutes the elements of each block, and so maps the class to itself.
    pub(crate) fn is_a_renaming(&self, names: &[usize]) -> bool {
        names.iter().copied().sorted().eq(0..self.n)
            && names.iter().enumerate().all(|(old, new)| old / self.items() == new / self.items())
    }

    /// Fails if it is no class of instances, is past a limit, or does not suit the algorithm.
    pub(crate) fn validate(&self, algorithm: Option<&Entry>) -> Result<(), SettingError> {
        let is_submodular = self.dr_ratio.is_none() && self.class != FunctionClass::Subadditive;
        let (n, most) =
            (self.items(), if is_submodular { MAX_INDIVIDUALS } else { MAX_INDIVIDUALS_WITHOUT_SUBMODULARITY });
        Err(match &self.constraint {
            _ if n == 0 => SettingError::Empty,
            _ if self.agents.is_some() && self.n > MAX_OWN_INDIVIDUALS => {
                TooLarge::new(format!("items times agents is {}", self.n), MAX_OWN_INDIVIDUALS, "use fewer").into()
            }
            _ if n > most => {
                TooLarge::new(format!("n is {n}"), most, "use fewer individuals, or `teamcheck search`").into()
            }
            Constraint::Cardinality(k) if !(1..=n).contains(k) => SettingError::Size { n, k: *k },
            Constraint::Knapsack { sizes, .. } if sizes.iter().any(Rational::is_negative) => SettingError::Sizes,
            constraint if !(0..n).any(|i| constraint.allows(&Team::from_iter([i]))) => SettingError::NoneFits,
            _ if self.has_prices && (self.against.is_some() || !self.frame().counts_heads()) => SettingError::Prices,
            _ => {
                return self.validate_class().and_then(|()| {
                    let objection = algorithm.and_then(|entry| entry.objection(&self.frame()));
                    objection.map_or(Ok(()), |objection| Err(SettingError::Objection(objection)))
                });
            }
        })
    }

    pub(crate) fn validate_class(&self) -> Result<(), SettingError> {
        let is_a_share = |share: &Rational| !share.is_negative() && *share <= Rational::ONE && share.bits() <= 128;
        Err(match self.class {
            class if self.agents.is_some() && !class.is_normalised() => {
                SettingError::Mismatch("agents need a monotone class with u(∅) = 0")
            }
            FunctionClass::Symmetric if self.curvature.is_some() => {
                SettingError::Mismatch("a symmetric function has no curvature")
            }
            _ if !self.curvature.iter().chain(&self.dr_ratio).all(is_a_share) => SettingError::Share,
            _ if self.dr_ratio == Some(Rational::ZERO) => SettingError::ZeroRatio,
            _ if self.dr_ratio.is_some() && self.class != FunctionClass::Polymatroid => SettingError::RatioWithClass,
            _ => return Ok(()),
        })
    }

    /// An instance with these individuals and this constraint, whose values mean nothing.
    pub(crate) fn frame(&self) -> Instance {
        let zero = Utility::Modular(vec![Rational::ZERO; self.items()]);
        let utility = self.agents.map_or(zero.clone(), |agents| Utility::Agents(vec![zero; agents]));
        Instance::new(utility, (self.constraint.clone(), Cost::Zero))
    }

    /// What an algorithm sees of it. [`Unknowns`] explains the flags.
    pub(crate) fn problem(&self, oracle: Oracle, oracle_decides_coins: bool, is_a_probe: bool) -> Problem {
        let zero_gains_stay_zero = self.class.is_monotone() && self.class != FunctionClass::Subadditive;
        let unknowns = Unknowns {
            zero_gains_stay_zero,
            is_normalised: self.class.is_normalised(),
            is_a_probe,
            oracle_decides_coins,
        };
        Problem::unknown(self.frame(), unknowns, oracle)
    }

    /// Of the team with this bit mask. It is the sum of what each agent gets.
    pub(crate) fn u(&self, mask: usize) -> Form {
        let parts = self.blocks().map(|block| mask & block).filter(|&part| part != 0 || !self.class.is_normalised());
        parts.map(|part| (Unknown::Utility(part), Rational::ONE)).collect()
    }

    fn price(&self, mask: usize) -> Form {
        (0..self.n)
            .filter(|i| self.has_prices && mask >> i & 1 == 1)
            .map(|i| (Unknown::Price(i), Rational::ONE))
            .collect()
    }

    pub(crate) fn profit(&self, lottery: &Lottery) -> Form {
        let add = |sum: Form, (team, probability): &(Team, Rational)| {
            sum.plus(probability, &self.u(team.mask()).minus(&self.price(team.mask())))
        };
        lottery.iter().fold(Form::default(), add)
    }

    /// profit + c(rival) - ratio · u(rival), which the ratio says is at least 0.
    pub(crate) fn goal(&self, profit: &Form, rival: usize, ratio: &Rational) -> Form {
        profit.plus(&Rational::ONE, &self.price(rival)).plus(&-ratio, &self.u(rival))
    }

    /// The teams to compare with. Where a larger team is never worse, only those to which nobody can be added.
    pub(crate) fn rivals(&self) -> Vec<usize> {
        let is_rival = |mask: usize| match &self.against {
            Some(teams) => teams.binary_search(&mask).is_ok(),
            None => self.constraint.allows(&Team::from_mask(mask)),
        };
        let is_full = |mask: usize| (0..self.n).all(|i| mask >> i & 1 == 1 || !is_rival(mask | 1 << i));
        (0..1 << self.n)
            .filter(|&mask| is_rival(mask) && (self.has_prices || !self.class.is_monotone() || is_full(mask)))
            .collect()
    }

    /// The k for which the rivals are the teams of at most k, if they are listed.
    pub(crate) fn against_at_most(&self) -> Option<usize> {
        let teams = self.against.as_ref()?;
        let k = teams.iter().map(|mask| mask.count_ones()).max()?;
        (0..1usize << self.n).filter(|mask| mask.count_ones() <= k).eq(teams.iter().copied()).then_some(k as usize)
    }
}

fn listed(masks: &[usize]) -> String {
    masks
        .iter()
        .map(|&mask| Team::from_mask(mask).to_vec())
        .sorted()
        .map(|team| format!("{{{}}}", team.iter().join(",")))
        .join(" ")
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = self.constraint.groups().unwrap_or_default();
        let sizes = groups.iter().map(Vec::len).collect_vec();
        match &self.constraint {
            _ if let Some(agents) = self.agents => write!(f, "n = {}, agents = {agents}", self.items()),
            Constraint::Listed(maximal) => write!(f, "n = {}, the subsets of {}", self.n, listed(maximal)),
            Constraint::Free => write!(f, "n = {}, no constraint", self.n),
            Constraint::Cardinality(k) => write!(f, "n = {}, k = {k}", self.n),
            Constraint::Knapsack { sizes, budget } => write!(f, "sizes {}, budget {budget}", sizes.iter().join(",")),
            plain if *plain == Constraint::one_from_each(&sizes) => write!(f, "groups {}", sizes.iter().join(",")),
            Constraint::Partition { limits, .. } => {
                let groups = groups.into_iter().map(Team::from_iter).join(" ");
                write!(f, "groups {groups} with the limits {}", limits.iter().join(","))
            }
        }?;
        let remarks = [
            self.against.as_ref().map(|teams| match self.against_at_most() {
                Some(k) => format!("against teams of at most {k}"),
                None => format!("against the teams {}", listed(teams)),
            }),
            (self.class != FunctionClass::Polymatroid).then(|| format!("class {}", self.class)),
            self.curvature.as_ref().map(|curvature| format!("curvature {curvature}")),
            self.dr_ratio.as_ref().map(|ratio| format!("dr-ratio {ratio}")),
            self.has_prices.then(|| "any prices".into()),
        ];
        remarks.into_iter().flatten().try_for_each(|remark| write!(f, ", {remark}"))
    }
}
