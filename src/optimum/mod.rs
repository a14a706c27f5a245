//! The optimum: exhaustive search, branch and bound, and integer programming.

mod branch_and_bound;
mod exhaustive;
mod ilp;
mod known;
mod lagrangian;
mod solve;

use branch_and_bound::Patience;
pub(crate) use exhaustive::{every_optimum, limit_teams};
pub(crate) use known::with_what_is_known;
use lagrangian::Goal;
pub use solve::{Method, Solution, SolveError, solve};

use crate::model::{Evaluator, Pick, TooLarge};
use crate::number::Real;

/// Whether branch and bound should be tried before a search of this many teams.
fn prefers_bounds(evaluator: &Evaluator, teams: impl FnOnce() -> f64) -> bool {
    const FEW_TEAMS: f64 = 50_000.0;
    evaluator.n > 15
        && evaluator.instance.utility.is_submodular_by_construction()
        && evaluator.instance.counts_heads()
        && (evaluator.n > 20 || evaluator.full_table().is_none())
        && teams() > FEW_TEAMS
}

/// One optimal team for each pair of size and cost that an optimal team has, the smallest first.
pub(crate) fn optima(evaluator: &Evaluator) -> Result<Vec<Pick>, TooLarge> {
    if evaluator.instance.against.is_some() || !prefers_bounds(evaluator, || exhaustive::teams_for_optimum(evaluator)) {
        return exhaustive::optima(evaluator);
    }
    let optimum = branch_and_bound::optimum(evaluator, Patience::WhileThereIsHope)
        .map_err(|limit| with_what_is_known(limit, evaluator))?;
    let (mut found, n) = (Vec::new(), evaluator.n);
    let ceiling = evaluator.utility(&(0..n).collect())?;
    for (size, cost) in (0..=n).filter_map(|size| Some((size, Real::from(evaluator.instance.cost_at(size)?)))) {
        let floor = optimum.profit() + &cost;
        let pick = if size == optimum.team.len() {
            Some(optimum.clone())
        } else if ceiling.at_least(&floor) == Some(false) {
            None
        } else {
            branch_and_bound::search(evaluator, &Goal::of_size(n, size, Some(floor)))?.map(|pick| Pick { cost, ..pick })
        };
        found.extend(pick.map(|pick| (pick.profit(), pick)).map(|(profit, pick)| (pick, profit)));
    }
    Ok(evaluator.leaders(found))
}

/// A team of the greatest utility among those of this size, which is at most n. Its cost is left at 0.
pub(crate) fn best_of_size(evaluator: &Evaluator, size: usize) -> Result<Pick, TooLarge> {
    if prefers_bounds(evaluator, || exhaustive::teams_of_size(evaluator, size))
        && let Some(pick) = branch_and_bound::search(evaluator, &Goal::of_size(evaluator.n, size, None))?
    {
        return Ok(pick);
    }
    exhaustive::best_of_size(evaluator, size)
}
