//! What became of a statement, or why nothing did.

use itertools::Itertools;

use super::Example;
use crate::kernel::Theorem;
use crate::language::{Lemma, Statement, SyntaxError};
use crate::model::TooLarge;
use crate::number::Rational;

/// The result of [`prove`](crate::prove): proved, refuted or undecided, with the evidence.
///
/// ```
/// use teamcheck::{Rational, Statement, prove};
///
/// let best = prove(&Statement::new("u(S) >= ? * u(O)")?.assume("u(O | S) <= u(S)")?)?;
/// assert!(best.is_proved() && best.theorem().is_some() && best.witness().is_some() && best.warnings().is_empty());
/// assert_eq!(best.constant(), Some(&Rational::new(1, 2)));
/// assert!(best.reading().contains("u(S)") && best.explain().contains("1/2") && best.latex().contains("documentclass"));
///
/// let wrong = prove(&Statement::new("u(A + B) <= u(A)")?)?;
/// assert!(wrong.is_refuted() && wrong.counterexample().is_some() && wrong.checked_up_to().is_none());
/// let folder = tempfile::tempdir()?;
/// assert!(matches!(wrong.save(folder.path())?, [None, Some(_)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decision {
    pub(crate) statement: Statement,
    pub(crate) lemma: Lemma,
    pub(crate) theorem: Option<Theorem>,
    /// With a theorem, it attains the constant. Without one, it is the counterexample.
    pub(crate) example: Option<Example>,
    pub(crate) warnings: Vec<String>,
    pub(crate) undecided: Option<Checked>,
    /// Whether the constant, if there is one, is shown to be the best.
    pub(crate) is_best: bool,
}

/// How far the search for a counterexample went.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Checked {
    pub(crate) up_to: usize,
    /// Whether only some values of the parameters were tried.
    pub(crate) is_sampled: bool,
}

/// Why a statement was neither proved nor refuted.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    /// The statement is past a stated limit.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// A name is used in two ways, or in none that is known.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The statement can be read, but is of a kind that cannot be decided.
    #[error("{0}")]
    Unsupported(String),
    /// The hypotheses allow a divisor to be 0, or a mean, a maximum or a minimum to range over nothing.
    #[error("{0}")]
    Undefined(String),
    /// No function meets these hypotheses together, though one meets any fewer of them.
    #[error("no function meets these hypotheses together: {}", .0.iter().map(|text| format!("`{text}`")).join(", "))]
    Contradictory(Vec<String>),
    /// What `?` multiplies is always 0, so the statement holds for every constant.
    #[error("there is no best constant: what `?` multiplies is always 0, and the statement holds whatever it is")]
    NoBestConstant,
    /// A name was probably meant as something else, such as `XY` for `X,Y`, and the answer might depend on that.
    #[error("{0}. If it is meant so, give it another name")]
    Ambiguous(String),
    /// The solver's answer failed its independent check. This is a fault in teamcheck.
    #[error("the solver's answer was not confirmed: {0}")]
    Unconfirmed(String),
    /// There is no Lean theorem for it: it is not proved, or is of a kind that `docs/lean.md` does not cover.
    #[error("cannot export to Lean: {0}")]
    NotExported(String),
}

impl Decision {
    /// With nothing found yet.
    pub(crate) fn new(statement: &Statement) -> Result<Self, SyntaxError> {
        let (lemma, statement) = (statement.lemma()?.clone(), statement.clone());
        Ok(Self {
            statement,
            lemma,
            theorem: None,
            example: None,
            warnings: Vec::new(),
            undecided: None,
            is_best: true,
        })
    }

    /// Whether it is proved. If not, it is refuted or, for a lemma with elements, sums or parameters, it may be
    /// undecided.
    pub fn is_proved(&self) -> bool {
        self.theorem.is_some()
    }

    /// Whether it is certainly false.
    pub fn is_refuted(&self) -> bool {
        !self.is_proved() && self.undecided.is_none()
    }

    /// Where it is undecided: no counterexample was found with up to so many elements.
    pub fn checked_up_to(&self) -> Option<usize> {
        self.undecided.map(|checked| checked.up_to)
    }

    /// The statement as it was read, in the standard spelling, with its hypotheses and its class.
    pub fn reading(&self) -> String {
        self.lemma.to_string()
    }

    /// What the kernel found to be proved, with its certificate.
    pub fn theorem(&self) -> Option<&Theorem> {
        self.theorem.as_ref()
    }

    /// The number for `?` with which it is proved. It is the best one, unless [`Self::warnings`] says otherwise.
    pub fn constant(&self) -> Option<&Rational> {
        self.theorem()?.question().constant()
    }

    /// A counterexample. A refuted statement has one, unless it is an inequality with a `?` that each function meets
    /// for some constant. For an equation with a `?`, it may be one that fails at the constant which another function
    /// needs.
    pub fn counterexample(&self) -> Option<&Example> {
        self.example.as_ref().filter(|_| !self.is_proved())
    }

    /// A function that attains the best constant, if any does.
    pub fn witness(&self) -> Option<&Example> {
        self.example.as_ref().filter(|_| self.is_proved())
    }

    /// What to know before quoting the result, such as that only the zero function meets the hypotheses.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}
