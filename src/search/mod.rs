//! Campaigns: random and guided search for a violation, and shrinking what they find.

mod anneal;
mod block;
mod campaign;
#[cfg(test)]
mod certified_tests;
mod concave;
mod fewest;
mod finding;
mod moves;
mod nudge;
mod performance_moves;
mod plan;
mod reweigh;
mod shrink;
mod simpler;
mod summary;
mod tally;
mod trial;

pub(crate) use campaign::Watcher;
pub(crate) use fewest::Fewest;
pub use finding::Finding;
pub(crate) use finding::{Role, Subject};
pub use plan::{Search, Strategy};
pub(crate) use plan::{Shard, default_cases};
pub(crate) use shrink::shrink;
pub(crate) use simpler::complexity;
pub(crate) use summary::Ending;
pub use summary::Summary;
pub use tally::Outcome;
pub(crate) use tally::{Sighting, Tally};
pub(crate) use trial::Trial;
#[cfg(any(test, feature = "fuzzing"))]
pub(crate) use {anneal::Start, anneal::Walker, moves::neighbour};
