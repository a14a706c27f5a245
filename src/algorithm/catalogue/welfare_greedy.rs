//! Greedy for welfare, with the items in their own order.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "welfare-greedy",
    needs: Needs::Agents,
    does: "in order, gives each item to the agent who gains most",
    guarantee: "1/2",
    source: "Lehmann, Lehmann and Nisan 2006, unconfirmed",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    allocate(p, |left| left.first().copied())
}

/// `next` picks among the items that are left.
pub(super) fn allocate(p: &Problem, next: impl Fn(Vec<usize>) -> Option<usize>) -> Team {
    let mut bundles = vec![Team::default(); p.agents().unwrap_or(0)];
    while !p.has_been_at(&p.allocation(&bundles))
        && let Some(item) = next((0..p.n()).filter(|&i| !bundles.iter().any(|own| own.contains(i))).collect())
        && let Some(agent) = p.argmax(0..bundles.len(), |&j| p.u_of(j, &bundles[j].with(item)) - p.u_of(j, &bundles[j]))
    {
        bundles[agent].insert(item);
    }
    p.allocation(&bundles)
}
