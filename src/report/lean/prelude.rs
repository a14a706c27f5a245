//! The definitions and lemmas that stand before a theorem. Each paragraph of the Lean files is kept only if it is used.

use itertools::Itertools;
use rustc_hash::FxHashSet;

const DEFINITIONS: &str = include_str!("definitions.lean");
const LEMMAS: [&str; 4] = [
    include_str!("sets.lean"),
    include_str!("symmetry.lean"),
    include_str!("polynomial.lean"),
    include_str!("checker.lean"),
];
pub(super) const NUMBERS: [&str; 6] = ["Field", "LE", "LT", "LawfulOrderLT", "IsLinearOrder", "OrderedRing"];

const OPENING: &str = "\
/-
Written by teamcheck for Lean 4.33, with no library. To check it: lean FILE
The claim is `theorem statement`, at the end. Its meaning rests only on the definitions that come first.
The numbers are any ordered field, such as the reals.
-/
set_option linter.unusedSectionVars false
set_option linter.unusedSimpArgs false
set_option linter.unusedVariables false
set_option maxHeartbeats 0
set_option maxRecDepth 100000
open Lean.Grind Std
noncomputable section
namespace Teamcheck
";

fn words(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().filter(|line| !["--", "/--"].iter().any(|start| line.trim_start().starts_with(start)));
    let pieces = code.flat_map(|line| line.split(|c: char| !(c.is_alphanumeric() || "_∑[".contains(c))));
    // The bracket tells the notation `max[` from the word `max`.
    pieces.flat_map(|piece| piece.split_inclusive('['))
}

/// The names and the notation that a paragraph brings in.
fn declared(paragraph: &str) -> impl Iterator<Item = &str> {
    let is_a_keyword = |word| ["def", "abbrev", "theorem", "structure", "class", "inductive", "macro"].contains(&word);
    let pairs =
        paragraph.lines().filter(|line| !line.starts_with("/--")).flat_map(|line| line.split(' ').tuple_windows());
    let names = pairs.filter(move |&(word, _)| is_a_keyword(word) || word.starts_with("notation"));
    names.filter_map(|(_, name)| words(name).filter(|word| !word.is_empty()).last())
}

/// What a user's name must not hide.
pub(super) fn is_reserved(name: &str) -> bool {
    declared(DEFINITIONS)
        .chain(NUMBERS)
        .chain(["Proof", "Std", "And", "Eq", "rfl", "trivial", "congrArg", "true", "false", "_"])
        .contains(&name)
}

/// A paragraph uses only those before it.
fn needed<'a>(sources: &[&'a str], used: &mut FxHashSet<&'a str>) -> String {
    let mut kept = Vec::new();
    for paragraph in sources.iter().flat_map(|source| source.trim_end().split("\n\n")).collect_vec().into_iter().rev() {
        if declared(paragraph).any(|name| used.contains(name)) {
            used.extend(words(paragraph));
            kept.push(paragraph);
        }
    }
    kept.iter().rev().join("\n\n")
}

pub(super) fn file(theorem: &str) -> String {
    let mut used = words(theorem).collect();
    let (lemmas, definitions) = (needed(&LEMMAS, &mut used), needed(&[DEFINITIONS], &mut used));
    let numbers = NUMBERS.map(|class| format!("[{class} K]")).join(" ");
    format!(
        "{OPENING}\n/-! ## Definitions -/\n\nsection\nvariable {{α K : Type}} {numbers}\n\n{definitions}\n\n\
         /-! ## Lemmas for the proof. They need not be read. -/\n\nnamespace Proof\n\n{lemmas}\n\nend Proof\nend\n\n\
         /-! ## The theorem -/\n\nset_option autoImplicit false\n\n{theorem}"
    )
}
