//! Statements about every ground set and all of its subsets. `docs/prove.md` has the language and the method.

mod classic;
mod decide;
mod decision;
mod evaluate;
mod example;
mod generators;
mod grid;
mod lattice;
mod lemma;
mod lookalikes;
mod naming;
mod query;
mod shorten;
mod smallest;
mod sweep;
#[cfg(test)]
mod tests;

pub use decide::prove;
pub(crate) use decide::{Finish, decide};
pub use decision::{Decision, ProveError};
pub use example::Example;
pub(crate) use example::{Extras, NoExample};
pub(crate) use lemma::Names;
#[cfg(test)]
pub(crate) use lemma::random_statement;
pub use sweep::{Sweep, prove_for};
