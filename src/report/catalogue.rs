//! The built-in claims, as `teamcheck claims` lists them.

use itertools::Itertools;
use serde_json::{Value, json};

use super::text::Table;
use crate::paper::lean::NOT_CHECKED_HERE;
use crate::paper::{Group, PaperClaim};
use crate::search::Outcome;

pub(crate) fn expected(claim: &PaperClaim) -> Outcome {
    if claim.is_expected_to_hold() { Outcome::Held } else { Outcome::Refuted }
}

/// Names the Lean theorem of each of the claims that has one.
pub(super) fn lean_note<'a>(claims: impl Iterator<Item = &'a PaperClaim>) -> String {
    const WIDTH: usize = 98;
    let named = claims.filter_map(|claim| Some(format!("{} is {},", claim.id, claim.in_lean()?.0.rsplit('.').next()?)));
    let lines =
        named.coalesce(
            |line, next| if line.len() + next.len() < WIDTH { Ok(format!("{line} {next}")) } else { Err((line, next)) },
        );
    match lines.collect_vec().join("\n  ").strip_suffix(',') {
        Some(list) => {
            format!("A theorem in lean/ proves each of these for all n and k. {NOT_CHECKED_HERE}.\n  {list}\n")
        }
        None => String::new(),
    }
}

pub(super) fn lean_json(claim: &PaperClaim) -> Value {
    claim
        .in_lean()
        .map(|(name, restriction)| json!({"theorem": name, "restriction": restriction, "checked_by_this_run": false}))
        .into()
}

fn groups<'a>(claims: &'a [&'a PaperClaim]) -> impl Iterator<Item = &'a [&'a PaperClaim]> {
    claims.chunk_by(|a, b| a.group.names() == b.group.names())
}

pub(crate) fn list(claims: &[&PaperClaim]) -> String {
    let rows = groups(claims).flat_map(|group| {
        let rows = group.iter().map(|claim| vec![claim.id.into(), expected(claim).to_string(), claim.place.into()]);
        [vec![group[0].group.names().1.into()]].into_iter().chain(rows)
    });
    Table::new(&["claim", "expected", "source"], rows).text()
        + &lean_note(claims.iter().copied())
        + "\n`teamcheck claims CLAIM` explains one.\n"
}

pub(crate) fn explanation(claim: &PaperClaim) -> String {
    let PaperClaim { id, statement, hypotheses, place, group, .. } = claim;
    let in_lean = |(name, restriction): (String, Option<&str>)| {
        format!("  in Lean     {}; {NOT_CHECKED_HERE}\n", [Some(&*name), restriction].iter().flatten().join(", "))
    };
    format!(
        "{id}\n  statement   {statement}\n  hypotheses  {hypotheses}\n  place       {place}\n  expected    {} ({})\n",
        expected(claim),
        group.names().1.to_lowercase()
    ) + &claim.in_lean().into_iter().map(in_lean).join("")
}

pub(crate) fn json(claim: &PaperClaim) -> Value {
    let PaperClaim { id, statement, hypotheses, place, group, cases, .. } = claim;
    json!({"id": id, "statement": statement, "hypotheses": hypotheses, "place": place, "group": group.names().0, "expected": expected(claim), "default_cases": cases, "lean": lean_json(claim)})
}

/// Of proof steps, other algorithms and what is false on purpose, it has only the names.
pub(crate) fn markdown(claims: &[&PaperClaim]) -> String {
    let cell = |text: &str| text.replace('|', "\\|").replace('*', "\\*").replace('_', "\\_");
    let mut tables = groups(claims).map(|group| {
        let mut rows = group.iter().map(|claim| {
            format!("| `{}` | {} |\n", claim.id, [claim.statement, claim.hypotheses, claim.place].map(cell).join(" | "))
        });
        let title = format!("## {}: expected `{}`", group[0].group.names().1, expected(group[0]));
        if matches!(group[0].group, Group::Step(_) | Group::Algorithm | Group::Variant) {
            return format!("{title}\n\n{}.\n", group.iter().map(|claim| format!("`{}`", claim.id)).join(", "));
        }
        format!("{title}\n\n| id | statement | hypotheses | place |\n|---|---|---|---|\n{}", rows.join(""))
    });
    tables.join("\n")
}
