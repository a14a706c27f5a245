//! An instance with the worst ratio or one near it, confirmed by running the algorithm on it.

use std::cmp::Reverse;

use itertools::Itertools;

use super::WorstCaseError;
use super::error::disagreement;
use super::program::{Layout, Point};
use crate::algorithm::{Algorithm, AlgorithmError, Lottery, Ties, outcomes};
use crate::kernel::Setting;
use crate::linear::Unknown;
use crate::model::{Constraint, Cost, Instance, Team, Utility};
use crate::number::{Precision, Rational, Real};

#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub(crate) instance: Instance,
    /// What the algorithm gives under its worst tie-break.
    pub(crate) lottery: Lottery,
    pub(crate) rival: Team,
    pub(crate) ratio: Rational,
}

/// The least of (u(S) - c(S) + c(T)) / u(T) over the rivals T, where S is drawn from the lottery. The numbers must be rational.
fn against_the_best(instance: &Instance, lottery: &Lottery) -> Option<(Rational, Team)> {
    let cost = |team: &Team| if instance.against.is_some() { Some(Rational::ZERO) } else { instance.cost(team) };
    let worth = |team: &Team| Some((instance.utility(team).ok()?.as_rational()?.clone(), cost(team)?));
    let profit: Rational =
        lottery.iter().map(|(team, probability)| worth(team).map(|(u, c)| (u - c) * probability)).sum::<Option<_>>()?;
    let ratio = |rival: Team| worth(&rival).filter(|(u, _)| u.is_positive()).map(|(u, c)| ((&profit + c) / u, rival));
    let rivals = instance.against.clone().unwrap_or_else(|| (0..1 << instance.individuals()).collect());
    // Of equal rivals a largest is taken, as a proof has no others.
    rivals
        .into_iter()
        .map(Team::from_mask)
        .filter_map(ratio)
        .min_by_key(|(ratio, rival)| (ratio.clone(), Reverse(rival.len()), rival.clone()))
}

/// The algorithm's ratio on a small instance of rational numbers, under its worst tie-break.
pub(crate) fn ratio_on(algorithm: &dyn Algorithm, instance: &Instance) -> Result<Option<Witness>, AlgorithmError> {
    let all = outcomes(algorithm, instance, Ties::All)?.all;
    let worst = all.into_iter().min_by_key(|one| Real::as_rational(&one.profit()).cloned());
    Ok(worst.and_then(|worst| Witness::of(instance.clone(), worst.lottery)))
}

impl Witness {
    pub(crate) fn of(instance: Instance, lottery: Lottery) -> Option<Self> {
        let (ratio, rival) = against_the_best(&instance, &lottery)?;
        Some(Self { instance, lottery, rival, ratio })
    }

    /// The algorithm is run on the instance, and its ratio must be from `bound` to `most`.
    pub(super) fn confirm(
        algorithm: &dyn Algorithm,
        setting: &Setting,
        instance: Instance,
        bound: &Rational,
        most: &Rational,
    ) -> Result<Self, WorstCaseError> {
        if !setting.contains(&instance) {
            return Err(WorstCaseError::Unconfirmed("its witness is outside the class".into()));
        }
        let deed = match ratio_on(algorithm, &instance) {
            Ok(Some(found)) if *bound <= found.ratio && found.ratio <= *most => return Ok(found),
            Err(error @ AlgorithmError::TooLarge(_)) => return Err(error.into()),
            Err(error) => format!("fails ({error})"),
            Ok(found) => {
                let ratio = found.map_or("no ratio".into(), |found| format!("the ratio {}", found.ratio));
                format!("has {ratio}, and on unknown values it had {bound}")
            }
        };
        Err(disagreement(instance, &deed))
    }
}

impl Setting {
    /// `write` makes a utility of each table. It may be scaled to whole numbers where no constant of the algorithm fixes
    /// the scale.
    pub(super) fn instance(&self, point: &Point, is_scaled: bool, write: fn(Vec<Rational>) -> Utility) -> Instance {
        let amounts = point.values.iter().dropping_back(1).map(|value| value / point.at(Unknown::Unit)).collect_vec();
        let mut values = if is_scaled { Rational::in_whole_numbers(&amounts) } else { amounts };
        let prices = Cost::Prices(values.split_off(values.len() - self.n));
        let mut tables = values.chunks(1 << self.items()).map(|table| write(table.into())).collect_vec();
        let utility = if self.agents.is_some() { Utility::Agents(tables) } else { tables.swap_remove(0) };
        let cost = if self.has_prices { prices } else { Cost::Zero };
        Instance { against: self.against.clone(), ..Instance::new(utility, (self.constraint.clone(), cost)) }
    }

    /// Whether its function is in the class, and it has the constraint, the rivals and the agents.
    pub(crate) fn contains(&self, instance: &Instance) -> bool {
        let (constraint, agents) = (
            instance.cardinality().map_or(instance.constraint.clone(), Constraint::Cardinality),
            instance.utility.agents(),
        );
        let is_framed = (&constraint, &instance.against, agents.map(<[_]>::len))
            == (&self.constraint, &self.against, self.agents)
            && if self.has_prices { matches!(instance.cost, Cost::Prices(_)) } else { instance.is_free_of_cost() }
            && instance.individuals() == self.n;
        let value = |(own, mask): (&Utility, usize)| {
            own.value(&Team::from_mask(mask), Precision::Exact).ok()?.as_rational().cloned()
        };
        let sets =
            agents.unwrap_or(std::slice::from_ref(&instance.utility)).iter().cartesian_product(0..1 << self.items());
        let Some(values) = is_framed.then(|| sets.map(value).collect::<Option<Vec<_>>>()).flatten() else {
            return false;
        };
        let point = Point { layout: Layout::of(self), values };
        !point.values.iter().any(Rational::is_negative)
            && (!self.class.is_normalised() || point.values.iter().step_by(1 << self.items()).all(Rational::is_zero))
            && self.inequalities().all(|(_, form)| !point.value(&form).is_negative())
    }
}
