//! The cases that a search has met, each once up to the elements' names, with the LPs that were solved for them.

use std::hash::BuildHasher;
use std::num::NonZero;
use std::sync::OnceLock;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::WorstCaseError;
use super::program::{Least, Programs, Row, condition_rows, floor_rows};
use super::symmetry::canonical_names;
use crate::algorithm::Condition;
use crate::kernel::{Case, Profit, Rule, Setting, Use, swap};
use crate::linear::Form;
use crate::model::in_turn;
use crate::number::Rational;

/// Of the numbers that the cases and their solutions hold. It keeps them within about a gigabyte.
const MAX_NUMBERS: usize = 12_000_000;

/// A lower bound on a ratio.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    None,
    At(Rational),
    /// The rival is worth 0, so every ratio holds.
    Any,
}

/// A case, and a rival in its names.
pub(super) type Goal = (usize, usize);

pub(super) struct Cases<'a> {
    setting: &'a Setting,
    merges: bool,
    pub(super) all: Vec<Case>,
    by_hash: FxHashMap<u64, usize>,
    pub(super) solved: FxHashMap<Goal, (Level, Least)>,
    numbers: usize,
}

pub(super) fn rows(case: &Case, side: i32) -> Vec<Row> {
    condition_rows(case.conditions.iter().map(|form| (form, side))).chain(floor_rows(&case.profit)).collect()
}

/// Weaker conditions, in which the winner of a chain of comparisons is compared with each loser directly. Each comes with
/// the places of the conditions that add up to it. So the many ways in which a loop finds one maximum become one case.
pub(super) fn against_the_winners(conditions: &[&Condition]) -> Vec<(Form, Vec<usize>)> {
    let side = |form: &Form| form.terms().iter().filter(|(_, share)| share.is_positive()).cloned().collect::<Form>();
    let sides = conditions.iter().map(|one| [side(&one.form), side(&one.form.negated())]).collect_vec();
    let weakened = |start: usize| {
        let mut chain = vec![start];
        while let Some(next) = sides.iter().position(|[_, lesser]| *lesser == sides[chain[chain.len() - 1]][0]) {
            // A tie is no chain.
            if chain.iter().any(|&earlier| sides[earlier].contains(&sides[next][0])) {
                return (conditions[start].form.clone(), vec![start]);
            }
            chain.push(next);
        }
        (sides[chain[chain.len() - 1]][0].minus(&sides[start][1]), chain)
    };
    (0..conditions.len()).map(weakened).collect()
}

impl<'a> Cases<'a> {
    pub(super) fn new(setting: &'a Setting, merges: bool) -> Self {
        let (all, by_hash, solved, numbers) = Default::default();
        Self { setting, merges, all, by_hash, solved, numbers }
    }

    fn renamed(conditions: &[Form], profit: &Profit, names: &[usize]) -> (Vec<Form>, Profit) {
        let said = conditions.iter().filter(|form| !form.is_zero());
        (said.map(|form| form.renamed(names)).sorted().dedup().collect(), profit.renamed(names))
    }

    fn twins(&self, case: &(Vec<Form>, Profit)) -> Vec<Vec<usize>> {
        let (n, items, mut twins) = (self.setting.n, self.setting.items(), Vec::<Vec<usize>>::new());
        for i in (0..n).filter(|_| self.merges) {
            let is_twin = |other: usize| {
                other / items == i / items && Self::renamed(&case.0, &case.1, &swap(n, other, i)) == *case
            };
            match twins.iter_mut().find(|list| is_twin(list[0])) {
                Some(list) => list.push(i),
                None => twins.push(vec![i]),
            }
        }
        twins.retain(|list| list.len() > 1);
        twins
    }

    /// Each condition comes with the places of the known ones that add up to it.
    pub(super) fn place(&mut self, conditions: Vec<(Form, Vec<usize>)>, profit: &Profit) -> Use {
        let (conditions, sums): (Vec<Form>, Vec<Vec<usize>>) =
            conditions.into_iter().unique_by(|one| one.0.clone()).unzip();
        let names = if self.merges {
            canonical_names(self.setting, &conditions, profit, 0)
        } else {
            (0..self.setting.n).collect()
        };
        let renamed = Self::renamed(&conditions, profit, &names);
        let implied = conditions.iter().zip(sums).filter(|(_, places)| places.len() > 1).map(|(form, places)| {
            let steps = places.into_iter().map(|place| (Rule::Condition(place), Rational::ONE)).collect();
            (renamed.0.binary_search(&form.renamed(&names)).ok(), steps)
        });
        let implied = implied.collect();
        let hash = FxBuildHasher.hash_one(&renamed);
        let is_the_same = |&case: &usize| self.all[case].conditions == renamed.0 && self.all[case].profit == renamed.1;
        let case = self.by_hash.get(&hash).copied().filter(is_the_same).unwrap_or_else(|| {
            let (twins, (conditions, profit)) = (self.twins(&renamed), renamed);
            let floors = profit.maxima.iter().flat_map(|(floors, _)| floors);
            self.numbers += conditions.iter().chain(floors).map(|form| form.terms().len() + 1).sum::<usize>();
            self.by_hash.insert(hash, self.all.len());
            self.all.push(Case { conditions, profit, twins, proofs: Vec::new() });
            self.all.len() - 1
        });
        Use { case, names, implied }
    }

    /// On all cores.
    pub(super) fn solve(&mut self, programs: &Programs, goals: &[Goal]) -> Result<(), WorstCaseError> {
        let results = goals.iter().map(|_| OnceLock::new()).collect_vec();
        // Below this, starting a thread takes as long as an LP.
        let cores = if self.setting.n < 5 { 1 } else { std::thread::available_parallelism().map_or(1, NonZero::get) };
        in_turn(cores.min(goals.len()), goals.iter().zip(&results), |(&(case, rival), result)| {
            let case = &self.all[case];
            programs.ratio(self.setting, &case.profit.form(), rival, rows(case, 0)).map(|least| _ = result.set(least))
        })?;
        for (goal, least) in goals.iter().zip(results.into_iter().filter_map(OnceLock::into_inner)) {
            let level = match &least {
                Least::Is(ratio, point, multipliers) => {
                    self.numbers += point.values.len() + multipliers.len();
                    Level::At(ratio.clone())
                }
                Least::Impossible(_) => Level::Any,
                Least::Unbounded => Level::None,
            };
            self.solved.insert(*goal, (level, least));
        }
        Ok(())
    }

    pub(super) fn is_full(&self) -> bool {
        self.numbers > MAX_NUMBERS
    }
}
