//! Linear programs in, exact primal and dual solutions out. No other folder reaches a solver.
//!
//! [`Program`] is the exact engine. It is written here because it has to go on from a float basis, and the pure Rust
//! solvers do not give theirs. [`FloatProgram`] is for integer programs, and [`propose_minimum`] for moves of the search.
//! Both only propose.

mod exact;
mod factor;
mod field;
mod float;
mod rough;
mod simplex;
#[cfg(test)]
mod tests;

pub(crate) use exact::{Basis, OutOfSteps, Program, Solved};
pub(crate) use field::Terms;
pub(crate) use float::{FloatProgram, LpError};
pub(crate) use rough::propose_minimum;
