//! Lets few cases serve all paths of a small worst case. A case keeps only what its proof uses, and then serves each
//! path whose comparisons add up to its conditions, and whose profit is at least its own by monotonicity.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::WorstCaseError;
use super::branching::{Closed, Search};
use super::program::{Least, Point, Programs, Row, condition_rows, floor_rows};
use super::rerun::inside;
use super::shorten::{MAX_ELEMENTS, long_steps};
use super::symmetry::statement;
use crate::kernel::{Case, Goal, Multipliers, Profit, Proof, Rule, Step, Use, inverse};
use crate::linear::{Form, Unknown, renamed_mask};
use crate::number::Rational;

/// Of the triples of a region with its rival, a case, and a renaming.
const MAX_TRIALS: usize = 400_000;

/// What is known in a region, and what has been found to follow from that.
struct Known {
    conditions: Vec<Form>,
    profit: Profit,
    /// It meets the conditions.
    example: Option<Point>,
    /// By the form, and by whether it is a profit.
    follows: FxHashMap<(Form, bool), Option<Multipliers>>,
}

/// The proof as a case of its own, with the conditions that it uses, and with its mean of floors for each maximum.
pub(crate) fn used_part(case: &Case, Proof { goal, multipliers }: &Proof) -> Case {
    let (mut conditions, mut certain, mut steps) = (Vec::new(), case.profit.certain.clone(), Vec::new());
    let used = |maximum: usize| {
        let floors = multipliers.iter().filter(|(rule, _)| matches!(rule, Rule::Floor(place, _) if *place == maximum));
        floors.map(|(_, share)| share).sum::<Rational>()
    };
    for (rule, share) in multipliers.iter().filter(|(_, share)| share.is_positive()) {
        match *rule {
            Rule::Floor(place, floor) => {
                let (floors, weight) = &case.profit.maxima[place];
                certain = certain.plus(&(share * weight / used(place)), &floors[floor]);
            }
            Rule::Condition(place) => {
                steps.push((Rule::Condition(conditions.len()), share.clone()));
                conditions.push(case.conditions[place].clone());
            }
            _ => steps.push((rule.clone(), share.clone())),
        }
    }
    let (profit, proofs) = (Profit { certain, maxima: Vec::new() }, vec![Proof { goal: *goal, multipliers: steps }]);
    Case { conditions, profit, twins: Vec::new(), proofs }
}

fn rival_of(case: &Case) -> usize {
    if let Goal::Rival(rival) = case.proofs[0].goal { rival } else { 0 }
}

impl Known {
    /// False where a simple function shows that it does not follow, which spares most LPs.
    fn may_imply(&self, form: &Form, is_a_profit: bool) -> bool {
        if !is_a_profit {
            let is_offered = |unknown| self.conditions.iter().any(|own| own.coefficient(unknown).is_negative());
            return form.terms().iter().all(|(unknown, share)| share.is_positive() || is_offered(unknown))
                && self.example.iter().all(|point| !point.value(form).is_negative());
        }
        let sets = form
            .terms()
            .iter()
            .filter_map(|(unknown, _)| if let Unknown::Utility(mask) = unknown { Some(*mask) } else { None });
        // Each is 1 on the supersets of one set.
        sets.flat_map(|mask| [mask, mask & mask.wrapping_neg(), mask & mask.saturating_sub(1)]).unique().all(|set| {
            let at = |form: &Form| {
                form.at(|unknown| usize::from(matches!(unknown, Unknown::Utility(mask) if mask & set == set)).into())
            };
            let greatest =
                |(floors, weight): &(Vec<Form>, Rational)| floors.iter().map(at).max().map(|most| most * weight);
            at(&self.profit.certain) + self.profit.maxima.iter().filter_map(greatest).sum::<Rational>() >= at(form)
        })
    }

    /// The first programs have no rules, and the second have monotonicity.
    fn implies(
        &mut self,
        programs: &[Programs; 2],
        form: Form,
        is_a_profit: bool,
    ) -> Result<Option<Multipliers>, WorstCaseError> {
        let key = (form, is_a_profit);
        if !self.follows.contains_key(&key) {
            if !self.may_imply(&key.0, is_a_profit) {
                return Ok(None);
            }
            let (goal, rows): (_, Vec<Row>) = match is_a_profit {
                true => (self.profit.form().minus(&key.0), floor_rows(&self.profit).collect()),
                false => (key.0.clone(), condition_rows(self.conditions.iter().map(|form| (form, 0))).collect()),
            };
            let least = programs[usize::from(is_a_profit)].least(Some(&goal), &rows)?;
            self.follows.insert(key.clone(), if let Least::Is(.., steps) = least { Some(steps) } else { None });
        }
        Ok(self.follows[&key].clone())
    }

