//! Greedy under any constraint.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "greedy",
    needs: Needs::AnyConstraint,
    does: "adds whoever gains most and still fits, while that gains anything",
    guarantee: "1 - 1/e under a bound k; 1/2 under groups",
    source: "Nemhauser, Wolsey and Fisher 1978; Fisher, Nemhauser and Wolsey 1978, unconfirmed",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let mut team = Team::default();
    while !p.has_been_at(&team)
        && let Some(best) = p.argmax(p.additions(&team), |&i| p.u(&team.with(i)))
        // Where zero gains stay zero, going on past the first makes no difference.
        && (p.zero_gains_stay_zero() || p.u(&team.with(best)) > p.u(&team))
    {
        team.insert(best);
    }
    team
}
