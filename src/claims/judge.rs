//! From a claim and an instance to a verdict.

use std::cell::LazyCell;

use super::case::{Decisive, Sides};
use super::{Answer, Case, Claim, Fault, Halt, TestCase, Verdict};
use crate::model::TooLarge;
use crate::number::{MAX_BITS, Precision, Real};

/// A verdict, with the inequality that decided it.
///
/// ```
/// use teamcheck::{Conjecture, Instance, Verdict, check};
///
/// let instance = Instance::from_matrix_bytes(b"0,1,1,0\n1,1,0,0\n0,0,1,1\n", "coverage", 2)?;
/// let report = check(&Conjecture::new("u(greedy) >= u(opt)")?, &instance)?;
/// assert_eq!(report.verdict(), Verdict::Violated);
/// assert_eq!((report.lhs().unwrap().approx(), report.rhs().unwrap().approx()), (3.0, 4.0));
/// assert!(report.teams().any(|(_, members)| members == [1, 2]));
/// assert!(!report.is_statistical() && !report.reason().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) verdict: Verdict,
    pub(crate) reason: String,
    pub(crate) sides: Option<Sides>,
    pub(crate) teams: Vec<(String, Vec<usize>)>,
    pub(crate) slack: f64,
    pub(crate) fault: Option<Fault>,
    /// The number of answers, where the verdict is about a randomised candidate's mean.
    pub(crate) draws: Option<u64>,
}

impl Report {
    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Which inequality decided it, or which hypothesis fails.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The left side of the most violated inequality, or else of the closest one.
    pub fn lhs(&self) -> Option<&Real> {
        self.sides.as_ref().map(|(lhs, _, _)| lhs)
    }

    /// The right side of the same inequality.
    pub fn rhs(&self) -> Option<&Real> {
        self.sides.as_ref().map(|(_, _, rhs)| rhs)
    }

    /// The teams in that inequality, by name. An individual that appears twice stands for two independent copies.
    pub fn teams(&self) -> impl Iterator<Item = (&str, &[usize])> {
        self.teams.iter().map(|(name, members)| (&**name, &**members))
    }

    /// Whether the verdict rests on a sample of a randomised candidate's answers. A violation is then wrong with a
    /// probability below one in a million over a whole campaign, and a pass is only evidence.
    pub fn is_statistical(&self) -> bool {
        self.draws.is_some()
    }

    fn without_sides(verdict: Verdict, reason: String) -> Self {
        Self { verdict, reason, sides: None, teams: Vec::new(), slack: 1.0, fault: None, draws: None }
    }
}

/// A verdict without the words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Assessment {
    pub(crate) verdict: Verdict,
    /// The gap between the sides over the larger one: negative for a violation.
    pub(crate) slack: f64,
    pub(crate) fault: Option<Fault>,
    pub(crate) steps: u64,
    /// If so, the slack may be that of a team which only seems tied.
    pub(crate) assumes_a_tie: bool,
}

impl Assessment {
    pub(crate) fn without_sides(verdict: Verdict) -> Self {
        Self { verdict, slack: 1.0, fault: None, steps: 0, assumes_a_tie: false }
    }
}

/// Intervals settle most cases, and exact arithmetic the rest.
#[inline]
pub(crate) fn assess(claim: &dyn Claim, test_case: &TestCase) -> Result<Assessment, TooLarge> {
    let rough = attempt(claim, &Case::new(test_case, Precision::Machine, false));
    let rough = rough.ok().filter(|rough| rough.verdict != Verdict::Undecided);
    rough.map_or_else(|| attempt(claim, &Case::new(test_case, Precision::Exact, false)), Ok)
}

#[inline]
fn attempt(claim: &dyn Claim, case: &Case) -> Result<Assessment, TooLarge> {
    let Report { verdict, slack, fault, .. } = run(claim, case)?;
    Ok(Assessment { verdict, slack, fault, steps: case.evaluator.steps(), assumes_a_tie: case.evaluator.is_doubtful() })
}

/// As [`assess`] for each claim, where a case past a limit is undecided. What one claim has worked out, the next reuses.
pub(crate) fn assess_each<'a>(claims: impl Iterator<Item = &'a dyn Claim>, test_case: &TestCase) -> Vec<Assessment> {
    let shared = [Precision::Machine, Precision::Exact]
        .map(|precision| LazyCell::new(move || Case::new(test_case, precision, false)));
    let one = |claim: &dyn Claim| {
        for case in &shared {
            case.evaluator.forget_doubt();
            match attempt(claim, case) {
                Ok(assessment) if assessment.verdict != Verdict::Undecided => return assessment,
                Ok(_) => {}
                // The other claims' work may be what passed the limit.
                Err(_) => return assess(claim, test_case).unwrap_or(Assessment::without_sides(Verdict::Undecided)),
            }
        }
        Assessment::without_sides(Verdict::Undecided)
    };
    claims.map(one).collect()
}

/// The same verdict as [`assess`], worked out again in exact arithmetic wherever that is affordable.
pub(crate) fn explain(claim: &dyn Claim, test_case: &TestCase) -> Result<Report, TooLarge> {
    /// Once intervals have decided, exact sides are worth only a moment.
    const AFFORDABLE_ROOTS: usize = 3000;
    let is_decided = |report: &Report| report.verdict != Verdict::Undecided;
    let rough = run(claim, &Case::new(test_case, Precision::Machine, true)).ok().filter(is_decided);
    let exact = Case::new(test_case, Precision::Exact, true);
    if let (Some(_), Some(model)) = (&rough, &exact.evaluator.model) {
        model.exact_roots_left.set(AFFORDABLE_ROOTS);
    }
    match run(claim, &exact) {
        Ok(report) if is_decided(&report) => Ok(report),
        unsettled => rough.map_or(unsettled, Ok),
    }
}

#[inline]
pub(crate) fn run(claim: &dyn Claim, case: &Case) -> Result<Report, TooLarge> {
    let undecided = |what: &str| Report::without_sides(Verdict::Undecided, format!("{what}, at up to {MAX_BITS} bits"));
    Ok(match (claim.test(case), case.decisive.take()) {
        (Err(Halt::TooLarge(limit)), _) => return Err(limit),
        (Err(Halt::Inapplicable(_)), _) | (Ok(()), None) if case.evaluator.is_doubtful() => {
            undecided("a hypothesis fails for a team that may not be a legal choice: a tie could not be confirmed")
        }
        (Err(Halt::Inapplicable(reason)), _) => Report::without_sides(Verdict::Inapplicable, reason),
        (Err(Halt::Undecided), _) if let Some(draws) = case.answer.and_then(Answer::draws) => {
            let reason = format!("the mean of {draws} answers is no further from the bound than chance can explain");
            Report { draws: Some(draws), ..Report::without_sides(Verdict::Undecided, reason) }
        }
        (Err(halt @ Halt::Undecided), _) => undecided(&halt.to_string()),
        (Ok(()), None) => {
            Report::without_sides(Verdict::Inapplicable, "the claim states nothing about this instance".into())
        }
        (Ok(()), Some(Decisive { verdict: Verdict::Violated, fault: None, .. })) if case.evaluator.is_doubtful() => {
            undecided("the inequality fails for a team that may not be a legal choice: a tie could not be confirmed")
        }
        (Ok(()), Some(Decisive { verdict, slack, fault, sides, note, .. })) => Report {
            verdict,
            reason: note.text + case.take_proviso(),
            sides,
            teams: note.teams,
            slack,
            fault,
            draws: case.answer.and_then(Answer::draws),
        },
    })
}
