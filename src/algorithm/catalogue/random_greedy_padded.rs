//! Random greedy with dummy elements of no value, so that it never has to take a loss.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "random-greedy-padded",
    needs: Needs::Bound,
    does: "k times, adds one of the k highest gains at random, among the elements and dummies whose gain is 0",
    guarantee: "1 - 1/e in expectation, and 1/e if not monotone",
    source: "Buchbinder, Feldman, Naor and Schwartz 2014",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let mut team = Team::default();
    for round in 0..p.k() {
        if p.has_been_at(&team.with(p.n() + round)) {
            break;
        }
        // Dummies are all alike, so only the drawn element need be compared with one.
        let best = p.highest(p.k(), p.additions(&team), |&i| p.u(&team.with(i)));
        if let Some(&drawn) = p.random(0..p.k()).and_then(|place| best.get(place)) {
            team = p.argmax([team.with(drawn), team], |next| p.u(next)).unwrap_or_default();
        }
    }
    team
}
