//! Which teams are allowed.

use itertools::Itertools;

use super::Team;
use super::utility::pick;
use crate::number::Rational;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Constraint {
    Free,
    /// At most so many members.
    Cardinality(usize),
    /// The members' sizes add up to at most the budget.
    Knapsack {
        sizes: Vec<Rational>,
        budget: Rational,
    },
    /// No group has more members than its limit.
    Partition {
        group_of: Vec<usize>,
        limits: Vec<usize>,
    },
    /// The subsets of these maximal teams, which are bit masks in order.
    Listed(Vec<usize>),
}

/// Those of the bit masks that lie within no other, in order.
pub(crate) fn maximal(masks: &[usize]) -> Vec<usize> {
    let mut kept = Vec::<usize>::new();
    for &mask in masks.iter().sorted_by_key(|mask| mask.count_zeros()) {
        if kept.iter().all(|larger| mask & !larger != 0) {
            kept.push(mask);
        }
    }
    kept.sort_unstable();
    kept
}

/// The family of bit masks on the individuals that [`Utility::select`](super::Utility::select) keeps.
pub(super) fn selected(masks: &[usize], chosen: &[usize]) -> Vec<usize> {
    let part = |mask: &usize| chosen.iter().positions(|old| mask >> old & 1 == 1).map(|new| 1 << new).sum::<usize>();
    masks.iter().map(part).sorted().dedup().collect()
}

impl Constraint {
    /// One from each group, where the groups have these sizes and their members stand in a row.
    pub(crate) fn one_from_each(sizes: &[usize]) -> Self {
        let group_of = sizes.iter().enumerate().flat_map(|(group, &size)| vec![group; size]).collect();
        Self::Partition { group_of, limits: vec![1; sizes.len()] }
    }

    /// Each item goes to at most one agent. Individual j · items + i stands for giving item i to agent j.
    pub(crate) fn one_agent_each(items: usize, agents: usize) -> Self {
        Self::Partition { group_of: (0..items * agents).map(|pair| pair % items).collect(), limits: vec![1; items] }
    }

    #[inline]
    pub(crate) fn allows(&self, team: &Team) -> bool {
        match self {
            Self::Free => true,
            Self::Cardinality(k) => team.len() <= *k,
            Self::Knapsack { sizes, budget } => team.members().map(|i| &sizes[i]).sum::<Rational>() <= *budget,
            Self::Partition { group_of, limits } => {
                let mut groups = team.members().map(|i| group_of[i]).sorted_unstable().dedup_with_count();
                groups.all(|(count, group)| count <= limits[group])
            }
            Self::Listed(maximal) => maximal.iter().any(|larger| team.mask() & !larger == 0),
        }
    }

    #[inline]
    pub(crate) fn cardinality(&self) -> Option<usize> {
        if let Self::Cardinality(k) = self { Some(*k) } else { None }
    }

    pub(crate) fn groups(&self) -> Option<Vec<Vec<usize>>> {
        let Self::Partition { group_of, limits } = self else { return None };
        let mut groups = vec![Vec::new(); limits.len()];
        group_of.iter().enumerate().for_each(|(i, &group)| groups[group].push(i));
        Some(groups)
    }

    /// The constraint on the individuals that [`Utility::select`](super::Utility::select) keeps.
    pub(crate) fn select(&self, chosen: &[usize]) -> Self {
        match self {
            Self::Free => Self::Free,
            Self::Cardinality(k) => Self::Cardinality((*k).min(chosen.len()).max(1)),
            Self::Knapsack { sizes, budget } => Self::Knapsack { sizes: pick(sizes, chosen), budget: budget.clone() },
            Self::Partition { group_of, limits } => {
                let kept = chosen.iter().map(|&i| group_of[i]).sorted().dedup().collect_vec();
                let group_of = chosen.iter().map(|&i| kept.partition_point(|&group| group < group_of[i])).collect();
                Self::Partition { group_of, limits: pick(limits, &kept) }
            }
            Self::Listed(teams) => Self::Listed(maximal(&selected(teams, chosen))),
        }
    }
}
