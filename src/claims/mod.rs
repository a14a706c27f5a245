//! What is on trial: the [`Claim`] trait, a case as a claim sees it, and the judge.

mod answer;
mod case;
mod consult;
mod judge;
mod scoring;
mod verdict;

pub(crate) use answer::{AlgorithmUnderTest, Answer, Fault, Implementation, TestCase, read_lotteries};
pub use case::{Case, Halt, Note};
pub(crate) use case::{order, require, require_status};
pub use consult::check;
pub use judge::Report;
#[cfg(test)]
pub(crate) use judge::run;
pub(crate) use judge::{Assessment, assess, assess_each, explain};
pub(crate) use scoring::{Scoring, highest, lowest, model_of};
pub use verdict::{CheckError, Verdict};

use crate::algorithm::Algorithm;
use crate::generate::Space;
use crate::hooks::{Moves, RatioTest};
use crate::number::Rational;

/// A statement of the form "on every instance that meets these hypotheses, these inequalities hold".
///
/// ```
/// use teamcheck::{Case, Claim, Halt, Note, Outcome, Search, Space};
///
/// struct GreedyNeverLoses;
///
/// impl Claim for GreedyNeverLoses {
///     fn id(&self) -> &str {
///         "greedy-never-loses"
///     }
///
///     fn space(&self) -> Space {
///         Space::submodular()
///     }
///
///     fn test(&self, case: &Case) -> Result<(), Halt> {
///         case.require_convex_cost()?;
///         case.require_submodular()?;
///         for greedy in case.greedy()? {
///             case.at_least(&greedy.profit(), &0.into(), || Note::new("the profit").team("greedy", greedy.team()));
///         }
///         Ok(())
///     }
/// }
///
/// assert_eq!(Search::new().cases(20).run(&GreedyNeverLoses)?.outcome(), Outcome::Held);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    fn wording(&self) -> Option<&Wording> {
        None
    }

    /// The moves that suit it, beside the annealer's own. A claim that does not say gets all of them.
    #[doc(hidden)]
    fn moves(&self) -> Moves {
        Moves::against(true, true)
    }

    /// The algorithm that it is about, if it has one, for the search to aim its LP moves at.
    #[doc(hidden)]
    fn algorithm(&self) -> Option<&dyn Algorithm> {
        None
    }

    /// The hook for provably smallest witnesses. Where the claim only bounds greedy's share of the optimum: whether it certainly holds on every monotone
    /// submodular instance of n individuals and the cardinality bound k on which that share is at least `ratio`.
    #[doc(hidden)]
    fn allows_ratio(&self, _n: usize, _k: usize, _ratio: &Rational) -> Option<bool> {
        None
    }
}

/// A conjecture as its user gave it, which is what a finding stores.
#[doc(hidden)]
pub struct Wording {
    pub(crate) text: String,
    pub(crate) assumed: Vec<String>,
    pub(crate) uses_candidate: bool,
    pub(crate) candidate: Option<std::sync::Arc<AlgorithmUnderTest>>,
}

impl dyn Claim + '_ {
    pub(crate) fn ratio_test(&self) -> RatioTest<'_> {
        Box::new(|n, k, ratio| self.allows_ratio(n, k, ratio).filter(|_| !self.uses_candidate()))
    }

    pub(crate) fn uses_candidate(&self) -> bool {
        self.wording().is_some_and(|wording| wording.uses_candidate)
    }

    pub(crate) fn candidate(&self) -> Option<&AlgorithmUnderTest> {
        self.wording()?.candidate.as_deref()
    }
}
