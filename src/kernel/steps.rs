//! Checks the split of a decision tree into cases: that they cover every function and rival, and reach the ratio.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Case, Certificate, Conditions, End, Flaw, Goal, Knowledge, Scope, Setting, Step, Subtrees, Use};
use crate::linear::renamed_mask;
use crate::number::Rational;

/// The renaming that exchanges two elements.
pub(crate) fn swap(n: usize, a: usize, b: usize) -> Vec<usize> {
    let mut names = (0..n).collect_vec();
    names.swap(a, b);
    names
}

/// The renaming that undoes this one.
pub(crate) fn inverse(names: &[usize]) -> Vec<usize> {
    (0..names.len()).sorted_by_key(|&i| names[i]).collect()
}

/// The set with the first of each list of twins in place of those that it has.
pub(crate) fn among_twins(twins: &[Vec<usize>], mask: usize) -> usize {
    twins.iter().fold(mask, |mask, list| {
        let count = list.iter().filter(|&i| mask >> i & 1 == 1).count();
        list.iter().enumerate().fold(mask, |mask, (place, i)| (mask & !(1 << i)) + (usize::from(place < count) << i))
    })
}

/// Gives the rivals against which the case reaches the ratio.
fn beaten(setting: &Setting, ratio: &Rational, case: &Case) -> Result<FxHashSet<usize>, Flaw> {
    let Case { conditions, profit, twins, proofs } = case;
    let (n, known) = (setting.n, conditions.iter().collect::<FxHashSet<_>>());
    setting
        .knows(conditions.iter().chain([&profit.certain]).chain(profit.maxima.iter().flat_map(|(forms, _)| forms)))?;
    Flaw::Twins.unless(twins.iter().flatten().all_unique() && twins.iter().flatten().all(|&i| i < n))?;
    for names in twins.iter().flat_map(|list| list.array_windows()).map(|&[a, b]| swap(n, a, b)) {
        Flaw::Twins
            .unless(setting.is_a_renaming(&names) && profit.renamed(&names) == profit.renamed(&swap(n, 0, 0)))?;
        Flaw::Twins.unless(conditions.iter().all(|form| known.contains(&form.renamed(&names))))?;
    }
    let (scope, mut beaten) = (Conditions::of(setting, case), FxHashSet::default());
    for proof in proofs {
        let Goal::Rival(rival) = proof.goal else { return Err(Flaw::Extra) };
        let checked = scope.proves(&setting.goal(&profit.form(), rival, ratio), &proof.multipliers);
        checked.map_err(|flaw| Flaw::For(proof.goal, flaw.into()))?;
        beaten.insert(rival);
    }
    Ok(beaten)
}

/// Some functions, and the rivals against which they are still to be shown to reach the ratio.
type Task<'a> = (Knowledge<'a>, Vec<usize>);

struct Checker<'a> {
    setting: &'a Setting,
    subtrees: Subtrees<'a>,
    cases: Vec<(&'a Case, FxHashSet<usize>)>,
}

impl Checker<'_> {
    /// Gives the rivals that are left.
    fn apply(
        &self,
        Use { case, names, implied }: &Use,
        known: &Knowledge,
        rivals: Vec<usize>,
    ) -> Result<Vec<usize>, Flaw> {
        let (Case { conditions, profit, twins, .. }, beaten) = self.cases.get(*case).ok_or(Flaw::NotItsCase)?;
        Flaw::Foreign.unless(self.setting.is_a_renaming(names))?;
        let least = self.subtrees.least_profit(self.setting, known).ok_or(Flaw::NotItsCase)?;
        let forms = known.conditions.iter().map(|condition| &condition.form).collect_vec();
        let (scope, back) = (Conditions::new(self.setting, forms.clone()), inverse(names));
        let proof = |place: Option<usize>| implied.iter().find(|(own, _)| *own == place).map(|(_, steps)| steps);
        for (place, condition) in conditions.iter().map(|form| form.renamed(&back)).enumerate() {
            match proof(Some(place)) {
                Some(steps) => scope.proves(&condition, steps).map(drop)?,
                None => Flaw::NotItsCase.unless(forms.contains(&&condition))?,
            }
        }
        match proof(None).filter(|_| profit.maxima.is_empty()) {
            Some(steps) => {
                let scope = Conditions { maxima: &least.maxima, ..scope };
                scope.proves(&least.form().minus(&profit.certain.renamed(&back)), steps).map(drop)?;
            }
            None => Flaw::NotItsCase.unless(least.renamed(&swap(self.setting.n, 0, 0)) == profit.renamed(&back))?,
        }
        Ok(rivals
            .into_iter()
            .filter(|&rival| !beaten.contains(&among_twins(twins, renamed_mask(rival, names))))
            .collect())
    }

    /// Gives the tasks that the step leaves.
    fn step<'k>(&'k self, Step { uses, end }: &Step, (known, rivals): Task<'k>) -> Result<Vec<Task<'k>>, Flaw> {
        let rivals = uses.iter().try_fold(rivals, |rivals, one| self.apply(one, &known, rivals))?;
        match end {
            End::Covered => rivals.first().map_or(Ok(Vec::new()), |&rival| Err(Flaw::Missing(Goal::Rival(rival)))),
            End::Impossible(multipliers) => self.setting.excludes(&known.conditions, multipliers).map(|()| Vec::new()),
            End::Split(place) => {
                let subtree = self.subtrees.at.get(*place).filter(|subtree| known.undecided.contains_key(subtree));
                let subtree = *subtree.ok_or(Flaw::Split)?;
                let ways = 0..self.subtrees.all[subtree].outcomes.len();
                Ok(ways.filter_map(|way| Some((self.subtrees.decide(&known, subtree, way)?, rivals.clone()))).collect())
            }
        }
    }
}

/// The tree must have been checked.
pub(super) fn check(
    setting: &Setting,
    ratio: &Rational,
    Certificate { tree, cases, steps }: &Certificate,
) -> Result<(), Flaw> {
    // Only then does a ratio against the maximal sets carry over to the smaller ones.
    Flaw::NegativeRatio.unless(setting.has_prices || !ratio.is_negative())?;
    let checked = cases.iter().enumerate().map(|(place, case)| {
        beaten(setting, ratio, case).map(|rivals| (case, rivals)).map_err(|flaw| Flaw::InCase(place, flaw.into()))
    });
    let checker = Checker { setting, cases: checked.try_collect()?, subtrees: Subtrees::new(setting, tree) };
    let start = checker.subtrees.enter(Knowledge::default(), checker.subtrees.at[0], Rational::ONE);
    let mut tasks = Vec::from_iter(start.map(|known| (known, setting.rivals())));
    for (place, step) in steps.iter().enumerate() {
        let left = checker.step(step, tasks.pop().ok_or(Flaw::Tree)?);
        tasks.extend(left.map_err(|flaw| Flaw::AtStep(place, flaw.into()))?.into_iter().rev());
    }
    Flaw::Tree.unless(tasks.is_empty())
}
