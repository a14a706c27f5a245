//! Branch and bound over a decision tree. A region is the functions on which some comparisons have given outcomes.
//! The region with the lowest bound is split, at the comparison that its LP's solution shows to matter most.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::WorstCaseError;
use super::cases::{self, Cases, Goal, Level, against_the_winners};
use super::program::{Least, Point, Programs};
use super::symmetry::names_against;
use super::worth::Worth;
use crate::algorithm::{Branch, Condition};
use crate::kernel::{self, Case, End, Knowledge, Multipliers, Node, Proof, Setting, Step, Subtrees, Use, among_twins};
use crate::linear::{Unknown, renamed_mask};
use crate::number::Rational;

/// A tree with no coins and at most so many nodes is split down to the choice that decides, since a proof is easier to
/// follow with that choice among its conditions than with a maximum.
const MAX_PLAIN_NODES: usize = 3000;
const MAX_REGIONS: usize = 1_000_000;
/// The LPs that are solved side by side. It does not depend on the cores, so that the result does not.
const BATCH: usize = 8;

#[derive(Default)]
enum Fate {
    #[default]
    Open,
    /// On this subtree, into these regions.
    Split(usize, Range<usize>),
    /// This region is the same, with all its conditions.
    Sharpened(usize),
    Impossible(Multipliers),
}

#[derive(Default)]
struct Region {
    parent: Option<usize>,
    /// The subtree and its outcome, by which it differs from its parent.
    decided: Option<(usize, usize)>,
    depth: usize,
    case: Option<Use>,
    /// Whether that case has weaker conditions than the region.
    is_weakened: bool,
    /// The places of the rivals whose LPs were solved here. The others keep the bounds from above.
    rivals: Vec<usize>,
    fate: Fate,
}

/// A region and a rival that the LP of `goal` deals with, at this step of the proof.
pub(super) struct Closed {
    region: usize,
    pub(super) step: usize,
    pub(super) rival: usize,
    pub(super) goal: Goal,
    /// Whether the ratio may be reached here.
    pub(super) is_tight: bool,
}

/// The cases and the steps of a certificate, and what each step deals with.
type Split = (Vec<Case>, Vec<Step>, Vec<Closed>);

pub(super) struct Search<'a> {
    pub(super) setting: &'a Setting,
    pub(super) subtrees: &'a Subtrees<'a>,
    pub(super) programs: &'a Programs,
    has_coins: bool,
    rivals: Vec<usize>,
    cases: Cases<'a>,
    regions: Vec<Region>,
    /// The lowest bound first, and then the deepest.
    queue: BinaryHeap<(Reverse<Level>, usize, Reverse<usize>)>,
    /// Some function has this ratio, or one as near to it as wanted.
    lowest: Level,
}

impl<'a> Search<'a> {
    pub(super) fn new(setting: &'a Setting, subtrees: &'a Subtrees<'a>, programs: &'a Programs, merges: bool) -> Self {
        let has_coins = subtrees.all.iter().any(|one| matches!(one.node, Node::Branch(Branch::Coin(_))));
        let (rivals, cases, regions, queue) =
            (setting.rivals(), Cases::new(setting, merges), Vec::new(), BinaryHeap::new());
        Self { setting, subtrees, programs, has_coins, rivals, cases, regions, queue, lowest: Level::Any }
    }

    fn wait(&mut self, region: usize, level: Level) {
        self.queue.push((Reverse(level), self.regions[region].depth, Reverse(region)));
    }

    fn add(&mut self, parent: Option<usize>, decided: Option<(usize, usize)>, level: &Level) -> usize {
        let depth = parent.map_or(0, |parent| self.regions[parent].depth + 1);
        self.regions.push(Region { parent, decided, depth, ..Region::default() });
        self.wait(self.regions.len() - 1, level.clone());
        self.regions.len() - 1
    }

    /// It, and then those that it lies within.
    fn ancestry(&self, region: usize) -> impl Iterator<Item = &Region> {
        std::iter::successors(Some(&self.regions[region]), |own| own.parent.map(|parent| &self.regions[parent]))
    }

