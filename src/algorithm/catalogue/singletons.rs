//! Ranking by the value alone.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "singletons",
    needs: Needs::Bound,
    does: "takes the k highest values alone",
    guarantee: "1/k",
    source: "subadditivity",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    p.highest(p.k(), 0..p.n(), |&i| p.u(&Team::from_iter([i]))).into_iter().collect()
}
