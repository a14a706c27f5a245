//! Greedy by gain per size.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "density-greedy",
    needs: Needs::Budget,
    does: "adds the highest gain per size that still fits, until none fits",
    guarantee: "1 - e^(r-1), where r is the largest size that fits, over the budget",
    source: "Wolsey 1982, unconfirmed",
    parameters: &[],
    select,
};

/// An individual of size 0 has infinite density. All such come first, so their order makes no difference to the team.
pub(super) fn next(p: &Problem, team: &Team) -> Option<Team> {
    let (sizes, additions) = (p.sizes()?, p.additions(team));
    let free = additions.iter().copied().find(|&i| sizes[i].is_zero());
    free.or_else(|| p.argmax(additions, |&i| p.gain(i, team) / sizes[i].clone())).map(|best| team.with(best))
}

/// `None` where all that follows is known already.
pub(super) fn last(p: &Problem) -> Option<Team> {
    let mut team = Team::default();
    while !p.has_been_at(&team) {
        let Some(more) = next(p, &team) else { return Some(team) };
        team = more;
    }
    None
}

fn select(p: &Problem) -> Team {
    last(p).unwrap_or_default()
}
