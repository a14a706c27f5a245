//! The keywords that state a problem.

use std::cell::RefCell;

use pyo3::prelude::*;
use pyo3::types::PyFrozenSet;
use teamcheck::{FunctionClass, InputError, Rational, Setting, Team};

use crate::convert::{named, rational, rationals, value_error};

fn function_class(name: &str) -> PyResult<FunctionClass> {
    use FunctionClass::{Coverage, Modular, Monotone, Polymatroid, Subadditive, Submodular, Symmetric};
    let classes = [Polymatroid, Submodular, Coverage, Modular, Monotone, Symmetric, Subadditive];
    named("function_class", name, &classes.map(|class| (class.to_string(), class)))
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Functions<'py> {
    function_class: Option<String>,
    curvature: Option<Bound<'py, PyAny>>,
    dr_ratio: Option<Bound<'py, PyAny>>,
}

impl Functions<'_> {
    /// The class, the curvature and the diminishing-returns ratio.
    pub fn read(self) -> PyResult<(Option<FunctionClass>, Option<Rational>, Option<Rational>)> {
        let [curvature, ratio] = [self.curvature, self.dr_ratio].map(|share| share.as_ref().map(rational).transpose());
        Ok((self.function_class.as_deref().map(function_class).transpose()?, curvature?, ratio?))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Constraint<'py> {
    groups: Option<Vec<usize>>,
    sizes: Option<Bound<'py, PyAny>>,
    budget: Option<Bound<'py, PyAny>>,
    feasible: Option<Bound<'py, PyAny>>,
    against: Option<Bound<'py, PyAny>>,
    pub agents: Option<usize>,
}

/// Hands `make` a Python function of a frozenset as a test of teams. Its first exception is passed on.
fn with_test(
    code: &Bound<PyAny>,
    make: impl FnOnce(&dyn Fn(&Team) -> bool) -> Result<Setting, InputError>,
) -> PyResult<Setting> {
    let raised = RefCell::new(None);
    let made = make(&|team| {
        let answer = || code.call1((PyFrozenSet::new(code.py(), team.members())?,))?.is_truthy();
        let is_sound = raised.borrow().is_none();
        is_sound && answer().unwrap_or_else(|error| raised.replace(Some(error)).is_some())
    });
    raised.into_inner().map_or_else(|| made.map_err(value_error), Err)
}

impl Constraint<'_> {
    pub fn has_its_own_n(&self) -> bool {
        self.groups.is_some() || self.sizes.is_some() || self.budget.is_some()
    }

    pub fn lists_teams(&self) -> bool {
        self.feasible.is_some() || self.against.is_some()
    }

    pub fn setting(self, n: Option<usize>, k: Option<usize>) -> PyResult<Setting> {
        let fits =
            |own: usize| k.is_none() && self.feasible.is_none() && self.agents.is_none() && n.is_none_or(|n| n == own);
        let setting = match (&self.groups, &self.sizes, &self.budget, n, self.agents) {
            (Some(groups), None, None, ..) if fits(groups.iter().copied().fold(0, usize::saturating_add)) => {
                Setting::groups(groups)
            }
            (None, Some(sizes), Some(budget), ..) if fits(sizes.len()?) => {
                Setting::knapsack(rationals(sizes)?, rational(budget)?)
            }
            (None, None, None, Some(n), Some(agents)) if k.is_none() && !self.lists_teams() => {
                Setting::agents(n, agents)
            }
            (None, None, None, Some(n), None) => match &self.feasible {
                Some(code) => with_test(code, |test| {
                    Setting::feasible(n, |team| k.is_none_or(|k| team.len() <= k) && test(team))
                })?,
                None => k.map_or(Setting::unconstrained(n), |k| Setting::cardinality(n, k)),
            },
            _ => {
                return Err(value_error(
                    "give n and k, or n alone, or n and feasible, or n and agents, or groups, or both sizes and budget",
                ));
            }
        };
        match &self.against {
            Some(code) => with_test(code, |test| setting.against(test)),
            None => Ok(setting),
        }
    }
}
