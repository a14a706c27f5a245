//! Why a search for a worst case can fail.

use crate::algorithm::AlgorithmError;
use crate::kernel::SettingError;
use crate::model::Instance;
use crate::number::Rational;

const UNFINISHED: &str = "not finished, so the worst case is not known";

/// Why there is no worst case to report.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WorstCaseError {
    /// The setting is no class of instances, does not suit the algorithm, or is past a stated limit.
    #[error("{0}")]
    Setting(String),
    /// The algorithm is at fault.
    #[error(transparent)]
    Algorithm(#[from] AlgorithmError),
    /// With prices, the algorithm can lose any amount beside a rival.
    #[error("no ratio holds: the algorithm's profit can be any amount below a rival's")]
    NoRatio,
    /// The search was stopped.
    #[error("{UNFINISHED}{}", lowest.as_ref().map(|ratio| format!("; the lowest ratio found so far is {ratio}, and the worst case may be lower")).unwrap_or_default())]
    Unfinished {
        /// The lowest ratio found. [`Progress`](super::Progress) has a lower bound too.
        lowest: Option<Rational>,
    },
    /// On an instance of the setting, the algorithm does otherwise than it did on unknown values.
    #[error("{cause}. The instance is {}", instance.to_json().split_whitespace().collect::<String>())]
    #[non_exhaustive]
    Disagreement {
        /// What it did, and what was expected.
        cause: String,
        /// Where.
        instance: Box<Instance>,
    },
    /// The result failed its independent check.
    #[error("the result was not confirmed: {0}")]
    Unconfirmed(String),
}

impl From<SettingError> for WorstCaseError {
    fn from(error: SettingError) -> Self {
        Self::Setting(error.to_string())
    }
}

/// A [`WorstCaseError`] with its evidence: an instance on which the algorithm fails, or the bounds of a search that
/// stopped.
///
/// ```
/// use teamcheck::{AlgorithmError, Problem, Setting, Team, WorstCaseError, WorstCaseSearch};
///
/// let everyone = |p: &Problem| Team::from_iter(0..p.n());
/// let refusal = WorstCaseSearch::new(&Setting::cardinality(2, 1)).run_or_refuse(everyone).unwrap_err();
/// assert!(matches!(refusal.error(), WorstCaseError::Algorithm(AlgorithmError::Infeasible(_))));
/// assert_eq!(refusal.instance().unwrap().individuals(), 2);
/// ```
#[derive(Debug, Clone, thiserror::Error)]
pub struct Refusal {
    pub(crate) error: WorstCaseError,
    pub(crate) bounds: Option<String>,
    pub(super) instance: Option<Box<Instance>>,
}

impl Refusal {
    /// The cause.
    pub fn error(&self) -> &WorstCaseError {
        &self.error
    }

    /// An instance on which the algorithm fails, under some tie-break.
    pub fn instance(&self) -> Option<&Instance> {
        self.instance.as_deref()
    }
}

impl From<WorstCaseError> for Refusal {
    fn from(error: WorstCaseError) -> Self {
        let instance =
            if let WorstCaseError::Disagreement { instance, .. } = &error { Some(instance.clone()) } else { None };
        Self { error, bounds: None, instance }
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (&self.error, &self.bounds) {
            (WorstCaseError::Unfinished { .. }, Some(bounds)) => {
                write!(f, "{UNFINISHED}; by exact LPs, with no certificate, {bounds}")
            }
            (error, Some(bounds)) => write!(f, "{error}; by exact LPs, with no certificate, {bounds}"),
            (error, None) => error.fmt(f),
        }
    }
}

pub(super) fn disagreement(instance: Instance, deed: &str) -> WorstCaseError {
    let cause = format!(
        "on plain numbers the algorithm {deed}. A worst case needs code that keeps no state, draws only with `p.random`, \
         and learns of values only by adding, scaling and comparing them"
    );
    WorstCaseError::Disagreement { cause, instance: instance.into() }
}
