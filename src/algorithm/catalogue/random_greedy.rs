//! Greedy that draws among the best few.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "random-greedy",
    needs: Needs::Bound,
    does: "k times, adds one of the k highest gains at random, even a negative one",
    guarantee: "1 - 1/e in expectation, and none if not monotone",
    source: "random-greedy-padded without its dummies",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let mut team = Team::default();
    while !p.has_been_at(&team)
        && let Some(drawn) = p.random(p.highest(p.k(), p.additions(&team), |&i| p.u(&team.with(i))))
    {
        team.insert(drawn);
    }
    team
}
