//! What "simpler" means for an instance, and the simpler instances near one.

use itertools::Itertools;
use serde_json::Value;

use crate::generate::Tape;
use crate::input::instance_to_json;
use crate::model::{Constraint, Cost, Distribution, Instance, Production, Team, Transform, Utility};
use crate::number::{Precision, Rational};

/// Up to this many individuals, a table is easier to check by hand than most families.
const MAX_TABULATED: usize = 4;

type Instances<'a> = Box<dyn Iterator<Item = Instance> + 'a>;

/// Compared field by field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Complexity {
    individuals: usize,
    /// Whole lines of digits, so that a long list of short numbers does not pass for plain.
    lines: usize,
    /// Characters beyond the first of each number.
    pub(super) long_digits: usize,
    numbers: usize,
    digit_sum: usize,
}

impl Complexity {
    pub(super) fn of_draws(individuals: usize, draws: &Tape) -> Self {
        let (numbers, digit_sum) = draws.size();
        Self { individuals, numbers, digit_sum, ..Self::default() }
    }
}

pub(crate) fn complexity(instance: &Instance) -> Complexity {
    fn add(value: &Value, total: &mut Complexity) {
        let text = match value {
            Value::Array(items) => return items.iter().for_each(|item| add(item, total)),
            Value::Object(entries) => {
                // The numbers of elements are names, however long.
                let sets = entries.get("sets").and_then(Value::as_array).into_iter().flatten();
                total.numbers += sets.filter_map(Value::as_array).map(Vec::len).sum::<usize>();
                return entries.iter().filter(|(key, _)| *key != "sets").for_each(|(_, item)| add(item, total));
            }
            Value::String(text) if text.starts_with(char::is_alphabetic) => return,
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        total.numbers += 1;
        total.long_digits += text.len() - 1;
        total.digit_sum += text.chars().filter_map(|c| c.to_digit(10)).sum::<u32>() as usize;
    }
    let mut total = Complexity { individuals: instance.individuals(), ..Complexity::default() };
    match instance.stochastic() {
        // A table of production values is too long to write out for every try.
        Some((Production::Own(f), _)) => {
            total.numbers += f.table().performances.len();
            add(&instance_to_json(&with_production(instance, Production::BestShot)), &mut total);
        }
        _ => add(&instance_to_json(instance), &mut total),
    }
    Complexity { lines: (total.numbers + total.long_digits) / 40, ..total }
}

/// All of 0..count less one run: halves first, then quarters, down to single items.
fn without_a_run(count: usize) -> impl Iterator<Item = Vec<usize>> {
    let lengths = std::iter::successors(Some(count.div_ceil(2)), |&length| (length > 1).then_some(length / 2));
    let runs = lengths
        .filter(|&length| length > 0)
        .flat_map(move |length| (0..count).step_by(length).map(move |start| start..start + length));
    runs.map(move |run| (0..count).filter(|i| !run.contains(i)).collect())
}

pub(super) fn fewer_individuals(instance: &Instance) -> Instances<'_> {
    let teams = without_a_run(instance.individuals()).filter(|kept| !kept.is_empty());
    Box::new(teams.flat_map(|kept| {
        [instance.select(&kept)].into_iter().chain(with_earlier_cost(instance).map(|earlier| earlier.select(&kept)))
    }))
}

/// With the bound or the cost as it looks once one member is taken for granted.
fn with_earlier_cost(instance: &Instance) -> Option<Instance> {
    let mut earlier = instance.clone();
    match (&mut earlier.constraint, &mut earlier.cost) {
        (Constraint::Cardinality(k @ 2..), _) => *k -= 1,
        (_, cost @ Cost::Table(_)) => {
            *cost = Cost::from_increments(cost.at(0)?, instance.increments().get(1..)?, instance.individuals());
        }
        _ => return None,
    }
    Some(earlier)
}

