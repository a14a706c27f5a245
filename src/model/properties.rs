//! Checks of monotonicity and submodularity that name the teams which break them.

use super::limit::MAX_LISTED_INDIVIDUALS;
use super::{Evaluator, Team, TooLarge};
use crate::number::Real;

/// Of utilities that do not fit a table of machine integers.
const MAX_SLOW_INDIVIDUALS: usize = 14;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Holds,
    Broken(String),
    /// Two sides could not be told apart.
    Unknown,
}

impl Status {
    /// Takes in one more inequality. The first that fails is kept.
    pub(crate) fn require(&mut self, holds: Option<bool>, breach: impl FnOnce() -> String) {
        match holds {
            _ if matches!(self, Self::Broken(_)) => {}
            Some(true) => {}
            Some(false) => *self = Self::Broken(breach()),
            None => *self = Self::Unknown,
        }
    }
}

fn all_utilities(evaluator: &Evaluator) -> Result<Vec<Real>, TooLarge> {
    let limit = if evaluator.full_table().is_some() { MAX_LISTED_INDIVIDUALS } else { MAX_SLOW_INDIVIDUALS };
    if evaluator.n > limit {
        let work = format!("checking this utility's shape takes all 2^{} teams", evaluator.n);
        return Err(TooLarge::new(work, format!("2^{limit}"), "use a family that is submodular by construction"));
    }
    (0..1 << evaluator.n).map(|mask| evaluator.utility(&Team::from_mask(mask))).collect()
}

/// Each team's mask with each individual outside it.
fn additions(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..1usize << n).flat_map(move |mask| (0..n).filter(move |i| mask >> i & 1 == 0).map(move |i| (mask, i)))
}

pub(crate) fn monotonicity(evaluator: &Evaluator) -> Result<Status, TooLarge> {
    let rises = |u: &[i64]| additions(evaluator.n).all(|(mask, i)| u[mask | 1 << i] >= u[mask]);
    if evaluator.instance.utility.is_monotone_by_construction()
        || evaluator.table().is_some_and(|t| rises(&t.utilities))
    {
        return Ok(Status::Holds);
    }
    let (u, mut status) = (all_utilities(evaluator)?, Status::Holds);
    for (mask, i) in additions(evaluator.n) {
        let more = mask | 1 << i;
        status.require(u[more].at_least(&u[mask]), || {
            let (small, large) = (Team::from_mask(mask), Team::from_mask(more));
            format!("the utility is not monotone: u({large}) = {} is below u({small}) = {}", u[more], u[mask])
        });
    }
    Ok(status)
}

/// Monotone and submodular together.
pub(crate) fn submodularity(evaluator: &Evaluator) -> Result<Status, TooLarge> {
    if evaluator.instance.utility.is_submodular_by_construction() {
        return Ok(Status::Holds);
    }
    let mut status = monotonicity(evaluator)?;
    let squares = || {
        let outside = |(mask, i): (usize, usize)| (0..i).filter(move |j| mask >> j & 1 == 0).map(move |j| (mask, i, j));
        additions(evaluator.n).flat_map(outside)
    };
    let diminishes =
        |u: &[i64]| squares().all(|(s, i, j)| u[s | 1 << i] + u[s | 1 << j] >= u[s] + u[s | 1 << i | 1 << j]);
    if evaluator.table().is_some_and(|table| diminishes(&table.utilities)) {
        return Ok(status);
    }
    let u = all_utilities(evaluator)?;
    for (mask, i, j) in squares() {
        let gain = |team: usize| &u[team | 1 << i] - &u[team];
        let (early, late) = (gain(mask), gain(mask | 1 << j));
        status.require(early.at_least(&late), || {
            let (small, large) = (Team::from_mask(mask), Team::from_mask(mask | 1 << j));
            format!("the utility is not submodular: individual {i} adds {early} to {small} but {late} to {large}")
        });
    }
    Ok(status)
}

/// The total curvature 1 - min over i of (what i adds last) / (what i adds first). `None` where it is not certain
/// whether someone adds anything.
pub(crate) fn curvature(evaluator: &Evaluator) -> Result<Option<Real>, TooLarge> {
    let everyone: Team = (0..evaluator.n).collect();
    let (whole, nothing) = (evaluator.utility(&everyone)?, evaluator.utility(&Team::default())?);
    let mut least = Real::ONE;
    for i in 0..evaluator.n {
        let first = evaluator.utility(&Team::default().with(i))? - &nothing;
        match first.compare(&Real::ZERO) {
            None => return Ok(None),
            Some(sign) if sign.is_eq() => {}
            Some(_) => least = least.min(&((&whole - evaluator.utility(&everyone.without(i))?) / first)),
        }
    }
    Ok(Some(Real::ONE - least))
}
