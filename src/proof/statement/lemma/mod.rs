//! Lemmas with elements, sums or parameters: proofs for every size, and counterexamples of one size after another.

mod cases;
mod combination;
mod constant;
mod decide;
mod naming;
mod premises;
#[cfg(test)]
mod random;
mod sizes;
mod system;
#[cfg(test)]
mod tests;

pub(super) use constant::best_constant;
pub(super) use decide::settle;
pub(crate) use naming::Names;
#[cfg(test)]
pub(crate) use tests::random_statement;