pub(super) fn fewer_parts(instance: &Instance) -> Instances<'_> {
    let with = |utility: Utility| Instance { utility, ..instance.clone() };
    let plainer = [with_earlier_cost(instance), Some(Instance { scores: None, ..instance.clone() })];
    Box::new(plainer.into_iter().flatten().chain(smaller_utilities(&instance.utility).map(with)))
}

fn smaller_utilities(utility: &Utility) -> Box<dyn Iterator<Item = Utility> + '_> {
    match utility {
        Utility::Cut { n, edges, is_directed } => Box::new(without_a_run(edges.len()).map(|kept| Utility::Cut {
            n: *n,
            edges: kept.iter().map(|&edge| edges[edge].clone()).collect(),
            is_directed: *is_directed,
        })),
        Utility::Coverage { weights, sets } => {
            let keep = move |weights: &[Rational], kept: &[usize]| Utility::Coverage {
                weights: kept.iter().map(|&element| weights[element].clone()).collect(),
                sets: sets
                    .iter()
                    .map(|set| kept.iter().positions(|&element| set.contains(element)).collect())
                    .collect(),
            };
            let owners = |element: usize| sets.iter().positions(|set| set.contains(element)).collect::<Team>();
            let alike =
                (0..weights.len()).into_group_map_by(|&element| owners(element)).into_values().sorted().collect_vec();
            let mut merged = weights.clone();
            alike.iter().for_each(|same| merged[same[0]] = same.iter().map(|&element| &weights[element]).sum());
            let thinner = sets.iter().enumerate().flat_map(move |(i, set)| {
                set.members().map(move |element| {
                    let mut sets = sets.clone();
                    sets[i] = set.without(element);
                    Utility::Coverage { weights: weights.clone(), sets }
                })
            });
            let dropped = without_a_run(weights.len()).map(move |kept| keep(weights, &kept));
            Box::new(dropped.chain([keep(&merged, &alike.iter().map(|same| same[0]).collect_vec())]).chain(thinner))
        }
        Utility::FacilityLocation(rows) => Box::new(without_a_run(rows.first().map_or(0, Vec::len)).map(|kept| {
            Utility::FacilityLocation(
                rows.iter().map(|row| kept.iter().map(|&client| row[client].clone()).collect()).collect(),
            )
        })),
        Utility::Sum(terms) => Box::new((0..terms.len()).flat_map(move |place| {
            let replace = move |term: Option<Utility>| {
                let mut terms = terms.clone();
                terms.splice(place..=place, term.map(|term| (terms[place].0.clone(), term)).into_iter().collect_vec());
                Utility::Sum(terms)
            };
            [if terms.len() > 1 { replace(None) } else { unwrapped(&terms[0]) }]
                .into_iter()
                .chain(smaller_utilities(&terms[place].1).map(move |term| replace(Some(term))))
        })),
        Utility::Stochastic { production, individuals } => Box::new(individuals.iter().unique().flat_map(move |old| {
            let others = individuals.iter().unique().cloned();
            simpler_performances(old).chain(others).map(move |new| Utility::Stochastic {
                production: production.clone(),
                individuals: individuals.iter().map(|one| if one == old { &new } else { one }.clone()).collect(),
            })
        })),
        _ => Box::new(std::iter::empty()),
    }
}

/// A sum's only term, with its weight multiplied in where the family can take it.
fn unwrapped((weight, term): &(Rational, Utility)) -> Utility {
    let mut scaled = term.clone();
    scaled.map_amounts(&mut |amount| amount * weight);
    scaled
}

