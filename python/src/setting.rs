//! The keywords that state a problem.

use std::cell::RefCell;

use pyo3::prelude::*;
use pyo3::types::PyFrozenSet;
use teamcheck::{FunctionClass, InputError, Rational, Setting, Team};

use crate::convert::{named, rational, rationals, team, value_error};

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

/// Hands `make` a test of teams, from a list of maximal teams or from a Python function of a frozenset. The function's
/// first exception is passed on.
fn with_test(
    given: &Bound<PyAny>,
    n: usize,
    make: impl FnOnce(&dyn Fn(&Team) -> bool) -> Result<Setting, InputError>,
) -> PyResult<Setting> {
    if !given.is_callable() {
        let maximal = given.try_iter()?.map(|members| team(&members?, n)).collect::<PyResult<Vec<_>>>()?;
        let is_within = |team: &Team, larger: &Team| team.members().all(|i| larger.contains(i));
        return make(&|team| maximal.iter().any(|larger| is_within(team, larger))).map_err(value_error);
    }
    let raised = RefCell::new(None);
    let made = make(&|team| {
        let answer = || {
            let answer = given.call1((PyFrozenSet::new(given.py(), team.members())?,))?;
            match answer.is_callable() || answer.hasattr("__next__")? {
                true => {
                    Err(value_error(format!("a test of a team must return true or false, but returned {answer:?}")))
                }
                false => answer.is_truthy(),
            }
        };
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
        let of_groups = self.groups.as_ref().map(|groups| groups.iter().copied().fold(0, usize::saturating_add));
        let own = of_groups.or(self.sizes.as_ref().map(|sizes| sizes.len()).transpose()?).or(n);
        let fits = k.is_none() && self.feasible.is_none() && self.agents.is_none() && n.is_none_or(|n| Some(n) == own);
        let setting = match (&self.groups, &self.sizes, &self.budget, n, self.agents) {
            (Some(groups), None, None, ..) if fits => Setting::groups(groups),
            (None, Some(sizes), Some(budget), ..) if fits => Setting::knapsack(rationals(sizes)?, rational(budget)?),
            (None, None, None, Some(n), Some(agents)) if k.is_none() && !self.lists_teams() => {
                Setting::agents(n, agents)
            }
            (None, None, None, Some(n), None) => match &self.feasible {
                Some(code) => with_test(code, n, |test| {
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
            Some(code) => with_test(code, own.unwrap_or(0), |test| setting.against(test)),
            None => Ok(setting),
        }
    }
}
