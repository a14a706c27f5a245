//! A growing team and a shrinking one, which meet.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "double-greedy",
    needs: Needs::Nothing,
    does: "in order, keeps whoever adds to the small team at least what dropping them from the large one gains",
    guarantee: "1/3",
    source: "Buchbinder, Feldman, Naor and Schwartz 2012",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let (mut small, mut large) = (Team::default(), (0..p.n()).collect::<Team>());
    for i in 0..p.n() {
        if p.gain(i, &small) >= p.u(&large.without(i)) - p.u(&large) {
            small.insert(i);
        } else {
            large = large.without(i);
        }
    }
    small
}
