//! Decides whether a certificate proves a question. It uses no solver and no floats.
//!
//! A certificate splits a question into cases. Each case gives Farkas multipliers: non-negative weights on named
//! inequalities, whose weighted sum is the goal. The kernel builds every inequality itself, from its name.
//!
//! ```
//! use teamcheck::kernel::{Question, check};
//! use teamcheck::{Statement, prove};
//!
//! let lemma = Statement::new("u(A + B) <= u(A) + u(B)")?;
//! let certificate = prove(&lemma)?.theorem().unwrap().certificate().clone();
//! assert!(check(Question::statement(lemma, None), certificate.clone())?.assumptions().is_empty());
//!
//! let other = Statement::new("u(A + B) <= u(A)")?;
//! assert!(check(Question::statement(other, None), certificate).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificate;
mod check;
mod class;
mod greedy;
pub(crate) mod lemma;
mod question;
mod rejection;
mod rule;
pub(crate) mod setting;
mod statement;
mod steps;
mod subtree;
#[cfg(test)]
mod tests;
mod tree;
pub(crate) mod venn;

pub use certificate::Certificate;
pub(crate) use certificate::{Case, End, Goal, Multipliers, Node, Profit, Proof, Scenario, Step, Use};
pub use check::{Assumption, Theorem, check};
pub(crate) use class::Conditions;
pub(crate) use greedy::{CostClass, GreedyCase, GreedySetting, Group};
pub use question::Question;
pub(crate) use question::{About, Chooser};
pub use rejection::Rejection;
pub(crate) use rejection::{Flaw, SettingError};
pub(crate) use rule::{Rule, Scope};
pub(crate) use setting::Setting;
pub(crate) use statement::NamedSets;
pub(crate) use steps::{among_twins, inverse, swap};
pub(crate) use subtree::{Knowledge, Subtrees};
