//! Greedy's exact worst ratio under the paper's costs, by a reduced LP, and the checker of its proof.

mod certificate;
mod constraints;
mod coverage;
mod problem;
mod relaxation;
mod rule;
mod solve;
#[cfg(test)]
mod tests;

pub(crate) use certificate::{Certificate, Proof};
pub(crate) use constraints::System;
pub(crate) use coverage::Course;
pub(crate) use problem::{Problem, Scenario};
pub(crate) use solve::{WorstCase, solve};
