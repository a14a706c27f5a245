//! A statement as its user gave it.

use std::sync::OnceLock;

use super::facts::{self, Written};
use super::lexer::plain;
use super::pitfalls::refuse_an_equation_number;
use super::resolve::resolve;
use super::{FunctionClass, Lemma, SyntaxError};
use crate::number::Rational;

const MAX_LENGTH: usize = 10_000;

/// A lemma: an inequality or equation about a set function u, with hypotheses, claimed for every finite ground set. It
/// may have sets, elements, sums and parameters. `A + B` is the union, `u(A | B)` is the marginal gain u(A ∪ B) - u(B),
/// and `?` asks for the best constant.
///
/// ```
/// use teamcheck::{Rational, Statement, prove};
///
/// let lemma = Statement::new("u(S) >= ? * u(O)")?.assume("u(O | S) <= u(S)")?;
/// assert_eq!(prove(&lemma)?.constant(), Some(&Rational::new(1, 2)));
///
/// let gains = Statement::new(r"f(T) \le f(S) + \sum_{e \in T \setminus S} f_S(e)")?;
/// assert!(prove(&gains)?.is_proved());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Statement {
    pub(crate) text: String,
    pub(crate) assumed: Vec<String>,
    pub(crate) class: FunctionClass,
    claim: Box<Written>,
    hypotheses: Vec<Written>,
    lemma: Box<OnceLock<Result<Lemma, SyntaxError>>>,
}

/// What is asked of a new line, and not of a stored one.
fn as_typed(text: &str) -> Result<(), SyntaxError> {
    SyntaxError::unless_within(text, MAX_LENGTH).and_then(|()| refuse_an_equation_number(text))
}

impl Statement {
    /// Reads the statement. `docs/prove.md` has the language. What its names stand for is settled when it is proved.
    pub fn new(text: &str) -> Result<Self, SyntaxError> {
        as_typed(text).and_then(|()| Self::read(text, &[], FunctionClass::default()))
    }

    /// Adds a hypothesis.
    pub fn assume(self, text: &str) -> Result<Self, SyntaxError> {
        as_typed(text).and_then(|()| self.given(text))
    }

    fn given(mut self, text: &str) -> Result<Self, SyntaxError> {
        self.hypotheses.extend(facts::hypotheses(text)?);
        self.assumed.push(plain(text).trim().into());
        Ok(Self { lemma: Box::default(), ..self })
    }

    /// Sets the class of functions. The default is the polymatroids: monotone and submodular, with u(∅) = 0.
    ///
    /// ```
    /// use teamcheck::{FunctionClass, Statement, prove};
    ///
    /// let monotonicity = Statement::new("u(A + B) >= u(A)")?;
    /// assert!(prove(&monotonicity)?.is_proved());
    /// assert!(prove(&monotonicity.class(FunctionClass::Submodular))?.is_refuted());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn class(self, class: FunctionClass) -> Self {
        Self { class, lemma: Box::default(), ..self }
    }

    /// Lines in the standard spelling may be longer than those that were typed.
    pub(crate) fn read(text: &str, assumed: &[String], class: FunctionClass) -> Result<Self, SyntaxError> {
        assumed
            .iter()
            .map(String::as_str)
            .chain([text])
            .try_for_each(|line| SyntaxError::unless_within(line, 8 * MAX_LENGTH))?;
        let (claim, text) = (facts::claim(text)?.into(), plain(text).trim().into());
        let bare = Self { text, assumed: Vec::new(), class, claim, hypotheses: Vec::new(), lemma: Box::default() };
        assumed.iter().try_fold(bare, |statement, text| statement.given(text))
    }

    /// A lemma's standard spelling, read again.
    pub(crate) fn of(lemma: &Lemma) -> Result<Self, SyntaxError> {
        Self::read(&lemma.claim.to_string(), &lemma.assumed(), lemma.class)
    }

    /// On one line in the standard spelling, with its hypotheses and its class.
    pub(crate) fn in_full(&self, constant: Option<&Rational>) -> String {
        self.lemma().map_or_else(
            |_| format!("{:?}, where {:?}", self.text, self.assumed),
            |lemma| lemma.at(constant).to_string(),
        )
    }

    pub(crate) fn lemma(&self) -> Result<&Lemma, SyntaxError> {
        self.lemma.get_or_init(|| resolve(&self.claim, &self.hypotheses, self.class)).as_ref().map_err(Clone::clone)
    }
}

impl Lemma {
    /// With this number for `?`, as its standard spelling reads. Proofs are of this, so they are of what is printed.
    pub(crate) fn as_printed(&self, constant: Option<&Rational>) -> Result<Self, SyntaxError> {
        Statement::of(&self.at(constant))?.lemma().cloned()
    }
}
