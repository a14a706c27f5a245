//! Sets of individuals.

use std::fmt;
use std::hash::{Hash, Hasher};

use itertools::Itertools;

/// A set of individuals, numbered from 0.
///
/// ```
/// use teamcheck::Team;
///
/// let team = Team::from_iter([4, 1]).with(2).without(4);
/// assert_eq!(team.members().collect::<Vec<_>>(), [1, 2]);
/// assert!(team.len() == 2 && team.contains(1) && !team.is_empty());
/// ```
#[derive(Default, Eq)]
pub struct Team {
    /// Small teams never allocate.
    first: u64,
    /// The words after the first, with no trailing zero.
    rest: Vec<u64>,
}

impl Team {
    #[inline]
    pub(crate) fn from_mask(mask: usize) -> Self {
        Self { first: mask as u64, rest: Vec::new() }
    }

    /// The members below 64, as bits.
    #[inline]
    pub(crate) fn mask(&self) -> usize {
        self.first as usize
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.rest.iter().fold(self.first.count_ones(), |count, word| count + word.count_ones()) as usize
    }

    /// Whether the team has no member.
    pub fn is_empty(&self) -> bool {
        self.first == 0 && self.rest.is_empty()
    }

    /// Whether this individual is a member.
    #[inline]
    pub fn contains(&self, individual: usize) -> bool {
        let word = if individual < 64 { Some(&self.first) } else { self.rest.get(individual / 64 - 1) };
        word.is_some_and(|word| word >> (individual % 64) & 1 == 1)
    }

    /// The members in increasing order.
    #[inline]
    pub fn members(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        let (mut word, mut index) = (self.first, 0);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.rest.get(index)?;
                index += 1;
            }
            let member = index * 64 + word.trailing_zeros() as usize;
            word &= word - 1;
            Some(member)
        })
    }

    /// This team with one more member.
    #[inline]
    pub fn with(&self, individual: usize) -> Self {
        let mut team = self.clone();
        team.insert(individual);
        team
    }

    #[inline]
    pub(crate) fn insert(&mut self, individual: usize) {
        if individual < 64 {
            self.first |= 1 << individual;
        } else {
            self.rest.resize(self.rest.len().max(individual / 64), 0);
            self.rest[individual / 64 - 1] |= 1 << (individual % 64);
        }
    }

    /// This team without the individual.
    #[must_use]
    pub fn without(&self, individual: usize) -> Self {
        self.members().filter(|&member| member != individual).collect()
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        let rest =
            self.rest.iter().zip_longest(&other.rest).map(|words| words.map_any(|a| *a, |b| *b).reduce(|a, b| a | b));
        Self { first: self.first | other.first, rest: rest.collect() }
    }

    #[inline]
    fn masked(&self, other: &Self, mask: impl Fn(u64) -> u64) -> Self {
        let masks = other.rest.iter().copied().chain(std::iter::repeat(0)).map(&mask);
        let mut rest: Vec<u64> = self.rest.iter().zip(masks).map(|(word, mask)| word & mask).collect();
        rest.truncate(rest.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1));
        Self { first: self.first & mask(other.first), rest }
    }

    #[inline]
    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.masked(other, |word| word)
    }

    pub(crate) fn difference(&self, other: &Self) -> Self {
        self.masked(other, |word| !word)
    }

    /// By `+`, `&` or `-`.
    pub(crate) fn joined(&self, operator: char, other: &Self) -> Self {
        match operator {
            '+' => self.union(other),
            '&' => self.intersection(other),
            _ => self.difference(other),
        }
    }

    #[inline]
    pub(crate) fn is_within(&self, other: &Self) -> bool {
        self.first & !other.first == 0
            && self.rest.len() <= other.rest.len()
            && self.rest.iter().zip(&other.rest).all(|(own, theirs)| own & !theirs == 0)
    }

    pub(crate) fn to_vec(&self) -> Vec<usize> {
        self.members().collect()
    }
}

// The derived forms call `memcmp` and `memcpy` on the empty `rest`, which is slow with some C libraries.
impl Clone for Team {
    #[inline]
    fn clone(&self) -> Self {
        Self { first: self.first, rest: if self.rest.is_empty() { Vec::new() } else { self.rest.clone() } }
    }
}

impl PartialEq for Team {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.first == other.first && self.rest.iter().eq(&other.rest)
    }
}

impl Hash for Team {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.first);
        self.rest.iter().for_each(|&word| state.write_u64(word));
    }
}

impl FromIterator<usize> for Team {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut team = Self::default();
        members.into_iter().for_each(|member| team.insert(member));
        team
    }
}

impl Ord for Team {
    /// Dictionary order on the sorted members, so that the lowest index comes first.
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.members().cmp(other.members())
    }
}

impl PartialOrd for Team {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// A set or multiset as `{0, 2, 2}`.
pub(crate) fn braces(members: impl IntoIterator<Item: fmt::Display>) -> String {
    format!("{{{}}}", members.into_iter().join(", "))
}

impl fmt::Display for Team {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&braces(self.members()))
    }
}

impl fmt::Debug for Team {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
