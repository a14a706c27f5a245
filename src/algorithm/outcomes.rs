//! Everything that an algorithm can do on one instance: a lottery over teams for each way of breaking its ties.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::problem::{Algorithm, Problem};
use super::run::{AlgorithmError, Fork, Lottery};
use super::value::Amount;
use crate::model::{Instance, Team, TooLarge};
use crate::number::{Rational, Real};

const MAX_STEPS: usize = 50_000_000;
/// Past this many, only the lotteries with the least and the greatest utility, cost, profit and size are kept.
const MOST_LOTTERIES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ties {
    All,
    First,
}

/// A lottery with its expected utility, cost and size.
#[derive(Clone)]
pub(crate) struct Expected {
    pub(crate) lottery: Lottery,
    pub(crate) utility: Real,
    pub(crate) cost: Real,
    size: Real,
}

pub(crate) struct Outcomes {
    /// At least one. Those that are alike in all three expectations appear once.
    pub(crate) all: Vec<Expected>,
    /// Whether some tie was assumed, not shown.
    pub(crate) is_doubtful: bool,
}

impl Expected {
    const NOTHING: Self = Self { lottery: Vec::new(), utility: Real::ZERO, cost: Real::ZERO, size: Real::ZERO };

    pub(crate) fn profit(&self) -> Real {
        &self.utility - &self.cost
    }

    fn plus(&self, share: &Rational, other: &Self) -> Self {
        let mut lottery: BTreeMap<Team, Rational> = self.lottery.iter().cloned().collect();
        for (team, probability) in &other.lottery {
            lottery
                .entry(team.clone())
                .and_modify(|sum| *sum = &*sum + probability * share)
                .or_insert_with(|| probability * share);
        }
        let add = |own: &Real, more: &Real| own + &(more * &Real::from(share.clone()));
        Self {
            lottery: lottery.into_iter().collect(),
            utility: add(&self.utility, &other.utility),
            cost: add(&self.cost, &other.cost),
            size: add(&self.size, &other.size),
        }
    }
}

fn distinct(mut all: Vec<Expected>) -> Vec<Expected> {
    let order = |a: &Expected, b: &Expected| {
        a.utility.cmp_form(&b.utility).then(a.cost.cmp_form(&b.cost)).then(a.size.cmp_form(&b.size))
    };
    all.sort_by(order);
    all.dedup_by(|a, b| order(a, b).is_eq());
    all
}

struct Explorer<'a> {
    algorithm: &'a dyn Algorithm,
    problem: Problem,
    ties: Ties,
    futures: FxHashMap<Team, Vec<Expected>>,
    steps: usize,
}

impl Explorer<'_> {
    fn extremes(&self, all: Vec<Expected>) -> Vec<Expected> {
        if all.len() <= MOST_LOTTERIES {
            return all;
        }
        let measures: [fn(&Expected) -> Real; 4] =
            [|one| one.utility.clone(), |one| one.cost.clone(), Expected::profit, |one| one.size.clone()];
        let ends = |measure: fn(&Expected) -> Real| {
            all.iter().minmax_by(|a, b| self.problem.0.run.order(&measure(a), &measure(b))).into_option()
        };
        distinct(
            measures.into_iter().filter_map(ends).flat_map(|(least, most)| [least.clone(), most.clone()]).collect(),
        )
    }

    fn certain(&self, team: Team) -> Result<Expected, AlgorithmError> {
        let Amount::Known(utility) = self.problem.utility(&team)? else { return Err(AlgorithmError::NotLinear) };
        let (cost, size) = (self.problem.0.instance.cost_of(&team).map_or(Real::ZERO, Real::from), team.len().into());
        Ok(Expected { lottery: vec![(team, Rational::ONE)], utility, cost, size })
    }

    /// Runs once with the first way at every new fork, and then tries the other ways from the last fork back.
    fn after(&mut self, start: Vec<(Fork, usize)>) -> Result<Vec<Expected>, AlgorithmError> {
        const STEPS_A_RUN: usize = 20;
        let (shared, known) = (self.problem.0.clone(), start.len());
        shared.run.history.replace(start);
        let team = self.problem.execute(self.algorithm)?;
        let mut states = shared.states.take();
        if known == 0 && !self.algorithm.is_steady() && self.problem.execute(self.algorithm)? != team {
            return Err(AlgorithmError::Unsteady);
        }
        shared.states.take();
        self.steps += STEPS_A_RUN + shared.run.steps.get();
        TooLarge::unless_interrupted()?;
        if self.steps > MAX_STEPS {
            let limit = format!("{MAX_STEPS} steps");
            return Err(TooLarge::new(
                "the algorithm's ties and random choices are too many to follow",
                limit,
                "use a smaller instance",
            )
            .into());
        }
        let history = shared.run.history.take();
        let settled = states.last().and_then(|(_, state)| self.futures.get(state)).cloned();
        let mut found = settled.map_or_else(|| self.certain(team).map(|one| vec![one]), Ok)?;
        for depth in (known..=history.len()).rev() {
            let way = |way: usize| [&history[..depth], &[(history[depth].0.clone(), way)]].concat();
            match history.get(depth) {
                Some(&(Fork::Tie(ways), _)) if self.ties == Ties::All => {
                    for next in 1..ways {
                        found.extend(self.after(way(next))?);
                    }
                    found = distinct(found);
                }
                Some((Fork::Coin(coin), _)) => {
                    found = found.iter().map(|first| Expected::NOTHING.plus(&coin.probability(0), first)).collect();
                    for next in 1..coin.ways() {
                        let (more, share) = (self.after(way(next))?, coin.probability(next));
                        self.steps += STEPS_A_RUN * found.len() * more.len();
                        let sums = found.iter().cartesian_product(&more).map(|(sum, one)| sum.plus(&share, one));
                        found = self.extremes(distinct(sums.collect()));
                    }
                }
                _ => {}
            }
            for (_, state) in states.extract_if(.., |(place, _)| *place == depth) {
                shared.settled.borrow_mut().insert(state.clone());
                self.futures.insert(state, found.clone());
            }
        }
        Ok(found)
    }
}

pub(crate) fn outcomes(algorithm: &dyn Algorithm, instance: &Instance, ties: Ties) -> Result<Outcomes, AlgorithmError> {
    let mut explorer =
        Explorer { algorithm, problem: Problem::on(instance), ties, futures: FxHashMap::default(), steps: 0 };
    let all = explorer.after(Vec::new())?;
    Ok(Outcomes { all, is_doubtful: explorer.problem.0.run.is_doubtful.get() })
}
