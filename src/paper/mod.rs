//! The paper's statements, a file for each theorem or proof. A new file needs one line in [`FILES`].

mod appendix_a;
mod appendix_c;
mod appendix_d;
mod best_shot;
#[cfg(test)]
mod certified_tests;
mod chosen;
mod claim;
mod common;
mod conditions;
mod conjectures;
mod curvature;
mod greedy_bernoulli;
mod greedy_star;
pub(crate) mod guarantees;
pub(crate) mod lean;
mod lemmas;
mod padded;
mod passed_over;
mod prop1;
mod proved;
pub(crate) mod published;
mod sharper_scores;
mod thm1;
mod thm1_proof;
mod thm2;
mod thm4;
mod thm4_proof;
mod thm5;
mod thm6;
pub(crate) mod tightness;
mod top_m;
mod whole_class;

pub(crate) use claim::Group;
pub use claim::PaperClaim;
pub(crate) use proved::{Proved, proved};
pub(crate) use thm1::{linear_guarantee, theorem_1_guarantee};

const FILES: &[&[PaperClaim]] = &[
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
    guarantees::CLAIMS,
    best_shot::CLAIMS,
    top_m::CLAIMS,
    whole_class::CLAIMS,
    conjectures::CLAIMS,
];

/// Every built-in claim, in the order of `teamcheck claims`.
///
/// ```
/// use teamcheck::{Claim, claims};
///
/// assert!(claims().iter().any(|claim| claim.id() == "thm1"));
/// ```
pub fn claims() -> Vec<&'static PaperClaim> {
    let mut all: Vec<&PaperClaim> = FILES.iter().copied().flatten().collect();
    // Steps stay in the paper's order, not that of their proofs' names.
    all.sort_by_key(|claim| if let Group::Step(_) = claim.group { Group::Step("") } else { claim.group });
    all
}

/// The built-in claim with this id.
///
/// ```
/// use teamcheck::claim;
///
/// assert!(claim("thm1").is_some() && claim("thm99").is_none());
/// ```
pub fn claim(id: &str) -> Option<&'static PaperClaim> {
    FILES.iter().copied().flatten().find(|claim| claim.id == id)
}
