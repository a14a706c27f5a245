//! The linear programs of a setting: its class, and some conditions.

use std::sync::Arc;

use itertools::Itertools;

use super::WorstCaseError;
use super::progress::Watch;
use crate::algorithm::Condition;
use crate::kernel::{Multipliers, Profit, Rule, Setting};
use crate::linear::{Form, Unknown, renamed_mask};
use crate::lp::{Basis, Program, Solved, Terms};
use crate::number::Rational;

/// Numbers the unknowns: a table for each agent or one for all, the prices, the unit, and a case's maxima.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    items: usize,
    tables: usize,
}

impl Layout {
    pub(super) fn of(setting: &Setting) -> Self {
        Self { items: setting.items(), tables: setting.agents.unwrap_or(1) }
    }

    pub(super) fn place(self, unknown: Unknown) -> usize {
        let (sets, n) = (self.tables << self.items, self.tables * self.items);
        match unknown {
            Unknown::Utility(mask) => {
                let table = mask.checked_ilog2().unwrap_or(0) as usize / self.items;
                (table << self.items) + (mask >> (table * self.items))
            }
            Unknown::Price(i) => sets + i,
            Unknown::Cost(_) | Unknown::Unit => sets + n,
            Unknown::Rest(place) => sets + n + 1 + place,
        }
    }

    /// In order, up to the unit.
    pub(super) fn unknowns(self) -> impl Iterator<Item = Unknown> {
        let sets = (0..self.tables).cartesian_product(0..1 << self.items);
        let sets = sets.map(move |(table, mask)| Unknown::Utility(mask << (table * self.items)));
        sets.chain((0..self.tables * self.items).map(Unknown::Price)).chain([Unknown::Unit])
    }

    pub(super) fn terms(self, form: &Form) -> Terms<Rational> {
        form.terms().iter().map(|(unknown, coefficient)| (self.place(*unknown), coefficient.clone())).collect()
    }
}

/// A value for each unknown. They are all to be divided by the unit.
#[derive(Clone)]
pub(super) struct Point {
    pub(super) layout: Layout,
    pub(super) values: Vec<Rational>,
}

impl Point {
    pub(super) fn at(&self, unknown: Unknown) -> &Rational {
        &self.values[self.layout.place(unknown)]
    }

    pub(super) fn value(&self, form: &Form) -> Rational {
        form.at(|unknown| self.at(*unknown).clone())
    }

    pub(super) fn meets(&self, Condition { form, is_strict }: &Condition) -> bool {
        let value = self.value(form);
        value.is_positive() || (value.is_zero() && !is_strict)
    }

    /// Up to what a calculation in floats may be off by.
    pub(super) fn nearly_meets(&self, Condition { form, .. }: &Condition) -> bool {
        let terms = || form.terms().iter().map(|(unknown, coefficient)| (coefficient * self.at(*unknown)).approx());
        terms().sum::<f64>() >= -1e-12 * terms().map(f64::abs).sum::<f64>()
    }

    /// With a little of another function added.
    pub(super) fn disturbed(&self, other: &Self) -> Self {
        let share = (other.values.iter().max().unwrap_or(&Rational::ONE) * Rational::from(1000)).recip();
        Self { values: self.values.iter().zip(&other.values).map(|(own, more)| own + more * &share).collect(), ..*self }
    }

    /// The function to which element i is what `names[i]` is to this one.
    pub(super) fn before_renaming(&self, names: &[usize]) -> Self {
        let renamed = |unknown: Unknown| match unknown {
            Unknown::Utility(mask) => Unknown::Utility(renamed_mask(mask, names)),
            Unknown::Price(i) => Unknown::Price(names[i]),
            other => other,
        };
        Self { values: self.layout.unknowns().map(|unknown| self.at(renamed(unknown)).clone()).collect(), ..*self }
    }
}

pub(super) enum Least {
    Is(Rational, Point, Multipliers),
    Impossible(Multipliers),
    Unbounded,
}

/// The form is at least the number. A row with no rule is left out of the multipliers.
pub(super) type Row = (Option<Rule>, Form, i32);

pub(super) fn condition_rows<'a>(conditions: impl IntoIterator<Item = (&'a Form, i32)>) -> impl Iterator<Item = Row> {
    conditions.into_iter().enumerate().map(|(place, (form, side))| (Some(Rule::Condition(place)), form.clone(), side))
}

