//! Greedy that keeps old gains as upper bounds.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "lazy-greedy",
    needs: Needs::Bound,
    does: "works out again only the highest stored gain, and adds its individual once that gain is up to date",
    guarantee: "1 - 1/e, as it is greedy on a submodular function",
    source: "Minoux 1978, unconfirmed",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let mut team = Team::default();
    // Each gain, with the size of the team to which it was added.
    let mut gains: Vec<_> = (0..p.n()).map(|i| (p.gain(i, &team), 0)).collect();
    while let Some(top) = p.argmax(p.additions(&team), |&i| gains[i].0.clone()) {
        if gains[top].1 == team.len() {
            team.insert(top);
        } else {
            gains[top] = (p.gain(top, &team), team.len());
        }
    }
    team
}
