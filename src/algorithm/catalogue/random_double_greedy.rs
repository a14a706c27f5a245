//! Double greedy with a biased coin. Its probabilities depend on the function, so it runs only on instances.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "random-double-greedy",
    needs: Needs::Nothing,
    does: "as double-greedy, but keeps or drops with probabilities in proportion to the positive parts of the two gains",
    guarantee: "1/2 in expectation",
    source: "Buchbinder, Feldman, Naor and Schwartz 2012",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let (mut small, mut large) = (Team::default(), (0..p.n()).collect::<Team>());
    for i in 0..p.n() {
        let gains = [(true, p.gain(i, &small)), (false, p.u(&large.without(i)) - p.u(&large))];
        if p.weighted(gains.map(|(keeps, gain)| (keeps, gain.max(0.into())))) == Some(false) {
            large = large.without(i);
        } else {
            small.insert(i);
        }
    }
    small
}
