//! A Python function as an algorithm, and the problem that it is handed.

use std::cell::RefCell;
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use pyo3::types::PyFrozenSet;
use teamcheck::{Algorithm, Team, Value};

use crate::convert::{fraction, individuals, team, value_error};
use crate::unknown::{Ended, guarded, number, value, within_a_run};

thread_local! {
    /// Kept here and not in Python's object, which a traceback can carry to another thread.
    static CURRENT: RefCell<Option<teamcheck::Problem>> = const { RefCell::new(None) };
}

#[derive(Clone)]
pub struct Function {
    code: Arc<Py<PyAny>>,
    name: String,
    /// The last exception that it raised.
    raised: Arc<Mutex<Option<PyErr>>>,
}

impl Function {
    pub fn new(code: Bound<PyAny>) -> Self {
        let name = code.getattr("__name__").map_or("algorithm".into(), |name| name.to_string());
        Self { code: Arc::new(code.unbind()), name, raised: Arc::default() }
    }

    pub fn keep(&self, error: PyErr) {
        let earlier = self.raised.lock().map(|mut raised| raised.replace(error));
        drop(earlier);
    }

    pub fn raised(&self) -> Option<PyErr> {
        self.raised.lock().ok()?.take()
    }

    fn call(&self, py: Python, problem: &teamcheck::Problem) -> PyResult<Option<Team>> {
        let answer = self.code.bind(py).call1((Problem,))?;
        let distinct = |given: &Bound<PyAny>| {
            let members = individuals(given, problem.n())?;
            let team: Team = members.iter().copied().collect();
            if team.len() < members.len() {
                Err(value_error(format!("the team {members:?} names someone twice")))
            } else {
                Ok(team)
            }
        };
        if answer.is_none() || problem.agents().is_none() {
            return (!answer.is_none()).then(|| distinct(&answer)).transpose();
        }
        let bundle = |items: &Bound<PyAny>| match items.try_iter() {
            Ok(_) => distinct(items),
            Err(_) => {
                Err(value_error(format!("with agents the answer is a list with a team for each, but it has {items:?}")))
            }
        };
        let bundles = listed(&answer)?.iter().map(bundle).collect::<PyResult<Vec<_>>>()?;
        guarded(|| Some(problem.allocation(&bundles)))
    }
}

impl Algorithm for Function {
    fn name(&self) -> &str {
        &self.name
    }

    fn select(&self, problem: &teamcheck::Problem) -> Team {
        let outer = CURRENT.replace(Some(problem.clone()));
        let answer = Python::attach(|py| {
            within_a_run(|| self.call(py, problem)).map_err(|error| {
                let message = error.to_string();
                if !error.get_type(py).is(py.get_type::<Ended>()) {
                    self.keep(error);
                }
                message
            })
        });
        CURRENT.set(outer);
        answer.unwrap_or_else(|message| resume_unwind(Box::new(message))).unwrap_or_else(|| problem.decline())
    }
}

/// What an algorithm sees: the individuals, the constraint, the values `u` and `price`, and ways to choose.
///
/// Every tie of `argmax` and `highest` is followed, and with `random` the algorithm is judged by its exact expectation.
///
/// >>> def one_of_the_best_two(p):
/// ...     fitting = [i for i in p.individuals if p.feasible({i})]
/// ...     return [p.random(p.highest(2, fitting, key=lambda i: p.u({i})))]
/// >>> tc.worst_case(one_of_the_best_two, n=3, k=1).ratio
/// Fraction(1, 2)
/// >>> def most_profitable(p):
/// ...     return p.argmax([{0}, set()], key=lambda team: p.u(team) - p.price(team))
/// >>> tc.worst_case(most_profitable, n=1).ratio
/// Fraction(1, 1)
#[allow(clippy::doc_lazy_continuation, reason = "the example is Python's, and no quotation")]
#[pyclass(frozen, module = "teamcheck")]
pub struct Problem;

fn current() -> PyResult<teamcheck::Problem> {
    CURRENT
        .with_borrow(Clone::clone)
        .ok_or_else(|| value_error("a problem can be used only during the call that it was handed to"))
}

