//! Evaluates one instance at one precision, and remembers what it has worked out.

use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::limit::Work;
use super::utility::covered;
use super::{Expectations, Instance, IntegerTable, Team, TooLarge, Utility};
use crate::number::{Interval, Precision, Rational, Real};

/// Up to here a table of all teams is cheap enough to build before anything asks for it.
const ALWAYS_TABULATED: usize = 12;

/// A team that some method chose, with what it is worth and what it costs.
///
/// ```
/// use teamcheck::{Instance, Method, Rational, solve};
///
/// let cost = |size| Some(Rational::from(size as i64));
/// let instance = Instance::from_fn(1, |team| Rational::from(3 * team.len() as i64), cost)?;
/// let best = solve(&instance, Method::Auto)?.optimum().clone();
/// assert!(best.team().contains(0));
/// assert_eq!([best.utility().approx(), best.cost().approx(), best.profit().approx()], [3.0, 1.0, 2.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pick {
    pub(crate) team: Team,
    pub(crate) utility: Real,
    pub(crate) cost: Real,
}

impl Pick {
    /// The members.
    pub fn team(&self) -> &Team {
        &self.team
    }

    /// u(S).
    pub fn utility(&self) -> &Real {
        &self.utility
    }

    /// c(S).
    pub fn cost(&self) -> &Real {
        &self.cost
    }

    /// u(S) - c(S).
    #[inline]
    pub fn profit(&self) -> Real {
        &self.utility - &self.cost
    }

    /// Whether both have one size, and utilities and costs that may stand for each other.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.utility.cmp_form(&other.utility).then(self.cost.cmp_form(&other.cost)).is_eq()
            && self.team.len() == other.team.len()
    }
}

