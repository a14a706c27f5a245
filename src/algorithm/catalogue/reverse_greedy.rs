//! Greedy from the other end.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "reverse-greedy",
    needs: Needs::Bound,
    does: "starts with everyone, and drops whoever is missed least until k remain",
    guarantee: "k/(n-1) for k < n",
    source: "the first step leaves the best n - 1, and a step from m members loses at most 1/m",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let mut team: Team = (0..p.n()).collect();
    while team.len() > p.k() {
        if p.has_been_at(&team) {
            return Team::default();
        }
        team = p.argmax(team.members().map(|i| team.without(i)), |fewer| p.u(fewer)).unwrap_or_default();
    }
    team
}
