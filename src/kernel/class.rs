//! The inequalities that hold for the functions of a setting.

use itertools::Itertools;

use super::{Case, Flaw, Multipliers, Rule, Scope, Setting};
use crate::algorithm::Condition;
use crate::language::FunctionClass::{self, Coverage, Modular, Symmetric};
use crate::language::Set;
use crate::linear::{Form, Unknown};
use crate::model::Team;
use crate::number::Rational;

/// The functions of a setting at which these forms are at least 0, with an unknown for each of these maxima.
pub(crate) struct Conditions<'a> {
    pub(super) setting: &'a Setting,
    pub(super) forms: Vec<&'a Form>,
    pub(super) maxima: &'a [(Vec<Form>, Rational)],
}

impl<'a> Conditions<'a> {
    pub(crate) fn new(setting: &'a Setting, forms: Vec<&'a Form>) -> Self {
        Self { setting, forms, maxima: &[] }
    }

    pub(crate) fn of(setting: &'a Setting, case: &'a Case) -> Self {
        Self { setting, forms: case.conditions.iter().collect(), maxima: &case.profit.maxima }
    }
}

impl Setting {
    /// That the forms are only about the values and prices of its sets.
    pub(super) fn knows<'f>(&self, forms: impl IntoIterator<Item = &'f Form>) -> Result<(), Flaw> {
        let is_known = |(unknown, _): &(Unknown, Rational)| match *unknown {
            Unknown::Utility(mask) => mask >> self.n == 0,
            Unknown::Price(i) => self.has_prices && i < self.n,
            other => other == Unknown::Unit,
        };
        Flaw::Foreign.unless(forms.into_iter().flat_map(Form::terms).all(is_known))
    }

    /// The weighted inequalities say that 0 is above 0, or at least a positive number.
    pub(super) fn excludes(&self, path: &[&Condition], multipliers: &Multipliers) -> Result<(), Flaw> {
        let scope = Conditions::new(self, path.iter().map(|condition| &condition.form).collect());
        let remainder = scope.proves(&Form::default(), multipliers)?;
        let is_strict = |(rule, multiplier): &(Rule, Rational)| {
            multiplier.is_positive() && matches!(*rule, Rule::Condition(place) if path[place].is_strict)
        };
        Flaw::NoContradiction
            .unless(multipliers.iter().any(is_strict) || remainder.coefficient(&Unknown::Unit).is_positive())
    }
}

impl Scope for Conditions<'_> {
    type Key = usize;

    fn class(&self) -> FunctionClass {
        self.setting.class
    }

    fn dr_ratio(&self) -> Option<&Rational> {
        self.setting.dr_ratio.as_ref()
    }

    fn members(&self, set: &Set) -> Option<Team> {
        set.mask_within(self.setting.n).map(Team::from_mask)
    }

    fn u(&self, set: &Set) -> Form {
        self.setting.u(set.mask_within(self.setting.n).unwrap_or(0))
    }

    fn own(&self, rule: &Rule) -> Option<Form> {
        let setting @ Setting { n, class, curvature, .. } = self.setting;
        let everyone = (1usize << n) - 1;
        // By inclusion and exclusion.
        let covered = |owners: usize| {
            let parts = (0..=owners).filter(|part| part & !owners == 0);
            let sign = |part: usize| Rational::from(if part.count_ones() % 2 == 1 { 1 } else { -1 });
            let terms = parts.flat_map(|part| setting.u(everyone - owners + part).scaled(&sign(part)).collect_vec());
            (1..=everyone).contains(&owners).then(|| terms.collect::<Form>())
        };
        match *rule {
            Rule::Condition(place) => self.forms.get(place).copied().cloned(),
            Rule::Floor(place, floor) => {
                Some(Form::of(Unknown::Rest(place)).minus(self.maxima.get(place)?.0.get(floor)?))
            }
            Rule::Symmetric(set) if *class == Symmetric => {
                Some(setting.u(set).minus(&setting.u(everyone.checked_sub(set)?)))
            }
            Rule::Curvature(i) if i < *n => {
                let gain = |mask: usize| setting.u(mask + (1 << i)).minus(&setting.u(mask));
                Some(gain(everyone - (1 << i)).plus(&(curvature.as_ref()? - Rational::ONE), &gain(0)))
            }
            Rule::Covered(owners) if *class <= Coverage => covered(owners),
            Rule::Unshared(owners) if *class == Modular && !owners.is_power_of_two() => {
                Some(covered(owners)?.negated())
            }
            _ => None,
        }
    }

    /// No value or price is negative, nor what an undecided subtree is worth.
    fn settles(&self, remainder: &Form) -> Result<bool, Flaw> {
        Ok(remainder.terms().iter().all(|(_, coefficient)| coefficient.is_positive()))
    }
}
