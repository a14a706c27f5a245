//! Asks a candidate about an instance: once, and again for as long as randomness could explain a violation.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::{AlgorithmUnderTest, Answer, Assessment, CheckError, Claim, Report, TestCase, Verdict, assess, explain};
use crate::model::{Instance, Interrupt};

/// Of a candidate that was only seen to vary: the answers for each case of a search, and for a single check.
const SEARCH_DRAWS: u32 = 8;
const CHECK_DRAWS: u32 = 2048;
/// A mean that is still too close to call after this many answers, or this long, is undecided.
const MOST_DRAWS: u32 = 1 << 14;
const TIME_FOR_DRAWS: Duration = Duration::from_secs(60);
/// A candidate that repeats its answer this often, or for this long, is taken to mean it.
const REPEATS: usize = 200;
const FEWEST_REPEATS: usize = 20;
const TIME_FOR_REPEATS: Duration = Duration::from_secs(3);

/// Decides one claim on one instance.
///
/// ```
/// use teamcheck::{Instance, Verdict, check, claim};
///
/// let instance = Instance::from_matrix_bytes(b"0,1,1,0\n1,1,0,0\n0,0,1,1\n", "coverage", 2)?;
/// assert_eq!(check(claim("greedy-cardinality").unwrap(), &instance)?.verdict(), Verdict::Holds);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(claim: &dyn Claim, instance: &Instance) -> Result<Report, CheckError> {
    Ok(explain(claim, &TestCase::new(claim, instance.clone())?)?)
}

impl dyn Claim + '_ {
    pub(crate) fn is_seen_to_vary(&self) -> bool {
        self.candidate().is_some_and(|candidate| candidate.draws.load(Relaxed) > 0)
    }

    fn under_test(&self) -> Result<&AlgorithmUnderTest, CheckError> {
        let cause = "the expression uses `candidate`, so name a program with --candidate";
        self.candidate().ok_or_else(|| CheckError::Candidate(cause.into()))
    }
}

#[inline]
fn assessment(claim: &dyn Claim, test_case: &TestCase) -> Assessment {
    assess(claim, test_case).unwrap_or(Assessment::without_sides(Verdict::Undecided))
}

fn in_order(mut members: Vec<i64>) -> Vec<i64> {
    members.sort_unstable();
    members
}

/// Takes `first` answers, and twice as many for as long as their mean is too close to call. The mean is of the answers
/// that are teams.
fn draw(claim: &dyn Claim, mut test_case: TestCase, first: u32) -> Result<(TestCase, Assessment), CheckError> {
    let (under_test, start) = (claim.under_test()?, Instant::now());
    let is_too_slow = |taken: u32| taken >= under_test.draws.load(Relaxed) && start.elapsed() > TIME_FOR_DRAWS;
    let (mut times, mut taken, mut wanted) = (BTreeMap::new(), 0, first);
    loop {
        while taken < wanted && !is_too_slow(taken) {
            taken += 1;
            match under_test.implementation.ask(&test_case.instance)? {
                _ if Interrupt::is_due_here() => return Err(CheckError::Interrupted),
                answer if answer.teams(&test_case.instance).is_err() => return Ok(judged(claim, test_case, answer)),
                Answer::Team(members) => *times.entry(in_order(members)).or_insert(0) += 1,
                Answer::Declined => {}
                other => return Ok(judged(claim, test_case, other)),
            }
        }
        let answer =
            if times.is_empty() { Answer::Declined } else { Answer::Draws(times.clone().into_iter().collect()) };
        let assessment;
        (test_case, assessment) = judged(claim, test_case, answer);
        if assessment.verdict != Verdict::Undecided || wanted >= MOST_DRAWS || is_too_slow(taken) {
            return Ok((test_case, assessment));
        }
        wanted *= 2;
    }
}

fn judged(claim: &dyn Claim, test_case: TestCase, answer: Answer) -> (TestCase, Assessment) {
    let test_case = TestCase { answer: Some(answer), ..test_case };
    let assessment = assessment(claim, &test_case);
    (test_case, assessment)
}

impl TestCase {
    /// One case of a search.
    #[inline]
    pub(crate) fn assessed(self, claim: &dyn Claim) -> Result<(Self, Assessment), CheckError> {
        if !claim.uses_candidate() {
            let assessment = assessment(claim, &self);
            return Ok((self, assessment));
        }
        let under_test = claim.under_test()?;
        match under_test.draws.load(Relaxed) {
            0 => under_test.implementation.ask(&self.instance).map(|answer| judged(claim, self, answer)),
            draws => draw(claim, self, draws),
        }
    }

    /// A case that is reported whatever its verdict.
    pub(crate) fn new(claim: &dyn Claim, instance: Instance) -> Result<Self, CheckError> {
        if !claim.uses_candidate() {
            return Ok(instance.into());
        }
        let under_test = claim.under_test()?;
        let answer = Some(under_test.implementation.ask(&instance)?);
        let once = Self { answer, stands_alone: true, ..instance.into() };
        match once.is_one_of_many(claim)? || (claim.is_seen_to_vary() && once.answer == Some(Answer::Declined)) {
            true => Ok(draw(claim, once, under_test.draws.load(Relaxed).max(CHECK_DRAWS))?.0),
            false => Ok(once),
        }
    }

    /// Uses a stored answer, unless the claim has a candidate to ask.
    pub(crate) fn recalled(claim: &dyn Claim, instance: Instance, answer: Option<Answer>) -> Result<Self, CheckError> {
        let needs_it = claim.uses_candidate() && claim.candidate().is_none();
        if needs_it && answer.is_some() { Ok(Self::answered(instance, answer)) } else { Self::new(claim, instance) }
    }

    /// Whether its answer is a single legal team from a candidate whose answers vary. The candidate is asked again
    /// to find out, and is judged by its mean from then on.
    pub(crate) fn is_one_of_many(&self, claim: &dyn Claim) -> Result<bool, CheckError> {
        let (Some(under_test), Some(answer @ Answer::Team(members))) = (claim.candidate(), &self.answer) else {
            return Ok(false);
        };
        if answer.teams(&self.instance).is_err() {
            return Ok(false);
        }
        let (start, members) = (Instant::now(), in_order(members.clone()));
        for repeat in 0..REPEATS {
            if claim.is_seen_to_vary() || (repeat >= FEWEST_REPEATS && start.elapsed() > TIME_FOR_REPEATS) {
                break;
            }
            if !matches!(under_test.implementation.ask(&self.instance)?, Answer::Team(again) if in_order(again.clone()) == members)
            {
                under_test.draws.fetch_max(SEARCH_DRAWS, Relaxed);
            }
        }
        Ok(claim.is_seen_to_vary())
    }
}
