//! The optimum by looking at every team.

use crate::algorithm::{count_subsets, subsets};
use crate::model::limit::{MAX_TABULATED_INDIVIDUALS, MAX_TEAMS};
use crate::model::{Evaluator, IntegerTable, Pick, Team, TooLarge};
use crate::number::Real;

pub(crate) fn limit_teams(evaluator: &Evaluator, teams: f64) -> Result<(), TooLarge> {
    if teams <= MAX_TEAMS as f64 {
        return Ok(());
    }
    let count = if teams.is_finite() { format!("{teams:.3e}") } else { "over 1e308".into() };
    Err(TooLarge::new(
        format!("exhaustive search over {} individuals would try {count} teams", evaluator.n),
        format!("{MAX_TEAMS} teams (2^{MAX_TABULATED_INDIVIDUALS} where the numbers fit machine integers)"),
        "use fewer individuals; for a submodular utility, `solve --method branch-and-bound` or `ilp` may still find the optimum",
    ))
}

fn counts_by_size(evaluator: &Evaluator, largest: usize) -> Vec<f64> {
    const TOO_LONG_TO_COUNT: usize = 100_000_000;
    if evaluator.n * largest > TOO_LONG_TO_COUNT {
        return vec![f64::INFINITY; largest + 1];
    }
    count_subsets(&evaluator.classes(0..evaluator.n), largest)
}

pub(super) fn teams_of_size(evaluator: &Evaluator, size: usize) -> f64 {
    counts_by_size(evaluator, size)[size]
}

fn allowed_sizes(evaluator: &Evaluator) -> Vec<usize> {
    (0..=evaluator.n).filter(|&size| evaluator.instance.cost_at(size).is_some()).collect()
}

/// About how many teams [`optima`] tries.
pub(super) fn teams_for_optimum(evaluator: &Evaluator) -> f64 {
    let sizes = allowed_sizes(evaluator);
    let counts = counts_by_size(evaluator, sizes.last().copied().unwrap_or(0));
    let is_free =
        evaluator.instance.cardinality().is_some() && evaluator.instance.utility.is_monotone_by_construction();
    sizes.iter().rev().take(if is_free { 2 } else { usize::MAX }).map(|&size| counts[size]).sum()
}

pub(super) fn best_of_size(evaluator: &Evaluator, size: usize) -> Result<Pick, TooLarge> {
    if let Some(table) = evaluator.full_table() {
        let team = first_team_worth(table, size, greatest_by_size(&table.utilities)[size]);
        return Ok(Pick { utility: table.utility(team.mask()), team, cost: Real::ZERO });
    }
    if evaluator.n > MAX_TEAMS.ilog2() as usize {
        limit_teams(evaluator, teams_of_size(evaluator, size))?;
    }
    let leaders = evaluator.best(subsets(&evaluator.classes(0..evaluator.n), size), false)?;
    // The utility encloses the greatest one, even where the leaders cannot be told apart.
    let utility = leaders.iter().map(|leader| leader.utility.clone()).reduce(|a, b| a.max(&b)).unwrap_or(Real::ZERO);
    Ok(Pick {
        team: leaders.into_iter().map(|leader| leader.team).min().unwrap_or_default(),
        utility,
        cost: Real::ZERO,
    })
}

pub(super) fn optima(evaluator: &Evaluator) -> Result<Vec<Pick>, TooLarge> {
    let is_by_size = evaluator.instance.against.is_none() && evaluator.instance.counts_heads();
    if is_by_size && let Some(table @ IntegerTable { costs: Some(costs), .. }) = evaluator.full_table() {
        let greatest = greatest_by_size(&table.utilities);
        let profits = || costs.iter().zip(&greatest).map(|(cost, utility)| utility - cost).enumerate();
        let best = profits().map(|(_, profit)| profit).max();
        let sizes = profits().filter(|&(_, profit)| Some(profit) == best).map(|(size, _)| size);
        return sizes
            .filter_map(|size| evaluator.pick(first_team_worth(table, size, greatest[size])).transpose())
            .collect();
    }
    if !is_by_size {
        let mut all = every_optimum(evaluator)?;
        all.sort_by(|a, b| a.team.len().cmp(&b.team.len()).then(a.team.cmp(&b.team)));
        all.dedup_by(|next, kept| kept.is_like(next));
        return Ok(all);
    }
    if evaluator.n > MAX_TEAMS.ilog2() as usize {
        limit_teams(evaluator, teams_for_optimum(evaluator))?;
    }
    let is_monotone = evaluator.instance.utility.is_monotone_by_construction();
    let (mut found, mut floor, mut ceiling) = (Vec::new(), f64::NEG_INFINITY, None::<Real>);
    for size in allowed_sizes(evaluator).into_iter().rev() {
        let cost = evaluator.instance.cost_at(size).map_or(Real::ZERO, Real::from);
        // A monotone utility is worth no more at a smaller size.
        if ceiling.as_ref().is_some_and(|ceiling| (ceiling - &cost).interval().hi < floor) {
            continue;
        }
        let pick = Pick { cost, ..best_of_size(evaluator, size)? };
        let profit = pick.profit();
        (floor, ceiling) = (floor.max(profit.interval().lo), is_monotone.then(|| pick.utility.clone()));
        found.push((pick, profit));
    }
    found.reverse();
    Ok(evaluator.leaders(found))
}

/// All optimal teams, with no use of symmetry.
pub(crate) fn every_optimum(evaluator: &Evaluator) -> Result<Vec<Pick>, TooLarge> {
    if let Some(rivals) = &evaluator.instance.against {
        return evaluator.best(rivals.iter().copied().map(Team::from_mask), false);
    }
    limit_teams(evaluator, (evaluator.n as f64).exp2())?;
    evaluator.best((0..1 << evaluator.n).map(Team::from_mask), true)
}

/// The greatest utility at each team size.
fn greatest_by_size(utilities: &[i64]) -> [i64; MAX_TABULATED_INDIVIDUALS + 1] {
    let mut greatest = [0; MAX_TABULATED_INDIVIDUALS + 1];
    // Spelt out by size, so that the maxima stay in registers.
    let (blocks, few) = utilities.as_chunks::<16>();
    for (index, u) in blocks.iter().enumerate() {
        let local = [
            u[0],
            u[1].max(u[2]).max(u[4].max(u[8])),
            u[3].max(u[5]).max(u[6].max(u[9])).max(u[10].max(u[12])),
            u[7].max(u[11]).max(u[13].max(u[14])),
            u[15],
        ];
        for (known, found) in greatest[index.count_ones() as usize..][..5].iter_mut().zip(local) {
            *known = found.max(*known);
        }
    }
    for (mask, &utility) in few.iter().enumerate() {
        greatest[mask.count_ones() as usize] = utility.max(greatest[mask.count_ones() as usize]);
    }
    greatest
}

fn first_team_worth(table: &IntegerTable, size: usize, utility: i64) -> Team {
    // Among teams of one size, the first in dictionary order has the greatest reversed mask.
    let (mut mask, mut first) = ((1usize << size) - 1, 0usize);
    while let Some(&own) = table.utilities.get(mask).filter(|_| mask > 0) {
        if own == utility && mask.reverse_bits() > first.reverse_bits() {
            first = mask;
        }
        // The next mask with as many bits.
        let carried = mask + (1 << mask.trailing_zeros());
        mask = carried | (carried ^ mask) >> 2 >> mask.trailing_zeros();
    }
    Team::from_mask(first)
}
