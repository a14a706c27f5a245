//! Greedy by gain per size, with one free choice at any point.

use itertools::Itertools;

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "greedy-plus-max",
    needs: Needs::Budget,
    does: "takes the best of density-greedy's team and each of its prefixes with one more individual",
    guarantee: "1/2",
    source: "Yaroslavtsev, Zhou and Avdiukhin 2020",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let prefixes =
        std::iter::successors(Some(Team::default()), |team| super::density_greedy::next(p, team)).collect_vec();
    let extended = prefixes.iter().flat_map(|team| p.additions(team).into_iter().map(|i| team.with(i)));
    p.argmax(extended.unique(), |team| p.u(team)).unwrap_or_default()
}