/// With fewer values, or with a plainer probability for one value.
fn simpler_performances(old: &Distribution) -> impl Iterator<Item = Distribution> + '_ {
    let atoms = old.atoms();
    let fewer = without_a_run(atoms.len())
        .map(|kept| Distribution::from_weights(kept.iter().map(|&i| atoms[i].clone()).collect()));
    let plainer = (1..atoms.len()).flat_map(move |place| {
        let (value, probability) = &atoms[place];
        let near =
            [0.5, 0.1, 0.01].map(|share| Rational::simplest_near(probability.approx(), share * probability.approx()));
        let plain = [2, 3, 4, 5, 9]
            .map(|odds| Rational::new(1, odds))
            .into_iter()
            .chain([Rational::ZERO])
            .chain(near.into_iter().flatten());
        plain.cartesian_product([false, true]).filter_map(move |(new, keeps_mean)| {
            let mut atoms = atoms.to_vec();
            atoms[0].1 = Some(&atoms[0].1 + probability - &new).filter(|rest| !rest.is_negative())?;
            atoms[place] = (
                if keeps_mean && new.is_positive() { (value * probability / &new).round() } else { value.clone() },
                new,
            );
            Some(Distribution::from_weights(atoms))
        })
    });
    [Distribution::certain(old.mean(Precision::Exact).as_rational().map_or(Rational::ZERO, Rational::round))]
        .into_iter()
        .chain(fewer)
        .chain(plainer)
}

/// The same values as a table, if they are few and rational.
pub(super) fn tabulated(instance: &Instance) -> Option<Instance> {
    (instance.individuals() <= MAX_TABULATED).then_some(())?;
    Some(Instance { utility: Utility::Table(values(instance)?), ..instance.clone() })
}

/// The same values as coverage, if they are that. Möbius inversion gives the weight of each set of owners.
pub(super) fn as_coverage(instance: &Instance) -> Option<Instance> {
    const MAX_INVERTED: usize = 12;
    let is_other = !matches!(instance.utility, Utility::Coverage { .. } | Utility::Stochastic { .. });
    let n = Some(instance.individuals()).filter(|&n| is_other && n <= MAX_INVERTED)?;
    // Less what a team covers, and by the complement of the team: what only its outsiders own, up to a constant.
    let mut weights = values(instance)?.into_iter().rev().map(|value| -&value).collect_vec();
    for (i, owners) in (0..n).cartesian_product(0..1usize << n).filter(|(i, owners)| owners >> i & 1 == 1) {
        weights[owners] = &weights[owners] - &weights[owners ^ 1 << i];
    }
    let elements =
        (0..).map(Team::from_mask).zip(weights).skip(1).filter(|(_, weight)| !weight.is_zero()).collect_vec();
    (!elements.is_empty() && elements.iter().all(|(_, weight)| weight.is_positive()))
        .then(|| Instance { utility: Utility::of_elements(n, &elements), ..instance.clone() })
}

fn values(instance: &Instance) -> Option<Vec<Rational>> {
    let value = |mask: usize| instance.utility(&Team::from_mask(mask)).ok()?.as_rational().cloned();
    (0..1 << instance.individuals()).map(value).collect()
}

pub(super) fn plainer_productions(instance: &Instance) -> Instances<'_> {
    let productions =
        [Production::BestShot, Production::Total(Transform::Identity), Production::TopM(2), Production::Ces(2.into())];
    Box::new(
        instance.stochastic().into_iter().cartesian_product(productions).map(|(_, f)| with_production(instance, f)),
    )
}

fn with_production(instance: &Instance, f: Production) -> Instance {
    let mut changed = instance.clone();
    if let Utility::Stochastic { production, .. } = &mut changed.utility {
        *production = f;
    }
    changed
}

/// With one's own production function only on the performances that occur.
pub(super) fn with_smaller_table(instance: &Instance) -> Option<Instance> {
    let (f, individuals) = instance.stochastic()?;
    let table = f.own()?.table().on(individuals.iter().flat_map(Distribution::values))?;
    Some(with_production(instance, Production::Own(table.into())))
}

/// Every amount as a whole number, the largest being `top`.
pub(super) fn rescaled(instance: &Instance, top: usize) -> Option<Instance> {
    let unit = instance.amounts().into_iter().max().filter(Rational::is_positive)? / Rational::from(top);
    Some(instance.map_amounts(|amount| (amount / &unit).round()))
}