/// They make each maximum's unknown at least each of its forms.
pub(super) fn floor_rows(profit: &Profit) -> impl Iterator<Item = Row> {
    profit.maxima.iter().enumerate().flat_map(|(place, (floors, _))| {
        let row = move |(floor, form)| (Some(Rule::Floor(place, floor)), Form::of(Unknown::Rest(place)).minus(form), 0);
        floors.iter().enumerate().map(row)
    })
}

#[derive(Clone)]
pub(super) struct Programs {
    pub(super) layout: Layout,
    pub(super) program: Program,
    /// Of the class's rows, which follow the unknowns' bounds.
    rules: Vec<Rule>,
    pub(super) watch: Arc<Watch>,
}

impl Programs {
    pub(super) fn new(setting: &Setting, watch: Arc<Watch>) -> Self {
        Self::with_rules(setting, setting.inequalities(), 0, watch)
    }

    /// Each rule's form is at least `side`.
    pub(super) fn with_rules(
        setting: &Setting,
        rules: impl Iterator<Item = (Rule, Form)>,
        side: i32,
        watch: Arc<Watch>,
    ) -> Self {
        let layout = Layout::of(setting);
        let mut program = Program::new(layout.place(Unknown::Rest(0)));
        let rules = rules.map(|(rule, form)| (program.at_least(layout.terms(&form), side.into()), rule).1).collect();
        Self { layout, program, rules, watch }
    }

    /// With no objective, the unknowns' sum is made least.
    pub(super) fn least(&self, objective: Option<&Form>, rows: &[Row]) -> Result<Least, WorstCaseError> {
        let (layout, plain) = (self.layout, self.layout.place(Unknown::Rest(0)));
        let terms = rows.iter().map(|(_, form, _)| form).chain(objective).flat_map(Form::terms);
        let unknowns = terms.fold(plain, |count, (unknown, _)| count.max(layout.place(*unknown) + 1));
        let mut program = self.program.with_unknowns(unknowns);
        rows.iter().for_each(|(_, form, side)| _ = program.at_least(layout.terms(form), (*side).into()));
        let objective = objective
            .map_or_else(|| (0..plain).map(|place| (place, Rational::ONE)).collect(), |form| layout.terms(form));
        let name = |row: usize| {
            let row = row.checked_sub(unknowns)?;
            self.rules.get(row).or_else(|| rows[row - self.rules.len()].0.as_ref()).cloned()
        };
        let named = |weights: Terms<Rational>| {
            weights.into_iter().sorted().filter_map(|(row, weight)| Some((name(row)?, weight))).collect()
        };
        match program.minimise(objective, &mut Basis::default(), &|_| self.watch.may_go_on()) {
            Ok(Solved::Optimal { value, mut point, weights }) => {
                point.truncate(plain);
                Ok(Least::Is(value, Point { layout, values: point }, named(weights)))
            }
            Ok(Solved::Infeasible { weights }) => Ok(Least::Impossible(named(weights))),
            Ok(Solved::Unbounded) => Ok(Least::Unbounded),
            Err(_) => Err(self.watch.unfinished()),
        }
    }

    /// A function that meets the conditions, the strict ones strictly, and these rows too.
    pub(super) fn example<'a>(
        &self,
        path: impl IntoIterator<Item = &'a Condition>,
        more: impl IntoIterator<Item = Row>,
    ) -> Result<Least, WorstCaseError> {
        let conditions =
            condition_rows(path.into_iter().map(|condition| (&condition.form, condition.is_strict.into())));
        self.least(None, &conditions.chain(more).chain([(None, Form::of(Unknown::Unit), 1)]).collect_vec())
    }

    /// The least ratio to the rival, where these rows hold.
    pub(super) fn ratio(
        &self,
        setting: &Setting,
        profit: &Form,
        rival: usize,
        mut rows: Vec<Row>,
    ) -> Result<Least, WorstCaseError> {
        rows.push((None, setting.u(rival), 1));
        // With no prices the ratio is not negative, so the rival is never worth more than it must be.
        rows.extend(setting.has_prices.then(|| (None, setting.u(rival).negated(), -1)));
        self.least(Some(&setting.goal(profit, rival, &Rational::ZERO)), &rows)
    }
}
