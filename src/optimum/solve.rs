//! The optimum of one instance beside each algorithm's team.

use itertools::Itertools;

use super::branch_and_bound::{self, Patience};
use super::known::with_what_is_known;
use super::{exhaustive, ilp, prefers_bounds};
use crate::algorithm::{Cutoff, Score, greedy, greedy_star};
use crate::model::properties::{Status, submodularity};
use crate::model::{Evaluator, Instance, Pick, TooLarge};
use crate::number::{Precision, Real};

/// How to find the optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exhaustive search on a small instance; otherwise branch and bound, and integer programming if that gives up.
    Auto,
    /// Every team.
    Exhaustive,
    /// Exact branch and bound, for a monotone submodular utility.
    BranchAndBound,
    /// Integer programming in floating point, for a monotone submodular utility.
    Ilp,
}

impl Method {
    pub(crate) const NAMES: [(&str, Self); 4] = [
        ("auto", Self::Auto),
        ("exhaustive", Self::Exhaustive),
        ("branch-and-bound", Self::BranchAndBound),
        ("ilp", Self::Ilp),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES.iter().find(|(_, method)| *method == self).map_or("", |(name, _)| name)
    }
}

/// Why no optimum was found.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The instance is past a stated limit.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// The method needs a monotone submodular utility.
    #[error("this method needs a monotone submodular utility, but {0}; use `--method exhaustive`")]
    NotSubmodular(String),
    /// The floating-point solver failed, or two teams could not be told apart.
    #[error("{0}")]
    NoAnswer(String),
}

/// The optimum and greedy's team. The lowest index wins greedy's ties.
///
/// ```
/// use teamcheck::{Instance, Method, solve};
///
/// let instance = Instance::from_matrix_bytes(b"0,1,1,0\n1,1,0,0\n0,0,1,1\n", "coverage", 2)?;
/// let solution = solve(&instance, Method::Auto)?;
/// assert_eq!((solution.greedy().utility().approx(), solution.optimum().utility().approx()), (3.0, 4.0));
/// assert!(solution.is_exact());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) method: Method,
    pub(crate) optimum: Pick,
    /// The team after each step, from the empty one on.
    pub(crate) greedy_run: Vec<Pick>,
    pub(crate) greedy_star: Option<Pick>,
    pub(crate) scored: Vec<ScoredTeam>,
    /// The team of the file's own scores.
    pub(crate) given: Option<Pick>,
}

#[derive(Clone, Debug)]
pub(crate) struct ScoredTeam {
    pub(crate) score: Score,
    pub(crate) scores: Vec<Real>,
    pub(crate) pick: Pick,
}

impl Solution {
    /// A team of the greatest profit.
    pub fn optimum(&self) -> &Pick {
        &self.optimum
    }

    /// False where the optimality rests on a floating-point solver. The team's own profit is exact in any case.
    pub fn is_exact(&self) -> bool {
        self.method != Method::Ilp
    }

    /// Greedy's team.
    pub fn greedy(&self) -> &Pick {
        &self.greedy_run[self.greedy_run.len() - 1]
    }
}

/// Finds the optimum, and runs each algorithm that applies.
///
/// ```
/// use teamcheck::{Instance, Method, Team, solve};
///
/// let instance = Instance::from_matrix_bytes(b"5,1,7\n", "modular", 2)?;
/// assert_eq!(solve(&instance, Method::BranchAndBound)?.optimum().team(), &Team::from_iter([0, 2]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(instance: &Instance, method: Method) -> Result<Solution, SolveError> {
    let (method, optimum) = match method {
        // It has at most 16 individuals, and no other method knows its teams.
        _ if instance.is_users_own_problem() => (Method::Exhaustive, optimum(instance, Method::Exhaustive)?),
        Method::Auto => choose(instance)?,
        _ => (method, optimum(instance, method)?),
    };
    let evaluator = Evaluator::new(instance, Precision::Exact);
    let greedy_run = greedy::lowest_index_run(&evaluator)?;
    let star = greedy_star::Items::of(instance).map(|items| items.select(true, false)).transpose()?;
    let greedy_star = star.and_then(|mut teams| teams.pop()).map(|team| evaluator.pick(team)).transpose()?.flatten();
    let mut scored = Vec::new();
    if let (Some(model), Some(k)) = (&evaluator.model, instance.cardinality()) {
        for score in Score::STANDARD {
            let scores = score.of_everyone(model, k, Precision::Exact)?;
            let pick = evaluator.pick(Cutoff::new(&evaluator, &scores, k)?.lowest_index_team())?;
            scored.extend(pick.map(|pick| ScoredTeam { score, scores, pick }));
        }
    }
    let given = instance.scores.as_ref().zip(instance.cardinality()).map(|(scores, k)| {
        let ranked = (0..scores.len()).sorted_by(|&a, &b| scores[b].cmp(&scores[a]));
        evaluator.pick(ranked.take(k).collect())
    });
    let given = given.transpose()?.flatten();
    without_doubt(&evaluator, Solution { method, optimum, greedy_run, greedy_star, scored, given })
}

