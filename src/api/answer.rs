//! What a function gives back: an answer, or an error.

use std::{fmt, io};

use itertools::Itertools;
use serde_json::Value;

use crate::claims::{CheckError, Halt};
use crate::generate::SpaceError;
use crate::input::pretty;
use crate::kernel::SettingError;
use crate::language::SyntaxError;
use crate::model::{InputError, TooLarge, quote};
use crate::optimum::SolveError;
use crate::proof::algorithm::{Refusal, WorstCaseError};
use crate::proof::statement::ProveError;
use crate::report::text::harmless;
use crate::store::StoreError;

/// How a call came out. As a number, it is the command's exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Nothing is violated, or everything is as expected.
    AsExpected = 0,
    /// A violation, or an unexpected result.
    Violation = 1,
    /// Bad input, input past a limit, or a file that cannot be written.
    BadInput = 2,
    /// Undecided, out of time or interrupted, or no case met the hypotheses.
    NoAnswer = 3,
}

/// A typed result. It prints as the command's text.
///
/// ```
/// use teamcheck::Statement;
/// use teamcheck::api::{Context, Status};
///
/// let answer = Context::new().prove(&Statement::new("u(A + B) <= u(A)")?)?;
/// assert!(answer.value().is_refuted() && answer.to_json().starts_with('{'));
/// assert_eq!(answer.status(), Status::Violation);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Answer<T> {
    pub(crate) value: T,
    pub(crate) text: String,
    pub(crate) json: Value,
    pub(crate) status: Status,
}

impl<T> Answer<T> {
    /// The result.
    pub fn value(&self) -> &T {
        &self.value
    }

    /// How it came out.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The command's JSON output.
    pub fn to_json(&self) -> String {
        pretty(&self.json)
    }

    pub(crate) fn with<U>(self, value: U) -> Answer<U> {
        Answer { value, text: self.text, json: self.json, status: self.status }
    }
}

impl<T> fmt::Display for Answer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text.split('\t').map(harmless).join("\t"))
    }
}

/// Why there is no answer.
///
/// ```
/// use teamcheck::api::{Context, Status};
///
/// let error = Context::new().claims(Some("no-such-claim"), false).unwrap_err();
/// assert_eq!(error.status(), Status::BadInput);
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or an option cannot be used.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A statement or an expression cannot be read.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The options describe no space of instances.
    #[error(transparent)]
    Space(#[from] SpaceError),
    /// The work is past a stated limit.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// A file cannot be written.
    #[error(transparent)]
    Write(#[from] io::Error),
    /// A claim could not be checked.
    #[error(transparent)]
    Check(#[from] CheckError),
    /// A value could not be worked out.
    #[error(transparent)]
    Halted(#[from] Halt),
    /// No optimum was found.
    #[error(transparent)]
    Solve(#[from] SolveError),
    /// A statement was neither proved nor refuted.
    #[error(transparent)]
    Prove(#[from] ProveError),
    /// No worst case was found.
    #[error(transparent)]
    WorstCase(#[from] WorstCaseError),
    /// The search for a worst case stopped, with these bounds.
    #[error(transparent)]
    Bounded(Box<Refusal>),
    /// The error of one file or setting, which is named first.
    #[error("{0}: {1}")]
    About(String, Box<Self>),
}

impl Error {
    /// Whether the input is at fault, or the question was well put and has no answer.
    pub fn status(&self) -> Status {
        match self {
            Self::About(_, inner) => inner.status(),
            Self::Bounded(refusal) => Self::WorstCase(refusal.error().clone()).status(),
            Self::Prove(
                ProveError::TooLarge(_)
                | ProveError::Ambiguous(_)
                | ProveError::Syntax(_)
                | ProveError::Unsupported(_)
                | ProveError::NotExported(_)
                | ProveError::Undefined(_),
            )
            | Self::WorstCase(WorstCaseError::Setting(_)) => Status::BadInput,
            Self::Prove(_)
            | Self::WorstCase(_)
            | Self::Halted(Halt::Undecided)
            | Self::Solve(SolveError::NoAnswer(_)) => Status::NoAnswer,
            _ => Status::BadInput,
        }
    }

    pub(crate) fn usage(cause: impl fmt::Display) -> Self {
        InputError::new(cause).into()
    }

    pub(super) fn about(self, subject: impl ToString) -> Self {
        Self::About(subject.to_string(), self.into())
    }
}

impl From<StoreError> for Error {
    fn from(error: StoreError) -> Self {
        match error {
            StoreError::Write(error) => error.into(),
            StoreError::Input(error) => error.into(),
            StoreError::Check(error) => error.into(),
        }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        if refusal.bounds.is_some() { Self::Bounded(refusal.into()) } else { Self::WorstCase(refusal.error) }
    }
}

impl From<SettingError> for Error {
    fn from(error: SettingError) -> Self {
        Self::WorstCase(error.into())
    }
}

/// The value of an option that is given by name.
pub(super) fn named<T: Copy>(option: &str, names: &[(&str, T)], given: &Option<String>) -> Result<Option<T>, Error> {
    let find = |name: &String| {
        let unknown = || {
            Error::usage(format!(
                "{option} cannot be {}; expected {}",
                quote(name),
                names.iter().map(|(known, _)| known).join(", ")
            ))
        };
        names.iter().find(|(known, _)| known == name).map(|(_, value)| *value).ok_or_else(unknown)
    };
    given.as_ref().map(find).transpose()
}