    fn knowledge(&self, region: usize) -> Knowledge<'a> {
        let (subtrees, decisions) = (self.subtrees, self.ancestry(region).filter_map(|own| own.decided).collect_vec());
        let start = subtrees.enter(Knowledge::default(), subtrees.at[0], Rational::ONE);
        let known = decisions.into_iter().rfold(start, |known, (subtree, way)| subtrees.decide(&known?, subtree, way));
        known.expect("only outcomes that a run can reach have regions")
    }

    pub(super) fn knowledge_in(&self, closed: &Closed) -> Knowledge<'a> {
        self.knowledge(closed.region)
    }

    fn goal(&self, Use { case, names, .. }: &Use, rival: usize) -> Goal {
        (*case, among_twins(&self.cases.all[*case].twins, renamed_mask(self.rivals[rival], names)))
    }

    /// The rivals whose LPs were solved in it, each with that LP and its bound.
    fn solved<'s>(&'s self, own: &'s Region) -> impl Iterator<Item = (usize, Goal, &'s Level)> {
        let goals = own.case.iter().flat_map(|case| own.rivals.iter().map(|&rival| (rival, self.goal(case, rival))));
        goals.map(|(rival, goal)| (rival, goal, &self.cases.solved[&goal].0))
    }

    fn split(&mut self, region: usize, known: &Knowledge<'a>, subtree: usize, level: &Level) {
        let (first, subtrees) = (self.regions.len(), self.subtrees);
        let ways =
            (0..subtrees.all[subtree].outcomes.len()).filter(|&way| subtrees.decide(known, subtree, way).is_some());
        ways.for_each(|way| _ = self.add(Some(region), Some((subtree, way)), level));
        self.regions[region].fate = Fate::Split(subtree, first..self.regions.len());
    }

    /// Whether the region was found to have no function.
    fn excludes(&mut self, region: usize, known: &Knowledge) -> Result<bool, WorstCaseError> {
        let Least::Impossible(multipliers) = self.programs.example(known.conditions.clone(), [])? else {
            return Ok(false);
        };
        self.regions[region].fate = Fate::Impossible(multipliers);
        Ok(true)
    }

    /// Takes the ratio on the function, or on those near it, if that is the lowest yet.
    fn try_function(&mut self, point: &Point, worth: &mut Worth, rival: usize) -> Result<(), WorstCaseError> {
        let rest = point.value(&self.setting.goal(&Default::default(), rival, &Rational::ZERO));
        let ratio = worth.of_the_root().map(|profit| Level::At((profit + rest) / point.value(&self.setting.u(rival))));
        let Some(ratio) = ratio.filter(|ratio| *ratio < self.lowest) else { return Ok(()) };
        let has_a_scale =
            |one: &Condition| point.at(Unknown::Unit).is_positive() || one.form.coefficient(&Unknown::Unit).is_zero();
        let conditions = worth.conditions();
        if conditions.iter().all(|one| point.meets(one) && has_a_scale(one))
            || matches!(self.programs.example(conditions, [])?, Least::Is(..))
        {
            self.lowest = ratio;
        }
        Ok(())
    }

    /// The region's own LP against this rival gives its lowest bound, and that is too low.
    fn refine(
        &mut self,
        region: usize,
        known: &Knowledge<'a>,
        rival: usize,
        level: Level,
    ) -> Result<(), WorstCaseError> {
        let case = self.regions[region].case.clone().expect("it has been placed");
        let (goal, rival) = (self.goal(&case, rival), self.rivals[rival]);
        let names = names_against(&self.cases.all[case.case].twins, &case.names, rival);
        let (mut underrated, mut is_inside) = (None, false);
        if let (_, Least::Is(_, point, _)) = &self.cases.solved[&goal] {
            let point = point.before_renaming(&names);
            let mut worth = Worth::new(self.subtrees, &point, true);
            self.try_function(&point, &mut worth, rival)?;
            (underrated, is_inside) =
                (worth.most_underrated(known), known.conditions.iter().all(|one| point.meets(one)));
        }
        if level >= self.lowest {
            return Ok(());
        } else if underrated.is_none() && self.regions[region].is_weakened {
            self.regions[region].fate = Fate::Sharpened(self.add(Some(region), None, &level));
            return Ok(());
        } else if (underrated.is_none() || (self.has_coins && !is_inside)) && self.excludes(region, known)? {
            return Ok(());
        }
        match underrated.or(known.undecided.keys().next_back().copied()) {
            Some(subtree) => self.split(region, known, subtree, &level),
            None if level == Level::None => return Err(WorstCaseError::NoRatio),
            None => self.lowest = level,
        }
        Ok(())
    }

    /// Goes on with a region for as long as it has the lowest bound. Gives the LPs that it then waits for.
    fn advance(&mut self, region: usize, least: &Level) -> Result<Vec<Goal>, WorstCaseError> {
        let known = self.knowledge(region);
        if self.regions[region].case.is_none() {
            if self.setting.has_prices && self.has_coins && self.excludes(region, &known)? {
                return Ok(Vec::new());
            }
            let is_plain = !self.has_coins && self.subtrees.at.len() <= MAX_PLAIN_NODES;
            let profit = self.subtrees.least_profit(self.setting, &known);
            let Some(profit) = profit.filter(|profit| !is_plain || profit.maxima.is_empty()) else {
                known.undecided.keys().next_back().iter().for_each(|&&last| self.split(region, &known, last, least));
                return Ok(Vec::new());
            };
            let conditions: Vec<_> = match self.has_coins || self.regions[region].decided.is_none() {
                true => known.conditions.iter().map(|one| (one.form.clone(), Vec::new())).collect(),
                false => against_the_winners(&known.conditions),
            };
            self.regions[region].is_weakened = conditions.iter().any(|(_, places)| places.len() > 1);
            self.regions[region].case = Some(self.cases.place(conditions, &profit));
        }
        // Each rival's bound, and whether its LP here is still to be solved.
        let mut bounds = vec![(Level::None, true); self.rivals.len()];
        for (rival, _, level) in self.ancestry(region).flat_map(|own| self.solved(own)) {
            bounds[rival].0 = level.max(&bounds[rival].0).clone();
        }
        self.regions[region].rivals.iter().for_each(|&rival| bounds[rival].1 = false);
        loop {
            let rival = bounds.iter().position_min().expect("a setting has a rival");
            let (level, is_due) = bounds[rival].clone();
            let goal = |rival: usize| self.goal(self.regions[region].case.as_ref().expect("it has been placed"), rival);
            if level >= self.lowest {
                return Ok(Vec::new());
            } else if self.queue.peek().is_some_and(|(Reverse(next), ..)| *next < level) {
                self.wait(region, level);
                return Ok(Vec::new());
            } else if !is_due {
                return self.refine(region, &known, rival, level).map(|()| Vec::new());
            }
            let Some((found, _)) = self.cases.solved.get(&goal(rival)) else {
                // Where one rival's bound has risen, the others' mostly do.
                let count = if self.regions[region].rivals.is_empty() { 1 } else { BATCH };
                let due = bounds.iter().positions(|(own, is_due)| *is_due && *own == level).map(goal);
                return Ok(due.filter(|goal| !self.cases.solved.contains_key(goal)).unique().take(count).collect());
            };
            bounds[rival] = (level.max(found.clone()), false);
            self.regions[region].rivals.push(rival);
        }
    }

    /// Gives the worst ratio. Some function is known to have `lowest`.
    pub(super) fn run(&mut self, lowest: Option<Rational>) -> Result<Rational, WorstCaseError> {
        self.lowest = lowest.map_or(Level::Any, Level::At);
        self.add(None, None, &Level::None);
        let number = |level: &Level| if let Level::At(ratio) = level { Some(ratio.clone()) } else { None };
        while let Some((Reverse(least), ..)) =
            self.queue.peek().filter(|(Reverse(next), ..)| *next < self.lowest).cloned()
        {
            self.programs.watch.report(|progress| {
                progress.at_least = number(&least).or(progress.at_least.take());
                (progress.lowest, progress.programs) = (number(&self.lowest), self.cases.solved.len() as u64);
            })?;
            if self.regions.len() > MAX_REGIONS || self.cases.is_full() {
                let cause = "too large: the cases of its proof pass the limit of about 1 GB; use fewer individuals";
                return Err(WorstCaseError::Setting(cause.into()));
            }
            let (mut waiting, mut goals) = (Vec::new(), Vec::new());
            for _ in 0..4 * BATCH {
                let is_next =
                    goals.len() < BATCH && self.queue.peek().is_some_and(|(Reverse(next), ..)| *next == least);
                let Some((.., Reverse(region))) = is_next.then(|| self.queue.pop()).flatten() else { break };
                let needed = self.advance(region, &least)?;
                waiting.extend((!needed.is_empty()).then_some(region));
                goals = goals.into_iter().chain(needed).unique().collect();
            }
            self.cases.solve(self.programs, &goals)?;
            waiting.into_iter().for_each(|region| self.wait(region, least.clone()));
        }
        let ratio =
            number(&self.lowest).ok_or(WorstCaseError::Setting("every rival team is worth 0 in this class".into()))?;
        self.programs
            .watch
            .report(|progress| (progress.at_least, progress.lowest) = (Some(ratio.clone()), Some(ratio.clone())))?;
        Ok(ratio)
    }

    fn multipliers(&self, goal @ (case, rival): Goal, ratio: &Rational) -> Result<Multipliers, WorstCaseError> {
        if let (_, Least::Is(.., multipliers)) = &self.cases.solved[&goal] {
            return Ok(multipliers.clone());
        }
        let case = &self.cases.all[case];
        match self.programs.least(Some(&self.setting.goal(&case.profit.form(), rival, ratio)), &cases::rows(case, 0))? {
            Least::Is(.., multipliers) => Ok(multipliers),
            _ => Err(WorstCaseError::NoRatio),
        }
    }

    /// After [`Self::run`]. Each rival is dealt with in the largest region whose bound is high enough.
    pub(super) fn proof(&self, ratio: &Rational) -> Result<Split, WorstCaseError> {
        let (mut cases, mut places) = (Vec::<Case>::new(), FxHashMap::default());
        let (mut steps, mut closed, mut uses) = (Vec::new(), Vec::new(), Vec::new());
        let mut left = vec![(0, (0..self.rivals.len()).collect_vec())];
        while let Some((region, mut rivals)) = left.pop() {
            let own = &self.regions[region];
            let done = self.solved(own).filter(|(rival, _, level)| **level >= self.lowest && rivals.contains(rival));
            let done = done.collect_vec();
            for &(rival, goal @ (case, mask), level) in &done {
                let place =
                    *places.entry(case).or_insert_with(|| (cases.len(), cases.push(self.cases.all[case].clone())).0);
                if cases[place].proofs.iter().all(|proof| proof.goal != kernel::Goal::Rival(mask)) {
                    let multipliers = self.multipliers(goal, ratio)?;
                    cases[place].proofs.push(Proof { goal: kernel::Goal::Rival(mask), multipliers });
                }
                closed.push(Closed {
                    region,
                    step: steps.len(),
                    rival: self.rivals[rival],
                    goal,
                    is_tight: *level == self.lowest,
                });
                rivals.retain(|&other| other != rival);
            }
            uses.extend(
                own.case.clone().filter(|_| !done.is_empty()).map(|one| Use { case: places[&one.case], ..one }),
            );
            let end = match &own.fate {
                _ if rivals.is_empty() => End::Covered,
                Fate::Open => End::Covered,
                Fate::Impossible(multipliers) => End::Impossible(multipliers.clone()),
                Fate::Sharpened(same) => {
                    left.push((*same, rivals));
                    continue;
                }
                Fate::Split(subtree, parts) => {
                    left.extend(parts.clone().rev().map(|part| (part, rivals.clone())));
                    End::Split(self.subtrees.all[*subtree].place)
                }
            };
            steps.push(Step { uses: std::mem::take(&mut uses), end });
        }
        Ok((cases, steps, closed))
    }
}
