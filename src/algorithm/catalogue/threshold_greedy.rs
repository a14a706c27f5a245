//! Greedy with a falling threshold.

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;
use crate::number::Rational;

pub(super) const ENTRY: Entry = Entry {
    name: "threshold-greedy",
    needs: Needs::Bound,
    does: "with d the best single gain, adds in order whoever gains d, then (1-ε) d, and so on down to ε d/n",
    guarantee: "1 - 1/e - ε",
    source: "Badanidiyuru and Vondrák 2014, unconfirmed",
    parameters: &["epsilon"],
    select,
};

fn select(p: &Problem) -> Team {
    let (epsilon, mut team, mut share) = (p.parameter().value(), Team::default(), Rational::ONE);
    let Some(best) = p.argmax(0..p.n(), |&i| p.gain(i, &team)).map(|i| p.gain(i, &team)) else { return team };
    while share >= &epsilon / Rational::from(p.n()) {
        for i in 0..p.n() {
            if team.len() < p.k() && !team.contains(i) && p.gain(i, &team) >= best.clone() * share.clone() {
                team.insert(i);
            }
        }
        share = share * (Rational::ONE - &epsilon);
    }
    team
}
