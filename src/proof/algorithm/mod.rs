//! The exact worst case of any algorithm. `docs/worst-case.md` has the method.

mod attain;
mod branching;
mod cases;
mod error;
mod listing;
mod merge;
mod program;
mod progress;
mod rerun;
mod shorten;
mod symmetry;
#[cfg(test)]
mod tests;
mod witness;
mod worst_case;
mod worth;

pub use error::{Refusal, WorstCaseError};
pub(crate) use merge::used_part;
pub use progress::Progress;
pub(crate) use symmetry::{names_against, statement};
pub(crate) use witness::{Witness, ratio_on};
pub use worst_case::{WorstCase, WorstCaseSearch, worst_case};
