//! What a certificate is meant to prove, and the sentence that says so.

use std::fmt;

use super::{GreedySetting, Setting};
use crate::algorithm::{Entry, Tuned};
use crate::language::Statement;
use crate::number::Rational;

/// A claim about every instance of a class. It prints as one line, and two that differ in meaning print differently.
///
/// ```
/// use teamcheck::{Rational, Setting, Statement, kernel::Question};
///
/// let (setting, half) = (Setting::cardinality(3, 2), Rational::new(1, 2));
/// assert_eq!(Question::ratio("greedy", setting.clone(), half.clone()).unwrap().setting(), Some(&setting));
/// assert_eq!(Question::statement(Statement::new("u(A + B) >= ? * u(A)")?, Some(half.clone())).constant(), Some(&half));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Question(pub(crate) About);

#[derive(Clone, Debug)]
pub(crate) enum About {
    /// With the number that stands for its `?`.
    Statement(Statement, Option<Rational>),
    /// Greedy's profit is at least this share of the optimum's, under every tie-break.
    Greedy(GreedySetting, Rational),
    /// E[u(S) - c(S)] ≥ ratio · u(T) - c(T) for the algorithm's set S and every rival T, under every tie-break.
    Algorithm(Chooser, Setting, Rational),
}

/// What makes the choices of a decision tree.
#[derive(Clone, Debug)]
pub(crate) enum Chooser {
    /// The kernel runs its code down every path.
    BuiltIn(Tuned),
    /// The tree itself. The name is only a label.
    Tree(String),
}

impl Chooser {
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::BuiltIn(tuned) => tuned.entry.name,
            Self::Tree(name) => name,
        }
    }

    pub(crate) fn built_in(&self) -> Option<&Tuned> {
        if let Self::BuiltIn(tuned) = self { Some(tuned) } else { None }
    }
}

impl Question {
    /// That the statement holds, with this number for its `?` if it has one.
    pub fn statement(statement: Statement, constant: Option<Rational>) -> Self {
        Self(About::Statement(statement, constant))
    }

    /// That the algorithm with this name in `teamcheck algorithms`, if there is one, has at least this ratio.
    pub fn ratio(algorithm: &str, setting: Setting, ratio: Rational) -> Option<Self> {
        Some(Self(About::Algorithm(Chooser::BuiltIn(Entry::named(algorithm)?.by_default()), setting, ratio)))
    }

    /// For a question about an algorithm's decision tree, the instances that it ranges over.
    pub fn setting(&self) -> Option<&Setting> {
        if let About::Algorithm(_, setting, _) = &self.0 { Some(setting) } else { None }
    }

    /// The ratio, or the number for a statement's `?`.
    pub fn constant(&self) -> Option<&Rational> {
        match &self.0 {
            About::Statement(_, constant) => constant.as_ref(),
            About::Greedy(_, ratio) | About::Algorithm(.., ratio) => Some(ratio),
        }
    }
}

impl fmt::Display for Chooser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(tuned) => tuned.fmt(f),
            Self::Tree(name) => write!(f, "the stored decision tree {name:?}"),
        }
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            About::Statement(statement, constant) => f.write_str(&statement.in_full(constant.as_ref())),
            About::Greedy(setting, ratio) => write!(f, "greedy has a ratio of at least {ratio} for {setting}"),
            About::Algorithm(chooser, setting, ratio) => {
                write!(f, "{chooser} has a ratio of at least {ratio} for {setting}")
            }
        }
    }
}
