//! The one way to make a [`Theorem`].

use std::fmt;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::lemma::leaves;
use super::{
    About, Case, Certificate, Chooser, Flaw, Goal, GreedyCase, NamedSets, Proof, Question, Rejection, Scope, steps,
    tree,
};
use crate::language::Linear;

/// A question that [`check`] has found to be true, given its assumptions. It prints as one line that states both.
#[derive(Clone, Debug)]
pub struct Theorem {
    question: Question,
    certificate: Certificate,
}

/// What a theorem takes on trust.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assumption {
    /// That every instance gives a point of greedy's reduced LP. `docs/worst-case.md` argues it in prose.
    GreedyReduction,
    /// That the decision tree is what some algorithm does. No code was compared with it.
    StoredTree,
}

/// Decides whether the certificate proves the question.
///
/// ```
/// use teamcheck::kernel::{Question, check};
/// use teamcheck::{Rational, Setting, WorstCaseSearch};
///
/// let setting = Setting::cardinality(3, 2);
/// let certificate = WorstCaseSearch::new(&setting).run_named("greedy")?.theorem().certificate().clone();
/// let at_least = |ratio| Question::ratio("greedy", setting.clone(), ratio).unwrap();
/// assert!(check(at_least(Rational::new(3, 4)), certificate.clone()).is_ok());
/// assert!(check(at_least(Rational::new(4, 5)), certificate).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(question: Question, certificate: Certificate) -> Result<Theorem, Rejection> {
    Flaw::Shape.unless(certificate.steps.is_empty() || question.setting().is_some())?;
    match &question.0 {
        About::Statement(statement, constant) => {
            let lemma = statement.lemma().map_err(Flaw::from)?;
            Flaw::Constant.unless(constant.is_some() == lemma.asks_for_a_constant())?;
            if let Some(linear) = Linear::of(lemma) {
                let (scope, goals) = (NamedSets::new(&linear).map_err(Flaw::from)?, linear.goals(constant.as_ref()));
                let goals = goals.into_iter().map(|(direction, goal)| (Goal::Direction(direction), goal)).collect();
                each_goal(&certificate, goals, |goal, proof| scope.proves(&goal, &proof.multipliers).map(drop))?;
            } else {
                Flaw::Shape.unless(
                    certificate.cases.is_empty() && certificate.lemma_nodes().count() == certificate.tree.len(),
                )?;
                leaves(&lemma.as_printed(constant.as_ref()).map_err(Flaw::from)?, certificate.lemma_nodes())?;
            }
        }
        About::Greedy(setting, ratio) => {
            setting.validate().map_err(Flaw::from)?;
            let cases = setting.scenarios().into_iter().map(|one| (Goal::Scenario(one), GreedyCase::new(setting, one)));
            each_goal(&certificate, cases.collect(), |case, proof| {
                case.proves(&case.goal(ratio), &proof.multipliers).map(drop)
            })?;
        }
        About::Algorithm(chooser, setting, ratio) => {
            tree::check(chooser.built_in(), setting, &certificate.tree)?;
            steps::check(setting, ratio, &certificate)?;
        }
    }
    Ok(Theorem { question, certificate })
}

/// For a question that falls into these goals by itself, with no tree.
fn each_goal<T>(
    certificate: &Certificate,
    goals: Vec<(Goal, T)>,
    check: impl Fn(T, &Proof) -> Result<(), Flaw>,
) -> Result<(), Flaw> {
    let ([], [Case { conditions, profit, twins, proofs }]) = (&certificate.tree[..], &certificate.cases[..]) else {
        return Err(Flaw::Shape);
    };
    Flaw::Shape.unless(conditions.is_empty() && *profit == Default::default() && twins.is_empty())?;
    let (by_goal, count) = (proofs.iter().map(|proof| (proof.goal, proof)).collect::<FxHashMap<_, _>>(), goals.len());
    for (goal, content) in goals {
        check(content, by_goal.get(&goal).ok_or(Flaw::Missing(goal))?).map_err(|flaw| Flaw::For(goal, flaw.into()))?;
    }
    Flaw::Extra.unless(proofs.len() == count)
}

impl Theorem {
    /// What is proved.
    pub fn question(&self) -> &Question {
        &self.question
    }

    /// The proof.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// What the check took on trust. With none, the proof is complete.
    pub fn assumptions(&self) -> &[Assumption] {
        match self.question.0 {
            About::Statement(..) | About::Algorithm(Chooser::BuiltIn(_), ..) => &[],
            About::Greedy(..) => &[Assumption::GreedyReduction],
            About::Algorithm(Chooser::Tree(_), ..) => &[Assumption::StoredTree],
        }
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::GreedyReduction => "the reduction to a smaller LP, which docs/worst-case.md argues in prose",
            Self::StoredTree => "that the tree is what the algorithm's code does",
        })
    }
}

impl fmt::Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let trusted = self.assumptions().iter().map(|assumption| format!("; taken on trust: {assumption}"));
        write!(f, "{}{}", self.question, trusted.format(""))
    }
}
