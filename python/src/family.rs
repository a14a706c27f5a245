//! A Python function as a family of instances, and the `draw` that it is handed.

use std::mem::take;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use teamcheck::api::Context;
use teamcheck::{Rational, Space};

use crate::convert::{fraction, rational, value_error};
use crate::instance::Instance;

/// What a family of instances draws its numbers from, during one call. A search steers and shrinks the draws.
///
/// >>> def powers(draw):
/// ...     n, power, scale = draw.integer(1, 4), draw.choice([1, 2]), draw.fraction(1, 2)
/// ...     return tc.Instance(lambda team: scale * len(team) ** power, n=n)
/// >>> tc.search("submodular", family=powers, cases=200).counterexample.n
/// 2
#[allow(clippy::doc_lazy_continuation, reason = "the example is Python's, and no quotation")]
#[pyclass(module = "teamcheck")]
pub struct Draw(Option<teamcheck::Draw>);

impl Draw {
    fn own(&mut self) -> PyResult<&mut teamcheck::Draw> {
        self.0.as_mut().ok_or_else(|| value_error("`draw` can be used only during the call that it was handed to"))
    }
}

fn in_order<T: PartialOrd + std::fmt::Display>(low: &T, high: &T) -> PyResult<()> {
    if low <= high { Ok(()) } else { Err(value_error(format!("no number is from {low} to {high}"))) }
}

#[pymethods]
impl Draw {
    fn integer(&mut self, low: i64, high: i64) -> PyResult<i64> {
        in_order(&low, &high)?;
        Ok(self.own()?.integer(low, high))
    }

    fn fraction<'py>(&mut self, low: &Bound<'py, PyAny>, high: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (py, low, high) = (low.py(), rational(low)?, rational(high)?);
        in_order(&low, &high)?;
        fraction(py, &self.own()?.fraction(low, high))
    }

    /// Listing the items may itself draw.
    fn choice<'py>(this: &Bound<'py, Self>, items: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let items: Vec<_> = items.try_iter()?.collect::<PyResult<_>>()?;
        if items.is_empty() {
            return Err(value_error("choice was given no items"));
        }
        Ok(this.try_borrow_mut()?.own()?.choice(&items).clone())
    }
}

#[derive(Clone)]
pub struct Family {
    code: Arc<Py<PyAny>>,
    /// The first exception that it raised.
    raised: Arc<Mutex<Option<PyErr>>>,
}

impl Family {
    pub fn new(code: Bound<PyAny>) -> Self {
        Self { code: Arc::new(code.unbind()), raised: Arc::default() }
    }

    fn call(&self, py: Python, draw: &mut teamcheck::Draw) -> PyResult<teamcheck::Instance> {
        let lent = Bound::new(py, Draw(Some(take(draw))))?;
        let made = self.code.bind(py).call1((&lent,));
        *draw = lent.try_borrow_mut()?.0.take().unwrap_or_default();
        Ok(made?.extract::<Instance>()?.0)
    }

    /// An exception stops the context, so the instance that stands in for the missing one is never judged.
    pub fn space(&self, context: &Context) -> Space {
        let (family, context) = (self.clone(), context.clone());
        Space::family(move |draw| {
            Python::attach(|py| family.call(py, draw)).unwrap_or_else(|error| {
                context.stop();
                family.raised.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
                teamcheck::Instance::from_table(vec![Rational::ZERO; 2], 1).expect("two values are a table")
            })
        })
    }

    pub fn raised(&self) -> Option<PyErr> {
        self.raised.lock().ok()?.take()
    }
}
