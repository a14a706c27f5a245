//! `teamcheck._native`: it converts values and calls the library.

mod calls;
mod convert;
mod family;
mod instance;
mod problem;
mod production;
mod run;
mod setting;
mod unknown;
mod worst_case;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
fn main(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| teamcheck::embed::main(words))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::calls::{check, prove, read_instance, replay, search, solve, verify};
    #[pymodule_export]
    use super::family::Draw;
    #[pymodule_export]
    use super::instance::{Instance, breach};
    #[pymodule_export]
    use super::main;
    #[pymodule_export]
    use super::problem::Problem;
    #[pymodule_export]
    use super::production::Production;
    #[pymodule_export]
    use super::run::NoAnswer;
    #[pymodule_export]
    use super::unknown::{Ended, Unknown};
    #[pymodule_export]
    use super::worst_case::{WorstCase, sweep, worst_case};
}
