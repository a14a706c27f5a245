//! Greedy that keeps old gains as upper bounds.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "lazy-greedy",
    needs: Needs::Bound,
    does: "works out again only the highest stored gain, and adds its individual if that is still the highest",
    guarantee: "1 - 1/e, as it is greedy on a submodular function",
    source: "Minoux 1978, unconfirmed",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let (n, mut team) = (p.n(), Team::default());
    // Each gain, with the team to which it was added.
    let mut stored: Vec<_> = (0..n).map(|i| (p.gain(i, &team), team.clone())).collect();
    loop {
        let open = p.additions(&team);
        let state =
            || open.iter().flat_map(|&i| stored[i].1.members().map(move |j| (i + 1) * n + j)).chain(team.members());
        // Only on small instances are all ties followed.
        if n <= 20 && p.has_been_at(&state().collect()) {
            return team;
        }
        let Some(top) = p.argmax(open.clone(), |&i| stored[i].0.clone()) else { return team };
        let was_up_to_date = stored[top].1 == team;
        stored[top] = (p.gain(top, &team), team.clone());
        if was_up_to_date || open.iter().all(|&i| stored[top].0 >= stored[i].0) {
            team.insert(top);
        }
    }
}
