//! What is on trial: the [`Claim`] trait, the paper's claims, and users' conjectures and programs.

mod candidate;
mod case;
mod expression;
mod judge;
mod paper;
mod program;
mod registry;
mod scoring;
#[cfg(test)]
mod tests;
pub(crate) mod tightness;

pub use candidate::Candidate;
pub(crate) use candidate::{Answer, Fault};
pub use case::{Case, Halt, Note};
pub(crate) use expression::evaluate_formula;
pub use expression::{Conjecture, SyntaxError};
pub(crate) use judge::{Assessment, Specimen, assess, explain};
pub use judge::{CheckError, Report, Verdict, check};
pub(crate) use paper::{linear_guarantee, theorem_1_guarantee};
pub(crate) use registry::Group;
pub use registry::{PaperClaim, claim, claims};

use crate::generate::Space;

/// A statement of the form "on every instance that meets these hypotheses, these inequalities hold".
pub trait Claim: Send + Sync {
    /// A short name, used in reports and file names.
    fn id(&self) -> &str;

    /// Where to look for counterexamples.
    fn space(&self) -> Space;

    /// Checks the hypotheses, and states each inequality through [`Case::at_least`] or [`Case::at_most`].
    ///
    /// It must depend on the case alone, since it may be run again in exact arithmetic. It must check every
    /// hypothesis itself, since the shrinker and stored files can leave the space. A run that states no inequality
    /// is `inapplicable`, never a pass.
    fn test(&self, case: &Case) -> Result<(), Halt>;

    #[doc(hidden)]
    fn as_conjecture(&self) -> Option<&Conjecture> {
        None
    }
}
