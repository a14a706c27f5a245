//! An instance worth keeping, with what it says about a claim.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::JudgedCase;
use crate::claims::{Claim, Report, TestCase, explain};
use crate::hooks::Fewest;
use crate::model::{Instance, TooLarge, display_by_name};

/// What a finding is about, in a form that can be stored.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Subject {
    Claim { claim: String },
    Expression { expression: String, assume: Vec<String> },
}

impl Subject {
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

/// An instance that violates a claim, or that came closest to doing so, together with its [`Report`].
///
/// ```
/// use teamcheck::{Conjecture, Search, Space, Verdict};
///
/// let space = Space::submodular().cost("cardinality")?.individuals(2..=4)?.team_size(2..=2)?;
/// let summary = Search::new().space(space).cases(2_000).run(&Conjecture::new("u(greedy) >= 0.9 * u(opt)")?)?;
/// let finding = summary.counterexample().unwrap();
/// assert_eq!((finding.report().verdict(), finding.instance().individuals()), (Verdict::Violated, 3));
/// assert!(finding.is_provably_smallest());
///
/// let folder = tempfile::tempdir()?;
/// assert!(finding.save(folder.path())?.exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) subject: Subject,
    pub(crate) test_case: TestCase,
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
    pub(crate) fn new(claim: &dyn Claim, test_case: TestCase, role: Role, seed: Option<u64>) -> Result<Self, TooLarge> {
        let program = claim.candidate().and_then(|candidate| candidate.implementation.command()).map(String::from);
        let report = explain(claim, &test_case)?;
        Ok(Self {
            subject: Subject::of(claim),
            test_case,
            report,
            role,
            seed,
            program,
            names: Vec::new(),
            fewest: None,
        })
    }

    pub(crate) fn of(claim: &dyn Claim, judged: JudgedCase, role: Role, seed: Option<u64>) -> Result<Self, TooLarge> {
        let fewest = judged.fewest.filter(|_| role == Role::Smallest);
        let fewest = fewest.and_then(|fewest| fewest.confirmed(&claim.ratio_test(), &judged.test_case.instance));
        Ok(Self { fewest, ..Self::new(claim, judged.test_case, role, seed)? })
    }

    /// Whether exact worst cases show that no non-negative monotone submodular instance with fewer individuals violates the
    /// claim, under the cardinality bounds that were searched. [`Self::save`] then also writes their certificates.
    pub fn is_provably_smallest(&self) -> bool {
        self.fewest.is_some()
    }

    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.test_case.instance
    }

    /// The verdict, both sides and the teams.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
