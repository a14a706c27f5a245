//! Names the elements so that cases which differ only in names come out the same.
//!
//! A poor naming can only fail to merge two cases, since they merge only where their renamed forms are equal.

use std::hash::{BuildHasher, Hash};

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::kernel::{Case, Profit, Setting};
use crate::linear::{Form, Unknown, renamed_mask};

fn hash(value: impl Hash) -> u64 {
    let mixed = FxBuildHasher.hash_one(value);
    (mixed ^ mixed >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

fn sum(hashes: impl Iterator<Item = u64>) -> u64 {
    hashes.fold(0, u64::wrapping_add)
}

/// Colours each element by the colours of the lists, forms and terms that it is in. Each list has a role.
fn refined(lists: &[(u64, &[Form])], colours: &[u64]) -> Vec<u64> {
    let members = |unknown: Unknown| {
        let mask = match unknown {
            Unknown::Utility(mask) => mask,
            Unknown::Price(i) => 1 << i,
            _ => 0,
        };
        (0..colours.len()).filter(move |i| mask >> i & 1 == 1)
    };
    let of_term = |(unknown, coefficient): &(Unknown, _)| {
        hash((sum(members(*unknown).map(|i| colours[i])), matches!(unknown, Unknown::Utility(_)), coefficient))
    };
    let of_form = |form: &Form| hash(sum(form.terms().iter().map(of_term)));
    let mut next = colours.iter().map(hash).collect_vec();
    for (role, forms) in lists {
        let list = hash((role, sum(forms.iter().filter(|_| forms.len() > 1).map(of_form))));
        for form in *forms {
            let whole = hash((list, of_form(form)));
            for term in form.terms() {
                let colour = hash((whole, of_term(term)));
                members(term.0).for_each(|i| next[i] = next[i].wrapping_add(colour));
            }
        }
    }
    next
}

/// The elements of the bit mask `marked` are kept apart from the others, and so are those of each agent.
pub(super) fn canonical_names(setting: &Setting, conditions: &[Form], profit: &Profit, marked: usize) -> Vec<usize> {
    let (n, one) = (setting.n, std::slice::from_ref);
    let maxima = profit.maxima.iter().map(|(forms, weight)| (hash(weight), &forms[..]));
    let lists =
        conditions.iter().map(|form| (0, one(form))).chain([(1, one(&profit.certain))]).chain(maxima).collect_vec();
    let mut colours = (0..n).map(|i| hash((i / setting.items(), marked >> i & 1, 1))).collect_vec();
    for singled_out in 0..n {
        let mut count = 0;
        while (count + 1..n).contains(&colours.iter().unique().count()) {
            count = colours.iter().unique().count();
            colours = refined(&lists, &colours);
        }
        let Some(&shared) = colours.iter().duplicates().min() else { break };
        colours
            .iter_mut()
            .filter(|colour| **colour == shared)
            .take(1)
            .for_each(|colour| *colour = hash((shared, singled_out)));
    }
    let mut names = vec![0; n];
    (0..n).sorted_by_key(|&i| (i / setting.items(), colours[i])).enumerate().for_each(|(name, i)| names[i] = name);
    names
}

/// What a case says against one rival, in names that do not depend on its own.
pub(crate) fn statement(
    setting: &Setting,
    Case { conditions, profit, .. }: &Case,
    rival: usize,
) -> (Vec<Form>, Profit, usize) {
    let names = canonical_names(setting, conditions, profit, rival);
    (
        conditions.iter().map(|form| form.renamed(&names)).sorted().collect(),
        profit.renamed(&names),
        renamed_mask(rival, &names),
    )
}

/// The same naming up to twins, under which the rival has the first twins of each list.
pub(crate) fn names_against(twins: &[Vec<usize>], names: &[usize], rival: usize) -> Vec<usize> {
    let mut changed = names.to_vec();
    for list in twins {
        let members = (0..names.len()).filter(|&i| list.contains(&names[i]));
        members.sorted_by_key(|i| rival >> i & 1 == 0).zip(list).for_each(|(i, &name)| changed[i] = name);
    }
    changed
}
