//! Instances: utilities, constraints, costs, distributions and production functions, and what makes each valid.

pub(crate) mod conditions;
mod constraint;
mod cost;
mod counts;
mod differences;
mod distribution;
mod error;
mod evaluator;
mod expectation;
mod inspection;
mod instance;
mod interrupt;
pub(crate) mod limit;
mod parallel;
pub(crate) use parallel::{in_parallel, in_turn, locked};
mod plainest;
mod production;
pub(crate) mod properties;
mod rank;
mod table;
mod team;
mod transform;
mod utility;

pub(crate) use constraint::{Constraint, maximal};
pub(crate) use cost::{Cost, Curve};
pub(crate) use counts::{Counts, Grid};
pub(crate) use distribution::Distribution;
pub use error::InputError;
pub(crate) use error::{display_by_name, display_name, one_line, quote};
pub(crate) use evaluator::Evaluator;
pub use evaluator::Pick;
pub(crate) use expectation::Expectations;
#[cfg(feature = "embed")]
pub(crate) use inspection::inspect_one;
pub use inspection::{Breach, Inspection, Property, inspect};
pub use instance::Instance;
pub(crate) use instance::impossible_probability;
pub(crate) use interrupt::Interrupt;
pub use limit::TooLarge;
pub(crate) use production::Production;
pub(crate) use table::IntegerTable;
pub use team::Team;
pub(crate) use team::braces;
pub(crate) use transform::Transform;
pub(crate) use utility::{Utility, bundles};
