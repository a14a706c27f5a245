//! A Python function as a production function.

use pyo3::prelude::*;
use teamcheck::{Condition, ProductionFunction, Rational};

use crate::convert::{fraction, rational, rationals, value_error};
use crate::instance::Instance;

#[pyclass(frozen, from_py_object, module = "teamcheck._native")]
#[derive(Clone)]
pub struct Production(pub ProductionFunction);

/// The inequality that fails, its lists, and whether rounding explains it.
type Breach<'py> = (String, Vec<Vec<Bound<'py, PyAny>>>, bool);

fn fractions<'py>(py: Python<'py>, list: &[Rational]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    list.iter().map(|x| fraction(py, x)).collect()
}

#[pymethods]
impl Production {
    /// After its first exception, the function is not called again.
    #[new]
    fn new(code: &Bound<PyAny>, performances: &Bound<PyAny>, longest: usize) -> PyResult<Self> {
        let mut raised = None;
        let table = ProductionFunction::from_fn(rationals(performances)?, longest, |list| {
            let value = raised.is_none().then(|| rational(&code.call1((fractions(code.py(), list)?,))?));
            value.and_then(|value| value.map_err(|error| raised = Some(error)).ok()).unwrap_or(Rational::ZERO)
        });
        raised.map_or_else(|| table.map(Self).map_err(value_error), Err)
    }

    fn text(&self, py: Python) -> String {
        py.detach(|| self.0.to_string())
    }

    /// For (S), (M), (B) and monotonicity.
    fn breaches<'py>(&self, py: Python<'py>) -> PyResult<Vec<Option<Breach<'py>>>> {
        let converted = |condition: Condition| {
            let Some(breach) = self.0.breach(condition) else { return Ok(None) };
            let lists = breach.lists().iter().map(|list| fractions(py, list)).collect::<PyResult<_>>()?;
            Ok(Some((breach.to_string(), lists, breach.is_within_rounding())))
        };
        [Condition::Submodular, Condition::Marginals, Condition::Bundling, Condition::Monotone]
            .into_iter()
            .map(converted)
            .collect()
    }

    fn instance(&self, individuals: Vec<Vec<[Bound<PyAny>; 2]>>, k: usize) -> PyResult<Instance> {
        let atom = |[value, probability]: &[Bound<PyAny>; 2]| Ok((rational(value)?, rational(probability)?));
        let individuals: PyResult<Vec<_>> = individuals.iter().map(|atoms| atoms.iter().map(atom).collect()).collect();
        self.0.instance(&individuals?, k).map(Instance).map_err(value_error)
    }
}