pub(super) fn plainer_numbers(instance: &Instance) -> Instances<'_> {
    let amounts = instance.amounts();
    let whole = (1..=9).chain([12, 20, 27, 50, 99, 300, 999, 9999, 999_999]).filter_map(|top| rescaled(instance, top));
    let denominator = amounts.iter().fold(Rational::ONE, |common, amount| (amount * &common).denominator() * common);
    let least = amounts.iter().filter(|amount| amount.is_positive()).min().map(Rational::recip);
    let factors =
        [2, 3, 5, 7, 10].map(|divisor| Rational::new(1, divisor)).into_iter().chain(least).chain([denominator]);
    let exact = factors.map(|factor| instance.map_amounts(|amount| amount * &factor));
    let tied = amounts.iter().cloned().unique().collect_vec().into_iter().flat_map(move |old| {
        plainer(&old).map(move |new| instance.map_amounts(|amount| if *amount == old { &new } else { amount }.clone()))
    });
    let single = amounts
        .into_iter()
        .enumerate()
        .flat_map(move |(place, old)| plainer(&old).map(move |new| with_amount(instance, place, &new)));
    let old_sizes = instance.clone().sizes_mut().into_iter().map(|size| size.clone()).collect_vec();
    let tied_sizes = old_sizes.iter().cloned().duplicates().collect_vec().into_iter().flat_map(move |old| {
        plainer(&old).map(move |new| {
            let mut changed = instance.clone();
            changed.sizes_mut().into_iter().filter(|size| **size == old).for_each(|size| *size = new.clone());
            changed
        })
    });
    let sizes = old_sizes.into_iter().enumerate().flat_map(move |(place, old)| {
        plainer(&old).map(move |new| {
            let mut changed = instance.clone();
            *changed.sizes_mut().swap_remove(place) = new;
            changed
        })
    });
    let whole_sizes = (1..=10).chain([12, 20, 50, 100, 1000]).filter_map(|top: usize| {
        let mut changed = instance.clone();
        let mut sizes = changed.sizes_mut();
        let unit = sizes.iter().map(|size| &**size).max().filter(|most| most.is_positive())? / Rational::from(top);
        sizes.iter_mut().for_each(|size| **size = (&**size / &unit).round());
        Some(changed)
    });
    Box::new(whole.chain(exact).chain(whole_sizes).chain(tied).chain(single).chain(tied_sizes).chain(sizes))
}

pub(super) fn with_amount(instance: &Instance, place: usize, new: &Rational) -> Instance {
    let mut places = 0..;
    instance.map_amounts(|amount| if places.next() == Some(place) { new } else { amount }.clone())
}

fn plainer(number: &Rational) -> impl Iterator<Item = Rational> + use<> {
    let (x, floor) = (number.approx(), number.floor());
    let near = [0.1, 0.01, 0.001].map(|share| Rational::simplest_near(x, share * x)).into_iter().flatten();
    let (half, one) = ((number / Rational::from(2)).floor(), Rational::ONE);
    let whole = [Rational::ZERO, Rational::ONE, half, &floor - &one, &floor + &one, floor, 9.into()];
    let rounded = [1, 2, 3].map(|digits| Rational::significant(x, digits));
    whole.into_iter().chain(rounded).chain(near).filter(|new| !new.is_negative())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_that_equals_the_budget_is_lowered_with_it() {
        let knapsack =
            |budget: usize| Constraint::Knapsack { sizes: vec![1.into(), budget.into()], budget: budget.into() };
        let start = Instance::new(Utility::Modular(vec![1.into(), 3.into()]), (knapsack(1000), Cost::Zero));
        assert!(plainer_numbers(&start).any(|plainer| plainer.constraint == knapsack(9)));
    }
}
