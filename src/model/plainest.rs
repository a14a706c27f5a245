//! The plainest family in which a table of values can be written.

use itertools::Itertools;

use super::{Counts, Grid, Team, Utility};
use crate::number::Rational;

/// For each set of individuals, the weight that exactly they would cover, by Möbius inversion.
fn shared_weights(values: &[Rational]) -> Vec<Rational> {
    let everyone = values.len() - 1;
    let mut weights = (0..=everyone).map(|owners| &values[everyone] - &values[everyone - owners]).collect_vec();
    for (i, owners) in
        (0..values.len().ilog2()).cartesian_product(0..=everyone).filter(|(i, owners)| owners >> i & 1 == 1)
    {
        weights[owners] = &weights[owners] - &weights[owners - (1 << i)];
    }
    weights
}

fn are_alike(values: &[Rational], a: usize, b: usize) -> bool {
    (0..values.len())
        .filter(|mask| mask & (1 << a | 1 << b) == 0)
        .all(|mask| values[mask | 1 << a] == values[mask | 1 << b])
}

impl Utility {
    /// Modular, or else coverage, or else by counts in groups of interchangeable individuals, or else the table.
    pub(crate) fn plainest(values: Vec<Rational>) -> Self {
        let (n, weights) = (values.len().ilog2() as usize, shared_weights(&values));
        if values[0].is_zero() && !weights.iter().any(Rational::is_negative) {
            let elements =
                (0..).map(Team::from_mask).zip(weights).filter(|(_, weight)| weight.is_positive()).collect_vec();
            return match elements.iter().all(|(owners, _)| owners.len() == 1) {
                true => Self::Modular((0..n).map(|i| values[1 << i].clone()).collect()),
                false => Self::of_elements(n, &elements),
            };
        }
        let first = (0..n).map(|i| (0..i).find(|&earlier| are_alike(&values, earlier, i)).unwrap_or(i)).collect_vec();
        let leaders = first.iter().copied().sorted().dedup().collect_vec();
        if leaders.len() == n {
            return Self::Table(values);
        }
        let group_of = first.iter().map(|own| leaders.partition_point(|leader| leader < own)).collect_vec();
        let grid = Grid::of(&group_of, leaders.len());
        let mut by_counts = vec![Rational::ZERO; grid.len()];
        for (mask, value) in values.into_iter().enumerate() {
            by_counts[Team::from_mask(mask).members().map(|i| grid.stride(group_of[i])).sum::<usize>()] = value;
        }
        Self::Counts(Counts { group_of, grid, values: by_counts })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Precision;

    #[test]
    fn each_table_keeps_its_values_in_the_plainest_family() {
        let tables = [
            ([0, 1, 2, 3, 4, 5, 6, 7], "Modular"),
            ([0, 2, 2, 3, 1, 3, 3, 4], "Coverage"),
            ([0, 1, 1, 2, 1, 2, 2, 2], "Counts"),
            ([1, 2, 0, 0, 3, 2, 0, 0], "Table"),
        ];
        for (values, family) in tables {
            let utility = Utility::plainest(values.map(Rational::from).into());
            assert!(format!("{utility:?}").starts_with(family), "{utility:?}");
            let value = |mask: usize| utility.value(&Team::from_mask(mask), Precision::Exact).unwrap().approx();
            assert_eq!([0, 1, 2, 3, 4, 5, 6, 7].map(value), values.map(f64::from));
        }
    }
}
