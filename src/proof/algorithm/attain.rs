//! Finds a function with the worst ratio or one near it, and as plain a one as it can.

use itertools::Itertools;

use super::WorstCaseError;
use super::branching::{Closed, Search};
use super::program::{Least, Point, Programs, floor_rows};
use super::worth::Worth;
use crate::kernel::{Knowledge, Rule, Setting};
use crate::language::FunctionClass::{Coverage, Modular, Symmetric};
use crate::language::Set;
use crate::linear::{Form, Unknown};
use crate::number::Rational;

/// The LPs that may be spent on each plainer class.
const TRIES: usize = 60;
/// Past this, the inequalities of coverage functions are too dense.
const MAX_COVERED: usize = 7;

impl<'a> Search<'a> {
    fn is_as_low(&self, worth: &mut Worth, point: &Point, rival: usize, most: &Rational) -> bool {
        let rest = point.value(&self.setting.goal(&Form::default(), rival, most));
        point.value(&self.setting.u(rival)).is_positive()
            && worth.of_the_root().is_some_and(|profit| !(profit + rest).is_positive())
    }

    /// A function of the programs' class with a ratio of at most `most`. Unless the tries run out, `None` means that
    /// these regions have none.
    fn seek<'t>(
        &self,
        programs: &Programs,
        regions: impl Iterator<Item = &'t Closed>,
        most: &Rational,
        mut tries: usize,
    ) -> Result<Option<(Point, usize)>, WorstCaseError> {
        for tight @ &Closed { rival, .. } in regions.filter(|one| one.is_tight) {
            let mut left: Vec<Knowledge> = vec![self.knowledge_in(tight)];
            while let Some(known) = left.pop().filter(|_| tries > 0) {
                tries -= 1;
                let profit = self.subtrees.least_profit(self.setting, &known).expect("its region had one");
                let is_low = self.setting.goal(&profit.form(), rival, most).negated();
                let rows = floor_rows(&profit).chain([(None, is_low, 0), (None, self.setting.u(rival), 1)]);
                let Least::Is(_, point, _) = programs.example(known.conditions.clone(), rows)? else { continue };
                let mut worth = Worth::new(self.subtrees, &point, false);
                if self.is_as_low(&mut worth, &point, rival, most) {
                    return Ok(Some((point, rival)));
                } else if let Some(subtree) = worth.most_underrated(&known) {
                    let ways = (0..self.subtrees.all[subtree].outcomes.len()).rev();
                    left.extend(ways.filter_map(|way| self.subtrees.decide(&known, subtree, way)));
                }
            }
        }
        Ok(None)
    }

    /// Averages the function over ever larger groups of elements, for as long as its ratio stays as low.
    fn symmetrised(&self, mut point: Point, rival: usize, most: &Rational) -> Point {
        let (n, mut groups) = (self.setting.n, (0..self.setting.n).map(|i| 1usize << i).collect_vec());
        for [a, b] in (0..n).array_combinations().filter(|_| self.setting.agents.is_none()) {
            let both = groups[a] | groups[b];
            let merged = groups.iter().map(|&group| if group & both == 0 { group } else { both }).collect_vec();
            let counts = |mask: &usize| merged.iter().map(|group| (group & mask).count_ones()).collect_vec();
            let mut averaged = point.clone();
            for alike in (0..1 << n).into_group_map_by(counts).into_values() {
                let mean = alike.iter().map(|&mask| point.at(Unknown::Utility(mask))).sum::<Rational>()
                    / Rational::from(alike.len());
                alike.into_iter().for_each(|mask| averaged.values[mask] = mean.clone());
            }
            if self.is_as_low(&mut Worth::new(self.subtrees, &averaged, false), &averaged, rival, most) {
                (point, groups) = (averaged, merged);
            }
        }
        point
    }

    /// A function with the ratio if there is one, and otherwise one at most 1/1000 above it. Gives that bound too.
    pub(super) fn attain(&self, closed: &[Closed], ratio: &Rational) -> Result<(Point, Rational), WorstCaseError> {
        let (setting, watch) = (self.setting, &self.programs.watch);
        let is_plainer =
            |class: &_| *class < setting.class && setting.class != Symmetric && setting.items() <= MAX_COVERED;
        for most in [ratio.clone(), ratio + Rational::new(1, 1000)] {
            let mut plainest = None;
            for class in [Coverage, Modular].into_iter().filter(is_plainer) {
                let plainer = Setting { class, dr_ratio: None, ..setting.clone() };
                // The tree of a class in which u(∅) is free has an unknown for it.
                let is_normalised = (Rule::NonNegative(Set::EMPTY), setting.u(0).negated());
                let programs =
                    Programs::with_rules(setting, plainer.inequalities().chain([is_normalised]), 0, watch.clone());
                let Some((point, _)) = self.seek(&programs, closed.iter().unique_by(|one| one.goal), &most, TRIES)?
                else {
                    break;
                };
                plainest = Some(point);
            }
            if let Some(point) = plainest {
                return Ok((point, most));
            } else if let Some((point, rival)) = self.seek(self.programs, closed.iter(), &most, usize::MAX)? {
                return Ok((
                    if setting.class > Coverage { self.symmetrised(point, rival, &most) } else { point },
                    most,
                ));
            }
        }
        Err(WorstCaseError::Unconfirmed("no instance comes near the ratio".into()))
    }
}
