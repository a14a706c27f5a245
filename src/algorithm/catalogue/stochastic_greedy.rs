//! Greedy on a fresh sample at each step.

use itertools::Itertools;

use super::{Entry, Needs};
use crate::algorithm::{Parameter, Problem};
use crate::model::Team;

pub(super) const ENTRY: Entry = Entry {
    name: "stochastic-greedy",
    needs: Needs::Bound,
    does: "k times, adds the best of s individuals drawn from the rest; s is --sample, or ⌈(n/k) ln(1/ε)⌉",
    guarantee: "1 - 1/e - ε in expectation",
    source: "Mirzasoleiman, Badanidiyuru, Karbasi, Vondrák and Krause 2015, unconfirmed",
    parameters: &["epsilon", "sample"],
    select,
};

fn select(p: &Problem) -> Team {
    let size = match p.parameter() {
        Parameter::Sample(size) => size,
        // The product is irrational, so it is never on the border between two sizes.
        Parameter::Epsilon(epsilon) => (-libm::log(epsilon.approx()) * p.n() as f64 / p.k() as f64).ceil() as usize,
    };
    let mut team = Team::default();
    while team.len() < p.k() && !p.has_been_at(&team) {
        let rest = p.additions(&team);
        let samples = rest.iter().copied().combinations(size.clamp(1, rest.len())).inspect(|_| p.0.run.step());
        let best = p.argmax(p.random(samples).unwrap_or_default(), |&i| p.u(&team.with(i)));
        team = team.union(&Team::from_iter(best));
    }
    team
}