fn of_team(members: &Bound<PyAny>, measure: impl Fn(&teamcheck::Problem, &Team) -> Value) -> PyResult<Py<PyAny>> {
    let problem = current()?;
    let team = team(members, problem.n())?;
    // No `Fraction` is an irrational value, and a near one might change a choice.
    let rational = |value: Value| {
        if value.known().is_some_and(|known| known.as_rational().is_none()) { problem.decline() } else { value }
    };
    number(members.py(), guarded(|| rational(measure(&problem, &team)))?)
}

fn listed<'py>(items: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    items.try_iter()?.collect()
}

#[pymethods]
impl Problem {
    #[getter]
    fn n(&self) -> PyResult<usize> {
        Ok(current()?.n())
    }

    #[getter]
    fn k(&self) -> PyResult<usize> {
        Ok(current()?.k())
    }

    #[getter]
    fn agents(&self) -> PyResult<Option<usize>> {
        Ok(current()?.agents())
    }

    #[getter]
    fn individuals<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyFrozenSet>> {
        PyFrozenSet::new(py, 0..current()?.n())
    }

    #[getter]
    fn sizes<'py>(&self, py: Python<'py>) -> PyResult<Option<Vec<Bound<'py, PyAny>>>> {
        current()?.sizes().map(|sizes| sizes.iter().map(|size| fraction(py, size)).collect()).transpose()
    }

    #[getter]
    fn budget<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        current()?.budget().map(|budget| fraction(py, budget)).transpose()
    }

    #[getter]
    fn groups(&self) -> PyResult<Option<Vec<Vec<usize>>>> {
        Ok(current()?.groups())
    }

    #[getter]
    fn instance<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let problem = current()?;
        let text = guarded(|| problem.instance().map(teamcheck::Instance::to_json))?;
        text.map(|text| py.import("json")?.call_method1("loads", (text,))).transpose()
    }

    #[getter]
    fn matrix(&self) -> PyResult<Vec<Vec<f64>>> {
        let problem = current()?;
        guarded(|| problem.matrix())
    }

    fn feasible(&self, team: &Bound<PyAny>) -> PyResult<bool> {
        let problem = current()?;
        let team = self::team(team, problem.n())?;
        guarded(|| problem.feasible(&team))
    }

    #[pyo3(signature = (team, agent = None))]
    fn u(&self, team: &Bound<PyAny>, agent: Option<usize>) -> PyResult<Py<PyAny>> {
        of_team(team, |problem, team| agent.map_or_else(|| problem.u(team), |agent| problem.u_of(agent, team)))
    }

    fn price(&self, team: &Bound<PyAny>) -> PyResult<Py<PyAny>> {
        of_team(team, teamcheck::Problem::price)
    }

    #[pyo3(signature = (count, items, key = None))]
    fn highest<'py>(
        &self,
        count: usize,
        items: &Bound<'py, PyAny>,
        key: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let keyed = |item: Bound<'py, PyAny>| {
            Ok((value(&key.as_ref().map_or(Ok(item.clone()), |key| key.call1((&item,)))?)?, item))
        };
        let (problem, pairs) = (current()?, listed(items)?.into_iter().map(keyed).collect::<PyResult<Vec<_>>>()?);
        Ok(guarded(|| problem.highest(count, pairs, |(key, _)| key.clone()))?
            .into_iter()
            .map(|(_, item)| item)
            .collect())
    }

    #[pyo3(signature = (items, key = None))]
    fn argmax<'py>(&self, items: &Bound<'py, PyAny>, key: Option<Bound<'py, PyAny>>) -> PyResult<Bound<'py, PyAny>> {
        self.highest(1, items, key)?.pop().ok_or_else(|| value_error("argmax was given no items"))
    }

    #[pyo3(signature = (items, weights = None))]
    fn random<'py>(
        &self,
        items: &Bound<'py, PyAny>,
        weights: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (problem, items) = (current()?, listed(items)?);
        let Some(weights) = weights else {
            return guarded(|| problem.random(items))?.ok_or_else(|| value_error("random was given no items"));
        };
        let weights = listed(&weights)?.iter().map(value).collect::<PyResult<Vec<_>>>()?;
        if weights.len() != items.len() {
            return Err(value_error(format!("random was given {} items and {} weights", items.len(), weights.len())));
        }
        guarded(|| problem.weighted(items.into_iter().zip(weights)))?
            .ok_or_else(|| value_error("random was given no positive weight"))
    }
}
