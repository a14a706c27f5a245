//! The algorithms on trial, with every team that ties allow.

mod branch;
mod catalogue;
pub(crate) mod greedy;
pub(crate) mod greedy_star;
mod outcomes;
mod parameter;
mod play;
mod problem;
mod run;
mod scores;
mod subsets;
mod value;
mod welfare;

pub(crate) use branch::{Branch, Condition};
pub(crate) use catalogue::{CATALOGUE, Entry, Needs, Tuned};
pub(crate) use outcomes::{Expected, Ties, outcomes};
pub(crate) use parameter::Parameter;
pub(crate) use problem::Unknowns;
pub use problem::{Algorithm, Problem};
pub use run::AlgorithmError;
pub(crate) use run::{Lottery, Oracle};
pub(crate) use scores::{Cutoff, Score};
pub(crate) use subsets::{count_subsets, subsets};
pub use value::Value;

use crate::model::TooLarge;
use crate::model::limit::MAX_TIED_TEAMS;

fn limit_ties(count: f64) -> Result<(), TooLarge> {
    if count > MAX_TIED_TEAMS as f64 {
        let way_round = "`teamcheck solve` follows one tie-break, and a smaller instance has fewer ties";
        return Err(TooLarge::new("ties allow too many teams", MAX_TIED_TEAMS, way_round));
    }
    Ok(())
}
