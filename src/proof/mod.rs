//! Finds certificates and counterexamples by linear programming. Nothing here is trusted: the kernel checks each proof.

pub(crate) mod algorithm;
pub(crate) mod greedy;
mod parts;
pub(crate) mod statement;
