//! Tests the step from a decision tree to the code that it was recorded from, by running that code on plain numbers.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::WorstCaseError;
use super::error::disagreement;
use super::program::{Layout, Least, Point, Programs};
use super::witness::Witness;
use crate::algorithm::{Algorithm, Branch, Condition, Problem, Ties, outcomes};
use crate::generate::{Choices, Draw};
use crate::kernel::{Node, Setting, Subtrees};
use crate::model::{Team, Utility};
use crate::number::Rational;

const RANDOM_INSTANCES: usize = 300;
/// Of an algorithm with coins, on each instance.
const RUNS: u64 = 4;

/// The numbers of instances on which an algorithm did what its tree says.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub(crate) struct Tested {
    pub(crate) on_paths: usize,
    pub(crate) random: usize,
}

pub(super) struct Rerun<'a> {
    pub(super) algorithm: &'a dyn Algorithm,
    pub(super) setting: &'a Setting,
    pub(super) subtrees: &'a Subtrees<'a>,
    /// Whether a ratio leaves the result true.
    pub(super) is_above: &'a dyn Fn(&Rational) -> bool,
}

impl Rerun<'_> {
    /// Those of the paths that have these tosses, and whose conditions all pass the test. Ties make them several.
    fn teams(&self, tosses: &[(Branch, usize)], passes: impl Fn(&Condition) -> bool) -> BTreeSet<&Team> {
        let (mut left, mut seen, mut teams) = (vec![(self.subtrees.at[0], 0)], FxHashSet::default(), BTreeSet::new());
        while let Some((subtree, tossed)) = left.pop() {
            let own = &self.subtrees.all[subtree];
            match own.node {
                _ if !seen.insert((subtree, tossed)) => {}
                Node::Leaf(lottery) if tossed == tosses.len() => teams.extend(lottery.iter().map(|(team, _)| team)),
                Node::Branch(coin @ Branch::Coin(_)) => {
                    let toss = tosses.get(tossed).filter(|(own, _)| own == coin);
                    left.extend(toss.map(|(_, way)| (own.outcomes[*way].1, tossed + 1)));
                }
                _ => {
                    let ways = own.outcomes.iter().filter(|(conditions, _)| conditions.iter().all(&passes));
                    left.extend(ways.map(|(_, child)| (*child, tossed)));
                }
            }
        }
        teams
    }

    /// False where the point is on the border of two paths, and the code's floats may have rounded it to the other side.
    fn agrees(&self, point: &Point, seed: u64) -> Result<bool, WorstCaseError> {
        let instance = self.setting.instance(point, false, Utility::Table);
        for run in 0..RUNS {
            let (team, tosses) = Problem::draw(self.algorithm, &instance, seed * RUNS + run)
                .map_err(|error| disagreement(instance.clone(), &format!("fails ({error})")))?;
            let expected = self.teams(&tosses, |condition| point.meets(condition));
            if expected.contains(&team) {
                if tosses.is_empty() { break } else { continue }
            }
            let is_harmless = || {
                let lottery =
                    outcomes(self.algorithm, &instance, Ties::First).map(|mut found| found.all.swap_remove(0).lottery);
                lottery.is_ok_and(|lottery| {
                    Witness::of(instance.clone(), lottery).is_none_or(|one| (self.is_above)(&one.ratio))
                })
            };
            if self.teams(&tosses, |condition| point.nearly_meets(condition)).contains(&team) && is_harmless() {
                return Ok(false);
            }
            let before = match expected.iter().take(16).join(" or ") {
                none if none.is_empty() => "tossed other coins".into(),
                teams => format!("gave {teams}{}", if tosses.is_empty() { "" } else { " after the same tosses" }),
            };
            return Err(disagreement(instance, &format!("gives {team}, and on unknown values it {before}")));
        }
        Ok(true)
    }

    /// Tries a point inside each of these paths, that point disturbed, and random functions of the setting.
    pub(super) fn test(&self, programs: &Programs, paths: &[Vec<Condition>]) -> Result<Tested, WorstCaseError> {
        let (mut choices, mut tested) = (Choices::from_seed(1), Tested::default());
        for (seed, path) in (0..).zip(paths) {
            let Some(point) = inside(programs, path)? else { continue };
            for point in [point.disturbed(&random_point(self.setting, &mut choices, 0)), point] {
                tested.on_paths += usize::from(self.agrees(&point, seed)?);
            }
        }
        for place in 0..RANDOM_INSTANCES {
            programs.watch.report(|_| ())?;
            let exponent = if place % 3 == 2 { choices.within(0..=30) as i32 - 15 } else { 0 };
            tested.random +=
                usize::from(self.agrees(&random_point(self.setting, &mut choices, exponent), place as u64)?);
        }
        Ok(tested)
    }
}

/// A function on the path, with no tie if the path allows that.
pub(super) fn inside(programs: &Programs, path: &[Condition]) -> Result<Option<Point>, WorstCaseError> {
    let open = path.iter().filter(|condition| !condition.form.is_zero());
    let open = open.map(|condition| Condition { is_strict: true, ..condition.clone() }).collect_vec();
    for conditions in [&open, path] {
        if let Least::Is(_, point, _) = programs.example(conditions, [])? {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

/// A function of the setting, times 10^exponent.
pub(super) fn random_point(setting: &Setting, choices: &mut Choices, exponent: i32) -> Point {
    let (mut draw, functions) = (Draw::seeded(choices.below(usize::MAX) as u64), setting.functions());
    let mut values = setting.blocks().flat_map(|_| functions.table(setting.items(), &mut draw)).collect_vec();
    values.extend((0..setting.n).map(|_| draw.fraction(0, 24)));
    values.push(Rational::power_of_ten(-exponent));
    Point { layout: Layout::of(setting), values }
}
