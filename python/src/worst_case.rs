//! The exact worst case of a Python function or a built-in algorithm.

use pyo3::prelude::*;
use teamcheck::api::Context;
use teamcheck::{Progress, Refusal, Setting, WorstCaseError, WorstCaseSearch};

use crate::convert::{rational, value_error};
use crate::instance::Instance;
use crate::problem::Function;
use crate::run::{NoAnswer, Reply, raised};
use crate::setting::{Constraint, Functions};

#[pyclass(frozen, module = "teamcheck._native")]
pub struct WorstCase(teamcheck::WorstCase);

#[pymethods]
impl WorstCase {
    fn reply(&self) -> PyResult<Reply> {
        let context = Context::new().save_in_memory();
        let answer = context.keep_worst_case(self.0.clone()).map_err(raised)?;
        Ok((answer.to_string(), answer.to_json(), context.take_files(), None))
    }

    fn explain(&self) -> String {
        self.0.explain()
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords<'py> {
    n: Option<usize>,
    k: Option<usize>,
    constraint: Constraint<'py>,
    functions: Functions<'py>,
    /// Of a built-in algorithm.
    parameter: Option<(String, Bound<'py, PyAny>)>,
}

impl Keywords<'_> {
    fn search(self) -> PyResult<WorstCaseSearch> {
        let (class, curvature, ratio) = self.functions.read()?;
        let setting = self.constraint.setting(self.n, self.k)?.class(class.unwrap_or_default());
        let search = WorstCaseSearch::new(
            &ratio.into_iter().fold(curvature.into_iter().fold(setting, Setting::curvature), Setting::dr_ratio),
        );
        self.parameter.map_or(Ok(search.clone()), |(name, value)| Ok(search.parameter(&name, rational(&value)?)))
    }
}

#[derive(IntoPyObject)]
#[expect(clippy::large_enum_variant, reason = "it goes straight to Python, which takes no box")]
pub enum Found {
    WorstCase(WorstCase),
    /// Why there is none, and an instance on which that shows.
    Refusal(PyErr, Option<Instance>),
}

/// `watch` is called often with the progress in words, and gives whether to go on.
#[pyfunction]
pub fn worst_case(algorithm: Bound<PyAny>, keywords: Keywords, watch: Py<PyAny>) -> PyResult<Found> {
    let (name, function) = (algorithm.extract::<String>(), Function::new(algorithm));
    let watched = function.clone();
    let search = keywords.search()?.patience(None).watch(move |progress: &Progress| {
        let goes_on = |py: Python| watch.call1(py, (progress.to_string(),))?.extract(py);
        Python::attach(goes_on).map_err(|error| watched.keep(error)).unwrap_or(false)
    });
    let found = name.map_or_else(|_| search.run_or_refuse(function.clone()), |name| search.run_named_or_refuse(&name));
    let refused = |refusal: Refusal| {
        let error = function.raised().unwrap_or_else(|| match refusal.error() {
            WorstCaseError::Disagreement { cause, .. } => value_error(cause),
            WorstCaseError::Setting(_) | WorstCaseError::Algorithm(_) => value_error(&refusal),
            _ => NoAnswer::new_err(refusal.to_string()),
        });
        Found::Refusal(error, refusal.instance().cloned().map(Instance))
    };
    Ok(found.map_or_else(refused, |found| Found::WorstCase(WorstCase(found))))
}

/// The table of several worst cases, and their plot.
#[pyfunction]
pub fn sweep(all: Vec<PyRef<WorstCase>>) -> PyResult<(Reply, String)> {
    let context = Context::new().save_in_memory();
    let answer = context.keep_worst_cases(all.iter().map(|one| one.0.clone()).collect()).map_err(raised)?;
    Ok(((answer.to_string(), answer.to_json(), context.take_files(), None), teamcheck::WorstCase::plot(answer.value())))
}
