//! Any stored file that a prover left, decided again: a certificate, a counterexample or a witness.

use std::fmt;

use super::certificate::read_certificate;
use super::{Unconfirmed, statement, worst_case};
use crate::input::{Node, read_instance};
use crate::kernel::{About, Chooser, Setting, Theorem, check};
use crate::language::Lemma;
use crate::model::InputError;
use crate::number::Rational;
use crate::proof::algorithm::Witness;
use crate::proof::statement::Example;

pub(crate) enum Evidence {
    Theorem(Theorem),
    Witness(Chooser, Setting, Witness),
    Example(Box<Lemma>, Option<Rational>, Example),
}

impl Evidence {
    /// `None` for any other file.
    pub(crate) fn read(root: &Node) -> Result<Option<Result<Self, Unconfirmed>>, InputError> {
        let file = root.fields()?;
        Ok(match file.optional("finding") {
            Some(finding) if finding.has("statement") => Some(
                statement::read_example(root)?
                    .map(|(_, lemma, constant, example)| Self::Example(lemma.into(), constant, example)),
            ),
            Some(finding) if finding.has("algorithm") => Some(
                worst_case::read_witness(finding, read_instance(root)?)?
                    .map(|(chooser, setting, witness)| Self::Witness(chooser, setting, witness)),
            ),
            _ if file.optional("certificate").is_none() => None,
            _ => {
                let (question, certificate) = read_certificate(root)?;
                Some(check(question, certificate).map(Self::Theorem).map_err(Unconfirmed::from))
            }
        })
    }
}

/// What it establishes, to follow the file's name.
impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Theorem(theorem) if let About::Statement(..) = theorem.question().0 => write!(f, "proves {theorem}"),
            Self::Theorem(theorem) => write!(f, "certifies that {theorem}"),
            Self::Witness(Chooser::BuiltIn(tuned), setting, witness) => {
                write!(f, "has the ratio {} for {tuned}, {setting}", witness.ratio)
            }
            Self::Witness(Chooser::Tree(name), setting, Witness { ratio, .. }) => {
                write!(f, "has the ratio {ratio} for the stored teams of {name:?}, which was not run again, {setting}")
            }
            Self::Example(lemma, None, _) => write!(f, "refutes {lemma}"),
            Self::Example(lemma, constant, _) => {
                write!(f, "attains equality in {}", lemma.at(constant.as_ref()))
            }
        }
    }
}
