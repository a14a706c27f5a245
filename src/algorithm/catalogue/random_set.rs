//! A team by tossing coins.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "random-set",
    needs: Needs::Nothing,
    does: "takes each individual with probability 1/2",
    guarantee: "1/4 in expectation",
    source: "Feige, Mirrokni and Vondrák 2007",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    (0..p.n()).filter(|_| p.random([false, true]) == Some(true)).collect()
}
