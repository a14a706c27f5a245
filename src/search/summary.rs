//! What a campaign says about a claim, with its witnesses decided again.

use super::{Finding, JudgedCase, Outcome, Role, Tally};
use crate::claims::{CheckError, Claim, Verdict, explain};

/// Why a campaign stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Ending {
    /// It used its cases, or refuted the claim.
    Finished,
    OutOfTime,
    Interrupted,
}

/// The result of a campaign on one claim.
///
/// ```
/// use teamcheck::{Outcome, Search, claim};
///
/// let summary = Search::new().cases(20).run(claim("greedy-cardinality").unwrap())?;
/// assert_eq!((summary.outcome(), summary.cases()), (Outcome::Held, 20));
/// assert!(summary.decided() > 0 && summary.counterexample().is_none());
/// assert!(summary.closest().is_some() && summary.findings().len() == 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Summary {
    pub(crate) tally: Tally,
    pub(crate) ending: Ending,
    /// Each kind of violation's smallest witness and then its worst, or else the closest case.
    pub(crate) findings: Vec<Finding>,
    /// Why a campaign was inconclusive.
    pub(crate) obstacle: Option<String>,
    /// Why so few cases were decided, where time ran out on them.
    pub(crate) warning: Option<String>,
}

impl Summary {
    pub(crate) fn new(claim: &dyn Claim, tally: Tally, ending: Ending, seed: u64) -> Result<Self, CheckError> {
        const FEW_CASES: u64 = 100;
        let mut kept = Vec::new();
        for witnesses in &tally.violations {
            kept.push((&witnesses.smallest, if witnesses.is_cut_short { Role::Unshrunk } else { Role::Smallest }));
            kept.extend((witnesses.worst != witnesses.smallest).then_some((&witnesses.worst, Role::Worst)));
        }
        kept.extend(tally.closest.iter().filter(|_| tally.violated == 0).map(|closest| (closest, Role::Closest)));
        let finding = |(judged, role): (&JudgedCase, Role)| Finding::of(claim, judged.clone(), role, Some(seed));
        let findings: Vec<Finding> = kept.into_iter().map(finding).collect::<Result<_, _>>()?;
        if let Some(odd) =
            findings.iter().find(|finding| (finding.report.verdict == Verdict::Violated) != (tally.violated > 0))
        {
            return Err(CheckError::Unconfirmed(odd.instance().to_json()));
        }
        let obstacle = (tally.decided() == 0).then(|| {
            match tally.passed_over.as_ref().map(|test_case| explain(claim, test_case)) {
                Some(Ok(report)) if report.sides.is_none() => report.reason,
                Some(Ok(_)) => "no optimal team has the chosen size k".into(),
                Some(Err(limit)) => limit.to_string(),
                None => "no case was tried".into(),
            }
        });
        let warning = (ending == Ending::OutOfTime && tally.violated == 0 && tally.decided() < FEW_CASES).then(|| {
            let pace = claim.candidate().and_then(|candidate| candidate.implementation.pace());
            let cause = pace.unwrap_or("cases of this size are slow to decide".into());
            format!("time ran out with only {} decided, which is next to no evidence: {cause}", tally.decided())
        });
        Ok(Self { tally, ending, findings, obstacle, warning })
    }

    /// Held, refuted or inconclusive.
    pub fn outcome(&self) -> Outcome {
        self.tally.outcome()
    }

    /// The cases tried.
    pub fn cases(&self) -> u64 {
        self.tally.cases()
    }

    /// The cases that met the hypotheses and were decided.
    pub fn decided(&self) -> u64 {
        self.tally.decided()
    }

    /// The smallest violation. A candidate can fail in several ways, and [`Self::findings`] has them all.
    pub fn counterexample(&self) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.role.is_counterexample())
    }

    /// Where nothing was violated, the case that came closest.
    pub fn closest(&self) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.role == Role::Closest)
    }

    /// The smallest and the worst witness of each kind of violation, or else the closest case.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}
