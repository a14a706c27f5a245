//! Someone's own implementation, put on trial through the team `candidate`.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::CheckError;
use super::program::Program;
use crate::model::{Instance, Team};

/// What a candidate did when asked about one instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Answer {
    Team(Vec<i64>),
    Declined,
    Crashed(String),
    Hung(String),
    Garbled(String),
}

/// A way to fail that has nothing to do with the inequality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Fault {
    Duplicate,
    UnknownIndividual,
    TooManyMembers,
    Crash,
    Hang,
    BadAnswer,
}

impl Fault {
    /// Whether the program has to be started again afterward, which makes each such case slow.
    pub(crate) fn ends_the_program(self) -> bool {
        self >= Self::Crash
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

impl Answer {
    /// The team, nothing if the candidate declined, or the fault in words.
    pub(super) fn team(&self, instance: &Instance) -> Result<Option<Team>, (Fault, String)> {
        let members = match self {
            Self::Team(members) => members,
            Self::Declined => return Ok(None),
            Self::Crashed(details) => return Err((Fault::Crash, format!("the candidate crashed: {details}"))),
            Self::Hung(details) => return Err((Fault::Hang, format!("the candidate hung: {details}"))),
            Self::Garbled(details) => {
                return Err((Fault::BadAnswer, format!("the candidate's answer is no team: {details}")));
            }
        };
        let fault = |fault: Fault, what: String| Err((fault, format!("the candidate's team {members:?} {what}")));
        let (mut team, n) = (Team::default(), instance.individuals());
        for &member in members {
            match usize::try_from(member).ok().filter(|&member| member < n) {
                None => {
                    return fault(
                        Fault::UnknownIndividual,
                        format!("names {member}, but n = {n}, and individuals are numbered from 0"),
                    );
                }
                Some(member) if team.contains(member) => {
                    return fault(Fault::Duplicate, format!("names {member} twice"));
                }
                Some(member) => team.insert(member),
            }
        }
        match instance.cost.of(&team) {
            Some(_) => Ok(Some(team)),
            None => fault(Fault::TooManyMembers, format!("has {} members, which the cost forbids", team.len())),
        }
    }
}

type Function = dyn Fn(&Instance) -> Option<Vec<usize>> + Send + Sync;

/// A team selector to be tested: a closure, or a program in any language.
#[derive(Clone)]
pub struct Candidate(Arc<Kind>);

enum Kind {
    Closure(Box<Function>),
    Program(Program),
}

impl Candidate {
    /// A closure that gives a team, or `None` for an instance that it does not take. A panic is a finding.
    pub fn from_fn(select: impl Fn(&Instance) -> Option<Vec<usize>> + Send + Sync + 'static) -> Self {
        Self(Kind::Closure(Box::new(select)).into())
    }

    /// A program that reads one instance a line and answers each with a JSON array or `null`.
    ///
    /// The command is split into words as a POSIX shell would split it, but no shell runs and nothing is expanded.
    /// The time limit is for one answer, and includes start-up for the first.
    pub fn program(command: &str, time_limit: Duration) -> Result<Self, CheckError> {
        Ok(Self(Kind::Program(Program::new(command, time_limit)?).into()))
    }

    pub(crate) fn command(&self) -> Option<&str> {
        match &*self.0 {
            Kind::Closure(_) => None,
            Kind::Program(program) => Some(&program.command),
        }
    }

    pub(super) fn ask(&self, instance: &Instance) -> Result<Answer, CheckError> {
        let select = match &*self.0 {
            Kind::Program(program) => return program.ask(&instance.to_json()),
            Kind::Closure(select) => select,
        };
        Ok(match catch_unwind(AssertUnwindSafe(|| select(instance))) {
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

impl fmt::Debug for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.command().unwrap_or("a closure"))
    }
}
