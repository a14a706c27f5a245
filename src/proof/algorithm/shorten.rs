//! Makes the proofs of a small worst case short, and lets each use few conditions.

use itertools::{Itertools, iproduct};

use super::WorstCaseError;
use super::cases::rows;
use super::program::{Least, Programs};
use crate::kernel::{Case, Conditions, Goal, Multipliers, Rule, Scope, Setting};
use crate::language::Set;
use crate::linear::Form;
use crate::number::Rational;

/// Of LPs, each counted as 4^n, which is about its number of rows.
const MAX_WORK: usize = 300_000;
pub(super) const MAX_ELEMENTS: usize = 6;

/// The class's rules for all pairs of sets, each of which stands for many elementary ones.
pub(super) fn long_steps(setting: &Setting) -> impl Iterator<Item = (Rule, Form)> {
    let pairs = iproduct!(1usize..1 << setting.n, 1usize..1 << setting.n);
    let within_a_block = pairs.filter(|(x, y)| x != y && setting.blocks().any(|block| (x | y) & !block == 0));
    let rules = within_a_block.filter_map(|(x, y)| match x & y {
        both if both == x => Some(Rule::Monotone([x, y].map(Set::Elements))),
        both if both == y || (x > y && setting.dr_ratio.is_none()) => None,
        both => Some(Rule::Submodular([x, y, x | y, both].map(Set::Elements).into())),
    });
    let with_forms = rules.filter_map(|rule| Conditions::new(setting, Vec::new()).form(&rule).map(|form| (rule, form)));
    with_forms.chain(setting.inequalities()).unique_by(|(_, form)| form.clone())
}

fn conditions(multipliers: &Multipliers) -> impl Iterator<Item = &Rule> {
    multipliers.iter().map(|(rule, _)| rule).filter(|rule| matches!(rule, Rule::Condition(_)))
}

pub(super) fn shorten(
    setting: &Setting,
    programs: &Programs,
    ratio: &Rational,
    cases: &mut [Case],
) -> Result<(), WorstCaseError> {
    let proofs: usize = cases.iter().map(|case| case.proofs.len()).sum();
    if setting.n > MAX_ELEMENTS || proofs << (2 * setting.n) > MAX_WORK {
        return Ok(());
    }
    let drops_conditions = (4 * proofs) << (2 * setting.n) <= MAX_WORK && setting.n < MAX_ELEMENTS;
    // In the dual of an LP whose rows may each be short by 1, the multipliers' sum is made least.
    let programs = Programs::with_rules(setting, long_steps(setting), -1, programs.watch.clone());
    for case in cases {
        let (all, profit) = (rows(case, -1), case.profit.form());
        for proof in &mut case.proofs {
            let Goal::Rival(rival) = proof.goal else { continue };
            let with_only = |may_use: &dyn Fn(&Rule) -> bool| {
                let rows = all
                    .iter()
                    .filter(|(rule, ..)| rule.iter().all(|rule| matches!(rule, Rule::Floor(..)) || may_use(rule)));
                let least = programs.least(Some(&setting.goal(&profit, rival, ratio)), &rows.cloned().collect_vec())?;
                Ok::<_, WorstCaseError>(if let Least::Is(.., multipliers) = least { Some(multipliers) } else { None })
            };
            let Some(mut best) = with_only(&|_| true)? else { continue };
            for spare in conditions(&best).filter(|_| drops_conditions).cloned().collect_vec() {
                best = with_only(&|rule| *rule != spare && conditions(&best).contains(rule))?.unwrap_or(best);
            }
            proof.multipliers = best;
        }
    }
    Ok(())
}