pub(crate) struct Evaluator<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) precision: Precision,
    pub(crate) n: usize,
    pub(crate) model: Option<Box<Expectations<'a>>>,
    table: OnceCell<Option<IntegerTable>>,
    known: RefCell<FxHashMap<Team, Real>>,
    rounded_weights: OnceCell<Vec<Interval>>,
    rough: OnceCell<Box<Evaluator<'a>>>,
    doubtful: Cell<bool>,
    pub(crate) work: Work,
    /// The best team of a search for the optimum, for when that search is given up.
    pub(crate) best_so_far: RefCell<Option<Team>>,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(instance: &'a Instance, precision: Precision) -> Self {
        let model =
            instance.stochastic().map(|(f, individuals)| Box::new(Expectations::new(f, individuals, precision)));
        Self {
            instance,
            precision,
            n: instance.individuals(),
            model,
            table: OnceCell::new(),
            known: RefCell::default(),
            rounded_weights: OnceCell::new(),
            rough: OnceCell::new(),
            doubtful: Cell::new(false),
            work: Work::default(),
            best_so_far: RefCell::default(),
        }
    }

    /// The table of all teams, if it is cheap or already built.
    #[inline]
    pub(crate) fn table(&self) -> Option<&IntegerTable> {
        if self.n <= ALWAYS_TABULATED { self.full_table() } else { self.table.get()?.as_ref() }
    }

    #[inline]
    pub(crate) fn full_table(&self) -> Option<&IntegerTable> {
        self.table.get_or_init(|| IntegerTable::new(self.instance)).as_ref()
    }

    /// The same instance in machine precision, to rule teams out before any exact work.
    pub(crate) fn rough(&self) -> &Self {
        match self.precision {
            Precision::Machine => self,
            Precision::Exact => self.rough.get_or_init(|| Box::new(Self::new(self.instance, Precision::Machine))),
        }
    }

    #[inline]
    pub(crate) fn utility(&self, team: &Team) -> Result<Real, TooLarge> {
        /// Keeps memory bounded on a long search.
        const MAX_REMEMBERED: usize = 1 << 16;
        if let Some(model) = &self.model {
            return model.utility(team.members());
        }
        if let Some(table) = self.table() {
            return Ok(table.utility(team.mask()));
        }
        if let Some(known) = self.known.borrow().get(team) {
            return Ok(known.clone());
        }
        self.work.spend(self.instance.utility.steps(team))?;
        let value = match &self.instance.utility {
            // Rounding a long weight for every team that covers it would take most of the time.
            Utility::Coverage { weights, sets } if self.precision == Precision::Machine => {
                let rounded = self.rounded_weights.get_or_init(|| weights.iter().map(Rational::interval).collect());
                covered(sets, team).members().fold(Interval::point(0.0), |sum, element| sum + rounded[element]).into()
            }
            Utility::FacilityLocation(rows) if self.precision == Precision::Machine && self.n > ALWAYS_TABULATED => {
                let rounded =
                    self.rounded_weights.get_or_init(|| rows.iter().flatten().map(Rational::interval).collect());
                let mut best = vec![Interval::point(0.0); rows[0].len()];
                for offers in team.members().map(|i| &rounded[i * rows[0].len()..]) {
                    best.iter_mut().zip(offers).for_each(|(best, &offer)| *best = best.max(offer));
                }
                best.into_iter().fold(Interval::point(0.0), |sum, offer| sum + offer).into()
            }
            utility => utility.value(team, self.precision)?,
        };
        if self.known.borrow().len() < MAX_REMEMBERED {
            self.known.borrow_mut().insert(team.clone(), value.clone());
        }
        Ok(value)
    }

    /// `None` where the team's cost is infinite.
    #[inline]
    pub(crate) fn pick(&self, team: Team) -> Result<Option<Pick>, TooLarge> {
        let Some(cost) = self.instance.cost_of(&team) else { return Ok(None) };
        Ok(Some(Pick { utility: self.utility(&team)?, cost: cost.into(), team }))
    }

    pub(crate) fn nobody(&self) -> Result<Pick, TooLarge> {
        let cost = self.instance.cost_at(0).unwrap_or(Rational::ZERO).into();
        Ok(Pick { utility: self.utility(&Team::default())?, cost, team: Team::default() })
    }

    /// Individuals of one class can be swapped without changing any team's utility or cost.
    pub(crate) fn class_of(&self, individual: usize) -> usize {
        match &self.model {
            Some(model) if self.instance.counts_heads() && self.instance.scores.is_none() => {
                model.class_of()[individual]
            }
            _ => individual,
        }
    }

    /// These individuals, grouped by class.
    pub(crate) fn classes(&self, individuals: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut classes = vec![Vec::new(); self.n];
        individuals.for_each(|individual| classes[self.class_of(individual)].push(individual));
        classes.retain(|class| !class.is_empty());
        classes
    }

    /// Numbers that cannot be told apart count as tied, and the doubt is remembered.
    #[inline]
    pub(crate) fn order(&self, a: &Real, b: &Real) -> Ordering {
        a.compare(b).unwrap_or_else(|| {
            self.doubt();
            Ordering::Equal
        })
    }

    /// A measure of effort that does not depend on the machine.
    pub(crate) fn steps(&self) -> u64 {
        let tabulated = self.table.get().and_then(Option::as_ref).map_or(0, |table| table.utilities.len() as u64);
        (self.work.spent() + tabulated).saturating_add(self.model.as_ref().map_or(0, |model| model.work.spent()))
    }

    pub(crate) fn doubt(&self) {
        self.doubtful.set(true);
    }

    /// Says whether there was any.
    pub(crate) fn forget_doubt(&self) -> bool {
        self.doubtful.replace(false)
    }

    /// Whether some tie was assumed, not shown. A team chosen since may not be a legal choice.
    pub(crate) fn is_doubtful(&self) -> bool {
        self.doubtful.get()
    }

    /// Those of these teams with the greatest finite profit or, if not `costed`, the greatest utility, in the order
    /// given. Intervals rule most teams out, and only the rest are evaluated at this precision.
    pub(crate) fn best(&self, teams: impl Iterator<Item = Team>, costed: bool) -> Result<Vec<Pick>, TooLarge> {
        let cost = |team: &Team| if costed { self.instance.cost_of(team).map(Real::from) } else { Some(Real::ZERO) };
        let screen = if self.table().is_some() { self } else { self.rough() };
        let (mut contenders, mut floor) = (Vec::new(), f64::NEG_INFINITY);
        for team in teams {
            let Some(cost) = cost(&team) else { continue };
            let utility = match screen.utility(&team) {
                // Exact sums can merge where intervals cannot.
                Err(_) if self.precision == Precision::Exact => self.utility(&team)?,
                utility => utility?,
            };
            let profit = utility.interval() - cost.interval();
            floor = floor.max(profit.lo);
            if profit.hi >= floor {
                contenders.push((team, cost, profit.hi));
            }
        }
        let mut picks = Vec::new();
        for (team, cost, _) in contenders.into_iter().filter(|(_, _, ceiling)| *ceiling >= floor) {
            let pick = Pick { utility: self.utility(&team)?, team, cost };
            let profit = pick.profit();
            picks.push((pick, profit));
        }
        Ok(self.leaders(picks))
    }

    /// The items whose value no other's certainly exceeds.
    pub(crate) fn leaders<T>(&self, items: Vec<(T, Real)>) -> Vec<T> {
        let floor = items.iter().map(|(_, value)| value.interval().lo).fold(f64::NEG_INFINITY, f64::max);
        let mut leaders: Vec<(T, Real)> = items.into_iter().filter(|(_, value)| value.interval().hi >= floor).collect();
        if leaders.len() > 1 {
            let beats = |a: &Real, b: &Real| a.compare(b) == Some(Ordering::Greater);
            let best =
                leaders.iter().fold(&leaders[0].1, |best, (_, next)| if beats(next, best) { next } else { best });
            let best = best.clone();
            leaders.retain(|(_, value)| self.order(value, &best).is_ge());
        }
        leaders.into_iter().map(|(item, _)| item).collect()
    }
}
