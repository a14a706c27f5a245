//! Where swapping ends, from whatever start.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "local-search",
    needs: Needs::Bound,
    does: "ends at any team of k that no single swap improves",
    guarantee: "k/(2k-1)",
    source: "Nemhauser, Wolsey and Fisher 1978, unconfirmed",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let valued = (0..p.n()).combinations(p.k()).map(Team::from_iter).map(|team| (p.u(&team), team));
    let (values, mut teams): (Vec<_>, Vec<_>) = valued.unzip();
    let places: FxHashMap<&Team, usize> = teams.iter().zip(0..).collect();
    let swaps = |team: &Team| {
        p.0.run.step();
        let pairs = team.members().cartesian_product((0..p.n()).filter(|&i| !team.contains(i)));
        pairs.map(|(leaver, joiner)| places[&team.without(leaver).with(joiner)]).collect()
    };
    let place = p.unbeaten(&values, teams.iter().map(swaps).collect());
    teams.swap_remove(place)
}
