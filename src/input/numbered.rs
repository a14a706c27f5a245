//! Reads what names individuals by number: groups, and the edges of a graph.

use itertools::Itertools;

use super::{Fields, Node};
use crate::model::limit::{MAX_INDIVIDUALS, MAX_OWN_INDIVIDUALS};
use crate::model::{Constraint, Counts, Grid, InputError, Team, Utility};
use crate::number::Rational;

pub(super) fn partition(fields: &Fields, n: usize) -> Result<Constraint, InputError> {
    fields.allow_only(&["kind", "groups", "limits"])?;
    let (node, mut group_of) = (fields.required("groups")?, vec![None; n]);
    let groups = node.items()?;
    for (group, members) in groups.iter().enumerate() {
        for member in members.items()? {
            let i = member.whole(0..=n.saturating_sub(1))?;
            if group_of.get_mut(i).is_none_or(|known| known.replace(group).is_some()) {
                return Err(member.error(format!("individual {i} is in a group already")));
            }
        }
    }
    if let Some(i) = group_of.iter().position(Option::is_none) {
        return Err(node.error(format!("individual {i} is in no group; one with no limit needs a group of its own")));
    }
    let limits = match fields.optional("limits") {
        None => vec![1; groups.len()],
        Some(node) => Some(node.list(|limit| limit.whole(0..=MAX_INDIVIDUALS))?)
            .filter(|limits| limits.len() == groups.len())
            .ok_or_else(|| node.error(format!("expected a limit for each of the {} groups", groups.len())))?,
    };
    Ok(Constraint::Partition { group_of: group_of.into_iter().flatten().collect(), limits })
}

/// At least one team, as bit masks in order.
pub(crate) fn listed_teams(node: &Node, n: usize) -> Result<Vec<usize>, InputError> {
    if !(1..=MAX_OWN_INDIVIDUALS).contains(&n) {
        return Err(node.error(format!("teams can be listed for 1 to {MAX_OWN_INDIVIDUALS} individuals, but n = {n}")));
    }
    let masks = node.list(|team| Ok(Team::from_iter(team.list(|member| member.whole(0..=n - 1))?).mask()))?;
    let masks = masks.into_iter().sorted().dedup().collect_vec();
    if masks.is_empty() { Err(node.error("expected at least one team")) } else { Ok(masks) }
}

pub(super) fn cut(fields: &Fields) -> Result<Utility, InputError> {
    fields.allow_only(&["kind", "n", "edges", "directed"])?;
    let given = fields.optional("n").map(|n| n.whole(1..=MAX_INDIVIDUALS)).transpose()?;
    let vertex = |node: &Node| node.whole(0..=given.unwrap_or(MAX_INDIVIDUALS) - 1);
    let node = fields.required("edges")?;
    let edges = node.list(|edge| match &edge.items()?[..] {
        [from, to] => Ok((vertex(from)?, vertex(to)?, Rational::ONE)),
        [from, to, weight] => Ok((vertex(from)?, vertex(to)?, weight.non_negative()?)),
        _ => Err(edge.error("expected [from, to] or [from, to, weight]")),
    })?;
    let n = given.or(edges.iter().map(|edge| edge.0.max(edge.1) + 1).max());
    let is_directed = fields.optional("directed").map(Node::parse).transpose()?.unwrap_or(false);
    Ok(Utility::Cut { n: n.ok_or_else(|| node.error("a graph with no edges needs `n`"))?, edges, is_directed })
}

pub(super) fn counts(fields: &Fields) -> Result<Utility, InputError> {
    let [groups, values] = fields.of_kind(["groups", "values"])?;
    let lists = groups.list(|group| group.list(|member| member.whole(0..=MAX_INDIVIDUALS - 1)))?;
    let members = lists.iter().enumerate().flat_map(|(group, list)| list.iter().map(move |&i| (i, group)));
    let (members, group_of): (Vec<usize>, Vec<usize>) = members.sorted().unzip();
    if !members.iter().copied().eq(0..members.len()) || lists.len() > 64 {
        return Err(groups.error("expected at most 64 groups that name each individual from 0 on once"));
    }
    let (grid, numbers) = (Grid::of(&group_of, lists.len()), values.list(Node::number)?);
    if numbers.len() != grid.len() {
        return Err(values.error(format!(
            "expected a value for each of the {} vectors of counts, and found {}",
            grid.len(),
            numbers.len()
        )));
    }
    Ok(Utility::Counts(Counts { group_of, grid, values: numbers }))
}
