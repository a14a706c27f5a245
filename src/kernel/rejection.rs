//! Why a certificate proves nothing.

use super::Goal;
use crate::language::SyntaxError;
use crate::model::TooLarge;
use crate::number::Rational;

/// Where and why a certificate fails to prove its question.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct Rejection(#[from] pub(crate) Flaw);

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error(transparent)]
    Setting(#[from] SettingError),
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("`{0}` cannot be handled: {1}")]
    Unsupported(String, &'static str),
    #[error("it needs a constant exactly if the statement has a `?`")]
    Constant,
    #[error("the ratio is negative")]
    NegativeRatio,
    #[error("its tree and its cases are not of the kind that this question has")]
    Shape,
    #[error("the proof for {0} is missing")]
    Missing(Goal),
    #[error("it has a proof that the question does not ask for")]
    Extra,
    #[error("step {0} is no inequality that holds here")]
    NoSuchInequality(usize),
    #[error("the multiplier of step {0} is negative")]
    NegativeMultiplier(usize),
    #[error("the weighted inequalities do not add up to the goal")]
    WrongSum,
    #[error("its multipliers show no contradiction")]
    NoContradiction,
    #[error("it is about elements or unknowns that the question does not have")]
    Foreign,
    #[error("its twins overlap, or cannot be swapped")]
    Twins,
    #[error("its teams are no probability distribution on feasible ones")]
    Lottery,
    #[error("its path, renamed, is not its case")]
    NotItsCase,
    #[error("the comparison that it splits on is not one that is undecided")]
    Split,
    #[error("its outcomes do not cover every function, or its probabilities do not add up to 1")]
    Branch,
    #[error("{0} does otherwise")]
    Otherwise(&'static str),
    #[error("the tree ends before every outcome is covered, or goes on after that")]
    Tree,
    #[error("for {0}, {1}")]
    For(Goal, Box<Self>),
    #[error("in case {0}, {1}")]
    InCase(usize, Box<Self>),
    #[error("at node {0}, {1}")]
    AtNode(usize, Box<Self>),
    #[error("at entry {0} of `steps`, {1}")]
    AtStep(usize, Box<Self>),
}

impl Flaw {
    pub(super) fn unless(self, holds: bool) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(self) }
    }
}

/// Why a setting is no class of instances, does not suit an algorithm, or is past a limit.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SettingError {
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("there must be at least one individual")]
    Empty,
    #[error("k must be from 1 to n, but k = {k} and n = {n}")]
    Size { n: usize, k: usize },
    #[error("no size may be negative")]
    Sizes,
    #[error("no individual fits, so every feasible team is empty")]
    NoneFits,
    #[error("prices go only with a cardinality bound or with no constraint, and not with `against`")]
    Prices,
    #[error("a curvature or a diminishing-returns ratio must be from 0 to 1, with at most 128 bits")]
    Share,
    #[error("a diminishing-returns ratio must be above 0")]
    ZeroRatio,
    #[error("a diminishing-returns ratio replaces the submodularity of the class polymatroid, and goes with no other")]
    RatioWithClass,
    #[error("a must be above 1, so that the optimum makes a profit, but is {0}")]
    NoProfit(Rational),
    #[error("a has too many digits; the limit is 64 bits")]
    LongA,
    #[error("{0}")]
    Mismatch(&'static str),
    #[error("{0}")]
    Objection(String),
}
