//! Greedy for utility less prices, which counts early gains for less.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;
use crate::number::Rational;

pub(super) const ENTRY: Entry = Entry {
    name: "distorted-greedy",
    needs: Needs::Prices,
    does: "at step t from 0, adds the highest (1-1/k)^(k-t-1) gain - price, if that is positive",
    guarantee: "u(S) - c(S) ≥ (1 - 1/e) u(T) - c(T) for every T of at most k",
    source: "Harshaw, Feldman, Ward and Karbasi 2019",
    parameters: &[],
    select,
};

fn select(p: &Problem) -> Team {
    let (mut team, k) = (Team::default(), p.k());
    for step in (0..k).rev() {
        if p.has_been_at(&team.with(p.n() + step)) {
            break;
        }
        let share = (Rational::from(k - 1) / Rational::from(k)).pow(step);
        let worth = |&i: &usize| p.gain(i, &team) * share.clone() - p.price(&Team::from_iter([i]));
        if let Some(best) = p.argmax(p.additions(&team), worth).filter(|best| worth(best) > 0.into()) {
            team.insert(best);
        }
    }
    team
}
