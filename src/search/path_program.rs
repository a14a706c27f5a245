//! The LP of a path: the utility of a family on which an algorithm takes that path, and does worst against a rival team.

use std::cell::Cell;

use itertools::Itertools;

use super::path::{Guide, Path};
use crate::generate::{Space, UtilityKind};
use crate::kernel::Setting;
use crate::linear::{Form, Unknown};
use crate::lp::{Basis, Program, Solved, Terms};
use crate::model::{Cost, Instance, Team, Utility};
use crate::number::Rational;

/// By how much a strict comparison holds, where the rival is worth 1.
const MARGIN: (i64, i64) = (1, 100_000);
/// Of one LP. A count, unlike a time limit, gives a seed one result.
const MAX_WORK: usize = 3_000_000;
/// Up to here a coverage function has an element for every set of individuals, and past it for each one and each pair.
const MAX_FULLY_COVERED: usize = 5;

pub(super) struct PathProgram {
    family: UtilityKind,
    n: usize,
    /// The bit mask of the owners of each element. A table has none, and an unknown for each team instead.
    elements: Option<Vec<usize>>,
    program: Program,
    /// The rows that hold on every path.
    fixed_rows: usize,
    basis: Basis,
}

impl PathProgram {
    /// The families whose members on n individuals are the points of a small LP.
    pub(super) fn suits(family: UtilityKind, n: usize) -> bool {
        match family {
            UtilityKind::Table => n <= 5,
            UtilityKind::NonMonotone => n <= 6,
            UtilityKind::Coverage | UtilityKind::FacilityLocation | UtilityKind::Modular => n <= 10,
            _ => false,
        }
    }

    pub(super) fn new(family: UtilityKind, setting: &Setting) -> Self {
        let n = setting.n;
        let most_owners = match family {
            UtilityKind::Table | UtilityKind::NonMonotone => None,
            UtilityKind::Modular => Some(1),
            _ => Some(if n <= MAX_FULLY_COVERED { n } else { 2 }),
        };
        let elements = most_owners
            .map(|most| (1..1usize << n).filter(|owners| owners.count_ones() as usize <= most).collect_vec());
        let program = Program::new(elements.as_ref().map_or(1 << n, Vec::len) + n + 1);
        let mut own = Self { family, n, elements, program, fixed_rows: 0, basis: Basis::default() };
        for (_, form) in setting.inequalities().take_while(|_| most_owners.is_none()) {
            own.program.at_least(own.terms(setting, &form), Rational::ZERO);
        }
        Self { fixed_rows: own.program.rows(), ..own }
    }

    /// The prices follow the utility's unknowns, and the unit follows them.
    fn first_price(&self) -> usize {
        self.elements.as_ref().map_or(1 << self.n, Vec::len)
    }

    fn places(&self, mask: usize) -> Vec<usize> {
        self.elements.as_ref().map_or(vec![mask], |all| all.iter().positions(|owners| owners & mask != 0).collect())
    }

    fn terms(&self, setting: &Setting, form: &Form) -> Terms<Rational> {
        let places = |unknown: Unknown| match unknown {
            Unknown::Utility(mask) => self.places(mask),
            Unknown::Price(i) => Vec::from_iter(setting.has_prices.then_some(self.first_price() + i)),
            Unknown::Cost(_) | Unknown::Rest(_) | Unknown::Unit => vec![self.first_price() + self.n],
        };
        let spread = |(unknown, coefficient): &(Unknown, Rational)| {
            places(*unknown).into_iter().zip(std::iter::repeat(coefficient.clone()))
        };
        form.terms().iter().flat_map(spread).collect()
    }

    /// Sets the rows, and gives the objective: the algorithm's profit plus the rival's cost, where the rival is worth 1.
    fn pose(&mut self, setting: &Setting, path: &Path, rival: usize) -> Form {
        let (margin, unit) = (Rational::new(MARGIN.0, MARGIN.1), Form::of(Unknown::Unit));
        let has_constants = path.conditions.iter().any(|one| !one.form.coefficient(&Unknown::Unit).is_zero());
        let scale = [
            (setting.u(rival), Rational::ONE),
            (setting.u(rival).negated(), (-1).into()),
            (unit, if has_constants { margin.clone() } else { Rational::ONE }),
        ];
        let conditions = path.conditions.iter().unique().map(|condition| {
            (condition.form.clone(), if condition.is_strict { margin.clone() } else { Rational::ZERO })
        });
        self.program.truncate(self.fixed_rows);
        for (form, side) in scale.into_iter().chain(conditions) {
            self.program.at_least(self.terms(setting, &form), side);
        }
        setting.goal(&setting.profit(&path.lottery), rival, &Rational::ZERO)
    }

    /// About the least ratio, and a function that has it.
    pub(super) fn estimate(&mut self, setting: &Setting, path: &Path, rival: usize) -> Option<(f64, Guide)> {
        let objective = self.pose(setting, path, rival);
        let point = self.program.estimate(self.terms(setting, &objective), &mut self.basis, &allowance())?;
        let utility = |mask: usize| self.places(mask).into_iter().map(|place| point[place]).sum();
        let (unit, prices) = point[self.first_price()..].split_last()?;
        let guide = Guide { utilities: (0..1 << self.n).map(utility).collect(), prices: prices.into(), unit: *unit };
        Some((guide.at(&objective), guide))
    }

    /// The instance that has the least ratio. It is exact, since ties and submodularity would not survive rounding.
    pub(super) fn instance(&mut self, setting: &Setting, path: &Path, rival: usize) -> Option<Instance> {
        let objective = self.pose(setting, path, rival);
        let solved = self.program.minimise(self.terms(setting, &objective), &mut self.basis, &allowance());
        let Ok(Solved::Optimal { point, .. }) = solved else { return None };
        let (unit, amounts) = point.split_last()?;
        let mut values = amounts.iter().map(|amount| amount / unit).collect_vec();
        let prices = values.split_off(self.first_price());
        let utility = match &self.elements {
            None => Utility::Table(values),
            Some(_) if self.family == UtilityKind::Modular => Utility::Modular(values),
            Some(owners) => {
                let elements = owners.iter().copied().map(Team::from_mask).zip(values);
                Space::coverage_as(
                    self.family,
                    self.n,
                    &elements.filter(|(_, weight)| weight.is_positive()).collect_vec(),
                )?
            }
        };
        let cost = if setting.has_prices { Cost::Prices(prices) } else { Cost::Zero };
        Some(Instance {
            against: setting.against.clone(),
            ..Instance::new(utility, (setting.constraint.clone(), cost))
        })
    }
}

fn allowance() -> impl Fn(usize) -> bool {
    let spent = Cell::new(0);
    move |work| spent.replace(spent.get() + work) < MAX_WORK
}
