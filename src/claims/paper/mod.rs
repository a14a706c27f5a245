//! The paper's statements, a file for each theorem or proof. A new file needs one line in [`FILES`].

use super::case::{order, require, require_status};
use super::scoring::{Scoring, highest, lowest};
use super::{Case, Group, Halt, Note, PaperClaim};
use crate::generate::{CostKind, ProductionKind, Space};
use crate::model::Pick;
use crate::number::{Rational, Real};
use crate::select::Score;

pub(crate) use thm1::{linear_guarantee, theorem_1_guarantee};

mod appendix_a;
mod appendix_c;
mod appendix_d;
mod conditions;
mod curvature;
mod greedy_bernoulli;
mod greedy_star;
mod prop1;
mod sharper_scores;
mod thm1;
mod thm1_proof;
mod thm2;
mod thm4;
mod thm4_proof;
mod thm5;
mod thm6;

pub(super) const FILES: &[&[PaperClaim]] = &[
    prop1::CLAIMS,
    thm1::CLAIMS,
    thm1_proof::CLAIMS,
    thm2::CLAIMS,
    thm4::CLAIMS,
    thm4_proof::CLAIMS,
    thm5::CLAIMS,
    thm6::CLAIMS,
    conditions::CLAIMS,
    greedy_bernoulli::CLAIMS,
    greedy_star::CLAIMS,
    curvature::CLAIMS,
    sharper_scores::CLAIMS,
    appendix_a::CLAIMS,
    appendix_c::CLAIMS,
    appendix_d::CLAIMS,
];

type Tested = Result<(), Halt>;

/// The budget of a claim that is expected to fail. Its search ends at the first violation.
const UNTIL_REFUTED: u64 = 2_000_000;

fn cardinality_space() -> Space {
    Space::submodular().with_costs(&[CostKind::Cardinality])
}

fn ces_space() -> Space {
    Space::stochastic().with_productions(ProductionKind::all_ces())
}

fn bundling_space() -> Space {
    Space::stochastic().with_productions(ProductionKind::bundling())
}

fn best_shot_space() -> Space {
    Space::stochastic().with_productions(vec![ProductionKind::BestShot])
}

/// (1-1/k)^t: the share of the optimum that t greedy steps may still miss.
fn missed(k: usize, t: usize) -> Real {
    Real::fraction(k - 1, k).pow(&t.into())
}

/// 1 - 1/e.
fn classic_ratio(case: &Case) -> Real {
    Real::ONE - Real::ONE / case.precision().e()
}

/// States that greedy's profit reaches `bound(optimum)`, for every tie-break and each of these optima.
fn greedy_reaches(case: &Case, optima: &[Pick], name: &str, bound: impl Fn(&Pick) -> Result<Real, Halt>) -> Tested {
    let teams = case.greedy()?;
    for optimum in optima {
        let bound = bound(optimum)?;
        for greedy in &teams {
            case.at_least(&greedy.profit(), &bound, || {
                let text =
                    format!("p(greedy) against {name}, where u* = {} and c* = {}", optimum.utility, optimum.cost);
                Note::new(text).team("greedy", &greedy.team).team("optimum", &optimum.team)
            });
        }
    }
    Ok(())
}
