//! Someone's own implementation, put on trial through the team `candidate`.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::program::Program;
use crate::algorithm::{Algorithm, AlgorithmError, Expected, Problem, Ties, outcomes};
use crate::claims::{AlgorithmUnderTest, Answer, CheckError, Implementation};
use crate::model::{Instance, Interrupt, Team};

/// A team selector to be tested: a closure, or a program in any language.
///
/// A [`Conjecture`](crate::Conjecture) calls the selected team `candidate`.
///
/// ```
/// use std::time::Duration;
/// use teamcheck::{Candidate, Conjecture, Instance, Problem, Team, check};
///
/// let instance = Instance::from_table([0, 1, 3, 4].map(Into::into).to_vec(), 1)?;
/// let utility = |candidate: Candidate| {
///     let claim = Conjecture::new("u(candidate) >= 0").unwrap().candidate(candidate);
///     check(&claim, &instance).unwrap().lhs().unwrap().approx()
/// };
/// assert_eq!(utility(Candidate::from_fn(|_| Some(vec![0]))), 1.0);
/// assert_eq!(utility(Candidate::from_fn(|_| Some(vec![1])).draws(5)), 3.0);
/// assert_eq!(utility(Candidate::from_algorithm(|p: &Problem| Team::from_iter(p.random(0..2)))), 2.0);
/// assert_eq!(utility(Candidate::from_sampled(|_: &Problem| Team::from_iter([1]), 5)), 3.0);
/// if cfg!(unix) {
///     let script = r#"sh -c 'while read -r instance; do echo "[1]"; done'"#;
///     assert_eq!(utility(Candidate::program(script, Duration::from_secs(60))?), 3.0);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Candidate(pub(super) Arc<AlgorithmUnderTest>);

impl Candidate {
    /// A closure that gives a team, or `None` for an instance that it does not take. A panic is a finding.
    pub fn from_fn(select: impl Fn(&Instance) -> Option<Vec<usize>> + Send + Sync + 'static) -> Self {
        Self::new(Arc::new(select), 0)
    }

    /// An algorithm, under every way of breaking its ties. If it is randomised, it is judged by its exact expectation.
    pub fn from_algorithm(algorithm: impl Algorithm + 'static) -> Self {
        Self::new(Arc::new(EveryTie(algorithm)), 0)
    }

    /// An algorithm with randomness of its own: each case takes this many runs, and `u(candidate)` is their mean.
    pub fn from_sampled(algorithm: impl Algorithm + 'static, draws: u32) -> Self {
        Self::new(Arc::new(Sampled(algorithm, AtomicU64::new(0))), 0).draws(draws)
    }

    /// A program that reads one instance a line and answers each with a JSON array or `null`.
    ///
    /// The command is split into words as a POSIX shell would split it, but no shell runs and nothing is expanded.
    /// The time limit is for one answer, and includes start-up for the first.
    pub fn program(command: &str, time_limit: Duration) -> Result<Self, CheckError> {
        Ok(Self::new(Arc::new(Program::new(command, time_limit)?), 0))
    }

    /// Says that it is randomised: each case takes this many answers, and `u(candidate)` is their mean. Without
    /// this, the same happens once its answers are seen to vary.
    #[must_use]
    pub fn draws(self, draws: u32) -> Self {
        Self::new(self.0.implementation.clone(), draws.clamp(1, 1_000_000))
    }

    fn new(implementation: Arc<dyn Implementation>, draws: u32) -> Self {
        Self(Arc::new(AlgorithmUnderTest { implementation, draws: draws.into() }))
    }
}

impl<F: Fn(&Instance) -> Option<Vec<usize>> + Send + Sync> Implementation for F {
    fn ask(&self, instance: &Instance) -> Result<Answer, CheckError> {
        Ok(match catch_unwind(AssertUnwindSafe(|| self(instance))) {
            Ok(Some(members)) => {
                Answer::Team(members.into_iter().map(|member| member.try_into().unwrap_or(i64::MAX)).collect())
            }
            Ok(None) => Answer::Declined,
            Err(panic) => {
                let message =
                    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                Answer::Crashed(format!("it panicked: {}", message.unwrap_or("no message")))
            }
        })
    }
}

fn members(team: &Team) -> Vec<i64> {
    team.members().map(|member| member as i64).collect()
}

fn failed(error: AlgorithmError) -> Result<Answer, CheckError> {
    Ok(match error {
        _ if Interrupt::is_due_here() => return Err(CheckError::Interrupted),
        AlgorithmError::TooLarge(_) | AlgorithmError::Declined => Answer::Declined,
        AlgorithmError::Infeasible(team) => Answer::Team(members(&team)),
        AlgorithmError::Endless(details) => Answer::Hung(details),
        AlgorithmError::Crashed(details) => Answer::Crashed(details),
        other => Answer::Crashed(other.to_string()),
    })
}

struct EveryTie<A>(A);

impl<A: Algorithm> Implementation for EveryTie<A> {
    fn algorithm(&self) -> Option<&dyn Algorithm> {
        Some(&self.0)
    }

    fn ask(&self, instance: &Instance) -> Result<Answer, CheckError> {
        let written = |found: &Expected| {
            found.lottery.iter().map(|(team, probability)| (members(team), probability.to_string())).collect()
        };
        match outcomes(&self.0, instance, Ties::All) {
            Ok(found) if found.is_doubtful => Ok(Answer::Declined),
            Ok(found) => Ok(Answer::Outcomes(found.all.iter().map(written).collect())),
            Err(error) => failed(error),
        }
    }
}

/// With the number of runs so far, which seeds the next.
struct Sampled<A>(A, AtomicU64);

impl<A: Algorithm> Implementation for Sampled<A> {
    fn ask(&self, instance: &Instance) -> Result<Answer, CheckError> {
        let team = Problem::draw(&self.0, instance, self.1.fetch_add(1, Relaxed));
        team.map_or_else(failed, |(team, _)| Ok(Answer::Team(members(&team))))
    }
}

impl fmt::Debug for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.implementation.command().unwrap_or("a closure"))
    }
}
