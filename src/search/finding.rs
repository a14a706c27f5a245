//! An instance worth keeping, with what it says about a claim.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Fewest, Sighting};
use crate::claims::{Claim, Report, Specimen, explain};
use crate::conjecture::{Candidate, Conjecture};
use crate::model::file::{display_by_name, quote};
use crate::model::{Instance, TooLarge};
use crate::paper::claim;
use crate::proof::SyntaxError;

/// What a finding is about, in a form that can be stored.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Subject {
    Claim { claim: String },
    Expression { expression: String, assume: Vec<String> },
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SubjectError {
    #[error("there is no built-in claim {}", quote(.0))]
    Unknown(String),
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
}

impl Subject {
    pub(crate) fn claim(&self, candidate: Option<&Candidate>) -> Result<Box<dyn Claim>, SubjectError> {
        Ok(match self {
            Self::Claim { claim: id } => Box::new(claim(id).ok_or_else(|| SubjectError::Unknown(id.clone()))?.clone()),
            Self::Expression { expression, assume } => Box::new(Conjecture::read(expression, assume, candidate)?),
        })
    }

    pub(crate) fn of(claim: &dyn Claim) -> Self {
        match claim.wording() {
            Some(wording) => Self::Expression { expression: wording.text.clone(), assume: wording.assumed.clone() },
            None => Self::Claim { claim: claim.id().into() },
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Claim { claim } => f.write_str(claim),
            Self::Expression { expression, assume } if assume.is_empty() => f.write_str(expression),
            Self::Expression { expression, assume } => write!(f, "{expression}, where {}", assume.join(" and ")),
        }
    }
}

/// Why an instance was kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    /// A violation as it was first seen, or as it stood when shrinking was cut short.
    Unshrunk,
    Smallest,
    Worst,
    Closest,
    /// It attains a ratio that is reported elsewhere.
    Witness,
}

display_by_name!(Role);

impl Role {
    /// Whether it is the violation that a report leads with.
    pub(crate) fn is_counterexample(self) -> bool {
        matches!(self, Self::Smallest | Self::Unshrunk)
    }
}

/// An instance that violates a claim, or that came closest to doing so.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) subject: Subject,
    pub(crate) specimen: Specimen,
    pub(crate) report: Report,
    pub(crate) role: Role,
    pub(crate) seed: Option<u64>,
    /// The command of the candidate that answered. It is kept for people to read, and is never run from a file.
    pub(crate) program: Option<String>,
    /// What the individuals are called, where they came from a file of scores.
    pub(crate) names: Vec<String>,
    /// Where no witness has fewer individuals.
    pub(crate) fewest: Option<Fewest>,
}

impl Finding {
    pub(crate) fn new(claim: &dyn Claim, specimen: Specimen, role: Role, seed: Option<u64>) -> Result<Self, TooLarge> {
        let program = claim.candidate().and_then(|candidate| candidate.respondent.command()).map(String::from);
        let report = explain(claim, &specimen)?;
        Ok(Self { subject: Subject::of(claim), specimen, report, role, seed, program, names: Vec::new(), fewest: None })
    }

    pub(crate) fn of(claim: &dyn Claim, sighting: Sighting, role: Role, seed: Option<u64>) -> Result<Self, TooLarge> {
        let fewest = sighting.fewest.filter(|_| role == Role::Smallest);
        Ok(Self { fewest, ..Self::new(claim, sighting.specimen, role, seed)? })
    }

    /// Whether exact worst cases show that no non-negative monotone submodular instance with fewer individuals violates the
    /// claim, under the cardinality bounds that were searched. [`Self::save`] then also writes their certificates.
    pub fn is_provably_smallest(&self) -> bool {
        self.fewest.is_some()
    }

    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.specimen.instance
    }

    /// The verdict, both sides and the teams.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