    fn use_of(
        &mut self,
        programs: &[Programs; 2],
        place: usize,
        case: &Case,
        names: &[usize],
    ) -> Result<Option<Use>, WorstCaseError> {
        let (back, mut implied) = (inverse(names), Vec::new());
        let conditions = case.conditions.iter().enumerate().map(|(place, form)| (Some(place), form));
        for (place, form) in
            conditions.chain([(None, &case.profit.certain)]).map(|(place, form)| (place, form.renamed(&back)))
        {
            let is_known = if place.is_some() { self.conditions.contains(&form) } else { self.profit.form() == form };
            if !is_known {
                let Some(steps) = self.implies(programs, form, place.is_none())? else { return Ok(None) };
                implied.push((place, steps));
            }
        }
        Ok(Some(Use { case: place, names: names.into(), implied }))
    }
}

impl Search<'_> {
    pub(super) fn merge(
        &self,
        closed: &[Closed],
        cases: &mut Vec<Case>,
        steps: &mut [Step],
    ) -> Result<(), WorstCaseError> {
        let (setting, n) = (self.setting, self.setting.n);
        if n > MAX_ELEMENTS {
            return Ok(());
        }
        let parts = cases.iter().flat_map(|case| case.proofs.iter().map(move |proof| used_part(case, proof)));
        let parts = parts.sorted_by_key(|part| part.proofs[0].multipliers.len());
        let parts = parts.unique_by(|part| statement(setting, part, rival_of(part))).collect_vec();
        let renamings = (0..n).permutations(n).filter(|names| setting.is_a_renaming(names)).collect_vec();
        if closed.len() * parts.len() * renamings.len() > MAX_TRIALS * setting.rivals().len() {
            return Ok(());
        }
        let monotone = long_steps(setting).filter(|(rule, _)| matches!(rule, Rule::Monotone(_))).collect_vec();
        let programs = [Vec::new(), monotone]
            .map(|rules| Programs::with_rules(setting, rules.into_iter(), 0, self.programs.watch.clone()));
        // For each case, the places in `closed` that it serves.
        let (mut offers, mut known) = (vec![Vec::new(); parts.len()], FxHashMap::default());
        for (task, one) in closed.iter().enumerate() {
            let known = known.entry(one.step).or_insert_with(|| {
                let own = self.knowledge_in(one);
                let profit = self.subtrees.least_profit(setting, &own).expect("its region had one");
                let example =
                    inside(self.programs, &own.conditions.iter().copied().cloned().collect_vec()).ok().flatten();
                Known {
                    conditions: own.conditions.iter().map(|one| one.form.clone()).collect(),
                    profit,
                    example,
                    follows: FxHashMap::default(),
                }
            });
            for (place, part) in parts.iter().enumerate() {
                let fitting = renamings.iter().filter(|names| renamed_mask(one.rival, names) == rival_of(part));
                let found = fitting.filter_map(|names| known.use_of(&programs, place, part, names).transpose()).next();
                offers[place].extend(found.transpose()?.map(|found| (task, found)));
            }
        }
        if offers.iter().flatten().map(|(task, _)| task).unique().count() < closed.len() {
            return Ok(());
        }
        cases.clear();
        steps.iter_mut().for_each(|step| step.uses.clear());
        // Greedy set cover.
        while let Some(best) = (0..parts.len())
            .filter(|&place| !offers[place].is_empty())
            .max_by_key(|&place| (offers[place].len(), Reverse(place)))
        {
            let served = std::mem::take(&mut offers[best]);
            let is_left = |(task, _): &(usize, Use)| served.binary_search_by_key(task, |(own, _)| *own).is_err();
            offers.iter_mut().for_each(|all| all.retain(is_left));
            served
                .into_iter()
                .for_each(|(task, one)| steps[closed[task].step].uses.push(Use { case: cases.len(), ..one }));
            cases.push(parts[best].clone());
        }
        Ok(())
    }
}
