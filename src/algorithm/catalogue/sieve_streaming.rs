//! One pass for each guess of the optimum. This is the form that knows the best single gain in advance.

use itertools::Itertools;

use super::{Entry, Needs};
use crate::algorithm::Problem;
use crate::model::Team;
use crate::number::Rational;

pub(super) const ENTRY: Entry = Entry {
    name: "sieve-streaming",
    needs: Needs::Bound,
    does: "for each guess v = d (1+ε)^i ≤ k d, with d the best single gain, adds in order whoever gains (v/2 - u(S | ∅))/(k - |S|); keeps the best team",
    guarantee: "1/2 - ε",
    source: "Badanidiyuru, Mirzasoleiman, Karbasi and Krause 2014, unconfirmed",
    parameters: &["epsilon"],
    select,
};

fn select(p: &Problem) -> Team {
    let (growth, nobody) = (Rational::ONE + p.parameter().value(), Team::default());
    let Some(best) = p.argmax(0..p.n(), |&i| p.gain(i, &nobody)).map(|i| p.gain(i, &nobody)) else { return nobody };
    let sieve = |multiple: Rational| {
        let (half, mut team) = (best.clone() * multiple / 2, Team::default());
        for i in 0..p.n() {
            if team.len() < p.k() && p.gain(i, &team) * (p.k() - team.len()) >= half.clone() - p.u(&team) + p.u(&nobody)
            {
                team.insert(i);
            }
        }
        team
    };
    let multiples = std::iter::successors(Some(Rational::ONE), |last| Some(last * &growth));
    let teams = multiples.take_while(|multiple| *multiple <= p.k().into()).map(sieve).unique();
    p.argmax(teams, |team| p.u(team)).unwrap_or_default()
}
