//! Greedy for welfare, with the items in a random order.

use super::welfare_greedy::allocate;
use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "welfare-greedy-random",
    needs: Needs::Agents,
    does: "in a uniformly random order, gives each item to the agent who gains most",
    guarantee: "0.5096 in expectation",
    source: "Buchbinder, Feldman, Filmus and Garg 2019, unconfirmed",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    allocate(p, |left| p.random(left))
}
