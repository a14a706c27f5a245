//! What a candidate says about an instance, and the ways in which that can be no team.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::CheckError;
use crate::algorithm::{Algorithm, Lottery};
use crate::generate::Tape;
use crate::model::{Constraint, Instance, Team, display_by_name};
use crate::number::Rational;

/// Whatever picks the team `candidate`.
pub(crate) trait Implementation: Send + Sync {
    fn ask(&self, instance: &Instance) -> Result<Answer, CheckError>;

    /// The code itself, where it can also run on unknown values.
    fn algorithm(&self) -> Option<&dyn Algorithm> {
        None
    }

    fn command(&self) -> Option<&str> {
        None
    }

    /// For one answer of a program.
    fn time_limit(&self) -> Option<std::time::Duration> {
        None
    }

    /// How long its answers have taken, in words.
    fn pace(&self) -> Option<String> {
        None
    }
}

/// What a candidate did when asked about one instance.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Answer {
    Team(Vec<i64>),
    /// The teams of a randomised candidate, each with the number of times that it was given.
    Draws(Vec<(Vec<i64>, u32)>),
    /// For each way of breaking an algorithm's ties, its teams with their exact probabilities.
    Outcomes(Vec<Probabilities>),
    Declined,
    Crashed(String),
    Hung(String),
    Garbled(String),
}

pub(crate) type Probabilities = Vec<(Vec<i64>, String)>;

/// An implementation, and what is known of its randomness.
pub(crate) struct AlgorithmUnderTest {
    pub(crate) implementation: Arc<dyn Implementation>,
    /// The answers to take for each case. It is 0 until they are said or seen to vary.
    pub(crate) draws: AtomicU32,
}

/// A way to fail that has nothing to do with the inequality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Fault {
    Duplicate,
    UnknownIndividual,
    TooManyMembers,
    OverBudget,
    OverLimit,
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

display_by_name!(Fault);

impl Answer {
    /// How many answers it stands for, if they vary.
    pub(crate) fn draws(&self) -> Option<u64> {
        let Self::Draws(draws) = self else { return None };
        Some(draws.iter().map(|(_, times)| u64::from(*times)).sum())
    }

    /// Each team with its number of times, none if the candidate declined, or the fault in words.
    pub(crate) fn teams(&self, instance: &Instance) -> Result<Vec<(Team, u32)>, (Fault, String)> {
        Err(match self {
            Self::Team(members) => return Ok(vec![(team(members, instance)?, 1)]),
            Self::Draws(draws) => {
                let given = draws.iter().filter(|(_, times)| *times > 0);
                return given.map(|(members, times)| Ok((team(members, instance)?, *times))).collect();
            }
            Self::Outcomes(all) => {
                return Ok(read_lotteries(all, instance)?.into_iter().flatten().map(|(team, _)| (team, 1)).collect());
            }
            Self::Declined => return Ok(Vec::new()),
            Self::Crashed(details) => (Fault::Crash, format!("the candidate crashed: {details}")),
            Self::Hung(details) => (Fault::Hang, format!("the candidate hung: {details}")),
            Self::Garbled(details) => (Fault::BadAnswer, format!("the candidate's answer is no team: {details}")),
        })
    }
}

pub(crate) fn read_lotteries(all: &[Probabilities], instance: &Instance) -> Result<Vec<Lottery>, (Fault, String)> {
    let garbled = || (Fault::BadAnswer, "the candidate's probabilities do not add up to 1".to_string());
    let entry = |(members, probability): &(Vec<i64>, String)| {
        Ok((
            team(members, instance)?,
            Rational::from_fraction(probability)
                .or(probability.parse().ok())
                .filter(Rational::is_positive)
                .ok_or_else(garbled)?,
        ))
    };
    let lottery = |probabilities: &Probabilities| {
        let lottery: Lottery = probabilities.iter().map(entry).collect::<Result<_, _>>()?;
        (lottery.iter().map(|(_, probability)| probability).sum::<Rational>() == Rational::ONE)
            .then_some(lottery)
            .ok_or_else(garbled)
    };
    all.iter().map(lottery).collect()
}

fn team(members: &[i64], instance: &Instance) -> Result<Team, (Fault, String)> {
    let fault = |fault: Fault, what: String| Err((fault, format!("the candidate's team {members:?} {what}")));
    let (mut team, n) = (Team::default(), instance.individuals());
    for &member in members {
        match usize::try_from(member).ok().filter(|&member| member < n) {
            None => {
                let what = format!("names {member}, but n = {n}, and individuals are numbered from 0");
                return fault(Fault::UnknownIndividual, what);
            }
            Some(member) if team.contains(member) => return fault(Fault::Duplicate, format!("names {member} twice")),
            Some(member) => team.insert(member),
        }
    }
    match instance.cost_of(&team) {
        Some(_) => Ok(team),
        None if let Constraint::Knapsack { sizes, budget } = &instance.constraint => {
            let total: Rational = team.members().map(|i| &sizes[i]).sum();
            fault(Fault::OverBudget, format!("has the total size {total}, and the budget is {budget}"))
        }
        None if matches!(instance.constraint, Constraint::Partition { .. }) => {
            fault(Fault::OverLimit, "has more of a group than its limit".into())
        }
        None if matches!(instance.constraint, Constraint::Listed(_)) => {
            fault(Fault::OverLimit, "is not feasible".into())
        }
        None => fault(Fault::TooManyMembers, format!("has {} members, which the cost forbids", team.len())),
    }
}

/// An instance, with what the candidate said to it. A program may answer differently next time.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct TestCase {
    #[serde(serialize_with = "write_text", deserialize_with = "read_text")]
    pub(crate) instance: Instance,
    pub(crate) answer: Option<Answer>,
    /// It is no case of a search, so a mean must clear its bound by more than chance to hold.
    #[serde(skip)]
    pub(crate) stands_alone: bool,
    /// Of a user's family: the draws that made the instance.
    #[serde(skip)]
    pub(crate) draws: Tape,
}

fn write_text<S: Serializer>(instance: &Instance, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&instance.to_json())
}

fn read_text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Instance, D::Error> {
    Instance::from_json(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
}

impl TestCase {
    pub(crate) fn answered(instance: Instance, answer: Option<Answer>) -> Self {
        Self { instance, answer, stands_alone: false, draws: Tape::default() }
    }
}

impl From<Instance> for TestCase {
    fn from(instance: Instance) -> Self {
        Self::answered(instance, None)
    }
}

impl From<(Instance, Tape)> for TestCase {
    fn from((instance, draws): (Instance, Tape)) -> Self {
        Self { draws, ..instance.into() }
    }
}