fn without_doubt<T>(evaluator: &Evaluator, result: T) -> Result<T, SolveError> {
    if evaluator.is_doubtful() {
        return Err(SolveError::NoAnswer("two irrational values could be neither told apart nor shown equal".into()));
    }
    Ok(result)
}

fn choose(instance: &Instance) -> Result<(Method, Pick), SolveError> {
    const FEW_ITEMS: usize = 12;
    let evaluator = Evaluator::new(instance, Precision::Exact);
    let has_many_items =
        !instance.counts_heads() && evaluator.n > FEW_ITEMS && instance.utility.is_submodular_by_construction();
    let method = if has_many_items || prefers_bounds(&evaluator, || exhaustive::teams_for_optimum(&evaluator)) {
        Method::BranchAndBound
    } else {
        Method::Exhaustive
    };
    if method == Method::Exhaustive {
        return Ok((method, optimum(instance, method)?));
    }
    let limit = match branch_and_bound::optimum(&evaluator, Patience::WhileThereIsHope) {
        Ok(pick) => return without_doubt(&evaluator, (method, pick)),
        Err(limit) => limit,
    };
    if let Ok(pick) = optimum(instance, Method::Exhaustive) {
        return Ok((Method::Exhaustive, pick));
    }
    let fresh = Evaluator::new(instance, Precision::Exact);
    match instance.stochastic().is_none().then(|| ilp::optimum(&fresh)) {
        Some(Ok(Ok(proposed))) => {
            let teams = evaluator.best_so_far.take().into_iter().chain([proposed.team]).collect();
            Ok((Method::Ilp, unless_lost_in_floats(&fresh, ilp::polish(&fresh, teams)?)?))
        }
        _ => Err(with_what_is_known(limit, &evaluator).into()),
    }
}

/// A profit that is tiny beside the amounts is below the tolerances of a floating-point solver.
fn unless_lost_in_floats(evaluator: &Evaluator, proposed: Pick) -> Result<Pick, SolveError> {
    match ilp::mixed_scales(evaluator)? {
        Some(largest) if proposed.profit().approx().abs() < 1e-3 * largest => Err(SolveError::NoAnswer(format!(
            "the scales are too far apart for a floating-point solver: amounts reach {largest:.3e}, and the best profit found is {}",
            proposed.profit()
        ))),
        _ => Ok(proposed),
    }
}

/// Where floats cannot see every difference between two profits, exact bounds settle the solver's proposal.
fn by_ilp(evaluator: &Evaluator) -> Result<Pick, SolveError> {
    let proposed = ilp::optimum(evaluator)?.map_err(|failure| SolveError::NoAnswer(failure.to_string()))?;
    if ilp::mixed_scales(evaluator)?.is_none() {
        return Ok(proposed);
    }
    let bounded = Evaluator::new(evaluator.instance, Precision::Exact);
    match branch_and_bound::improve(&bounded, proposed.clone(), Patience::WhileThereIsHope) {
        Ok(pick) if !bounded.is_doubtful() => Ok(pick),
        _ => unless_lost_in_floats(
            evaluator,
            ilp::polish(evaluator, bounded.best_so_far.take().into_iter().chain([proposed.team]).collect())?,
        ),
    }
}

fn optimum(instance: &Instance, method: Method) -> Result<Pick, SolveError> {
    let evaluator = Evaluator::new(instance, Precision::Exact);
    if method != Method::Exhaustive {
        match submodularity(&evaluator)? {
            Status::Holds => {}
            Status::Broken(reason) => return Err(SolveError::NotSubmodular(reason)),
            Status::Unknown => return Err(SolveError::NotSubmodular("that could not be decided".into())),
        }
    }
    let pick = match method {
        Method::BranchAndBound => branch_and_bound::optimum(&evaluator, Patience::ToTheLimit)
            .map_err(|limit| with_what_is_known(limit, &evaluator))?,
        Method::Ilp => by_ilp(&evaluator)?,
        _ => exhaustive::optima(&evaluator)?.swap_remove(0),
    };
    without_doubt(&evaluator, pick)
}
