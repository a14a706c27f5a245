//! Greedy by gain per size, guarded against one large individual.

use itertools::Itertools;

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "density-or-single",
    needs: Needs::Budget,
    does: "takes the better of density-greedy's team and the best individual that fits",
    guarantee: "0.427",
    source: "Feldman, Nutov and Shoham 2020",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let Some(dense) = super::density_greedy::last(p) else { return Team::default() };
    let alone = p.additions(&Team::default()).into_iter().map(|i| Team::from_iter([i]));
    p.argmax(alone.chain([dense]).unique(), |team| p.u(team)).unwrap_or_default()
}
