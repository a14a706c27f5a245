//! Ranks in graphic and linear matroids.

use crate::number::Rational;

/// The number of edges in a spanning forest.
pub(super) fn of_edges(edges: impl Iterator<Item = (usize, usize)>) -> usize {
    let mut parent = rustc_hash::FxHashMap::default();
    for (a, b) in edges {
        let [a, b] = [a, b].map(|mut vertex| {
            while let Some(&above) = parent.get(&vertex) {
                vertex = above;
            }
            vertex
        });
        if a != b {
            parent.insert(a.max(b), a.min(b));
        }
    }
    parent.len()
}

/// The dimension of the span, over the rationals.
pub(super) fn of_vectors<'a>(vectors: impl Iterator<Item = &'a Vec<Rational>>) -> usize {
    let mut basis: Vec<(usize, Vec<Rational>)> = Vec::new();
    for vector in vectors {
        if basis.len() == vector.len() {
            break;
        }
        let mut rest = vector.clone();
        for (pivot, row) in &basis {
            if !rest[*pivot].is_zero() {
                let factor = &rest[*pivot] / &row[*pivot];
                rest.iter_mut().zip(row).for_each(|(entry, along)| *entry = &*entry - &factor * along);
            }
        }
        if let Some(pivot) = rest.iter().position(|entry| !entry.is_zero()) {
            basis.push((pivot, rest));
        }
    }
    basis.len()
}
