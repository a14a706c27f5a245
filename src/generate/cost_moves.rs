//! Small changes to an instance's cost or constraint: prices, sizes, the budget, groups and k.

use itertools::Itertools;

use super::nudge::Nudge;
use super::{Choices, Space, random_subset};
use crate::model::{Constraint, Cost, Instance, Team};
use crate::number::Rational;

/// `None` if the move that it drew does not apply.
pub(crate) fn change_cost(instance: &mut Instance, space: &Space, choices: &mut Choices) -> Option<()> {
    let (n, nudge) = (instance.individuals(), Nudge::draw(choices));
    match &mut instance.cost {
        Cost::Zero => change_constraint(&mut instance.constraint, n, space, choices)?,
        Cost::Prices(_) if choices.one_in(8) => change_constraint(&mut instance.constraint, n, space, choices)?,
        Cost::Table(_) => {
            let (mut start, mut increments) = (instance.cost_at(0)?, instance.increments());
            let (was_convex, one) = (increments.is_sorted(), increments.get(choices.below(increments.len()))?.clone());
            match choices.below(4) {
                0 if start.is_positive() => start = nudge.apply(&start),
                0 => increments.iter_mut().for_each(|step| *step = nudge.apply(step)),
                1 => increments.iter_mut().filter(|step| **step == one).for_each(|step| *step = nudge.apply(step)),
                kind => {
                    let step = choices.below(increments.len());
                    increments[step] = if kind == 2 { one } else { nudge.apply(&increments[step]) };
                }
            }
            if was_convex {
                increments.sort();
            }
            instance.cost = Cost::from_increments(start, &increments, n);
        }
        Cost::TotalSize { sizes, .. } if choices.one_in(2) => {
            let size = &mut sizes[choices.below(n)];
            *size = if choices.one_in(16) { Rational::ZERO } else { nudge.apply(size) };
        }
        Cost::Prices(values) if choices.one_in(4) => values[choices.below(n)] = choices.pick(values).clone(),
        Cost::Prices(values) if choices.one_in(4) => values[choices.below(n)] = Rational::ZERO,
        Cost::Prices(values) => {
            let price = &mut values[choices.below(n)];
            *price = nudge.apply(price);
        }
        cost => cost.map_amounts(&mut |amount| nudge.apply(amount)),
    }
    Some(())
}

fn change_constraint(constraint: &mut Constraint, n: usize, space: &Space, choices: &mut Choices) -> Option<()> {
    let (one, other) = (choices.below(n), choices.below(n));
    match constraint {
        _ if space.constraint.is_some() => return None,
        Constraint::Free | Constraint::Listed(_) => return None,
        Constraint::Cardinality(k) => {
            *k = Some(if choices.one_in(2) { *k + 1 } else { *k - 1 }).filter(|k| space.k.contains(k) && *k <= n)?;
        }
        Constraint::Knapsack { sizes, budget } => change_sizes(sizes, budget, [one, other], choices)?,
        Constraint::Partition { group_of, limits } => {
            match choices.below(6) {
                0 => limits[group_of[one]] = choices.within(1..=2),
                1 if limits.len() < *space.k.end() => {
                    group_of[one] = limits.len();
                    limits.push(1);
                }
                2 => group_of.swap(one, other),
                _ => group_of[one] = group_of[other],
            }
            *constraint = constraint.select(&(0..n).collect_vec());
        }
    }
    Some(())
}

/// What matters is which teams fit, so many moves make some team fit exactly, or only just fail to.
fn change_sizes(
    sizes: &mut [Rational],
    budget: &mut Rational,
    [one, other]: [usize; 2],
    choices: &mut Choices,
) -> Option<()> {
    let (nudge, team) = (Nudge::draw(choices), Team::from_mask(random_subset(choices, sizes.len())));
    let total = |team: &Team| team.members().map(|i| &sizes[i]).sum::<Rational>();
    let (old, room) = (sizes[one].clone(), &*budget - total(&team.without(one)));
    let new = if old.is_zero() { nudge.apply(&(&*budget / Rational::from(100))) } else { nudge.apply(&old) };
    match choices.below(16) {
        0 => *budget = nudge.apply(budget),
        1 => *budget = total(&team),
        2 => sizes[one] = room,
        3 => sizes[one] = room + Rational::significant(budget.approx() * libm::log(nudge.factor).abs() / 10.0, 1),
        4 => sizes[one] = choices.pick(&[Rational::ZERO, sizes[other].clone(), sizes[other].clone()]).clone(),
        5..=7 if one != other => (sizes[other], sizes[one]) = (&sizes[other] + &old - &new, new),
        8..=11 => sizes.iter_mut().filter(|size| **size == old).for_each(|size| *size = new.clone()),
        _ => sizes[one] = new,
    }
    (!sizes.iter().any(Rational::is_negative)).then_some(())
}
