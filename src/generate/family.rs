//! The draws of a user's family of instances, and the tape that records them so that a search can change them.

use itertools::{Itertools, iproduct};

use super::Choices;
use crate::number::Rational;

/// The places at which a fraction can lie within its range.
const POSITIONS: u64 = 1 << 40;
/// Into how many equal parts a fraction's range may be cut.
const PARTS: [i64; 9] = [1, 2, 4, 10, 12, 20, 100, 1000, 1_000_000];

/// One draw, as a place among its possible results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Drawn {
    place: u64,
    last: u64,
    /// The place of the plainest result.
    plainest: u64,
}

/// The draws that made one instance, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tape(Vec<Drawn>);

/// The source of a family's random parameters, which a search can steer and shrink. See
/// [`Space::family`](super::Space::family).
///
/// ```
/// use teamcheck::{Choices, Instance, Rational, Space, Team};
///
/// let family = Space::family(|draw| {
///     let value = draw.fraction(0, 1) + Rational::from(draw.integer(1, 3) * draw.choice(&[1, 10]));
///     Instance::from_table(vec![Rational::ZERO, value], 1).unwrap()
/// });
/// let value = family.draw(&mut Choices::from_seed(1)).utility(&Team::from_iter([0]))?;
/// assert!((1.0..=31.0).contains(&value.approx()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Draw {
    /// The draws to repeat, the next one last.
    ahead: Vec<Drawn>,
    behind: Vec<Drawn>,
    fresh: Choices<'static>,
}

impl Default for Draw {
    fn default() -> Self {
        Self::seeded(0)
    }
}

/// At most `most`, and with any number of digits as likely as any other.
fn of_any_length(choices: &mut Choices, most: u64) -> u64 {
    (libm::pow(most as f64 + 1.0, choices.uniform()) as u64).min(most)
}

impl Drawn {
    fn moved(self, distance: u64, is_upward: bool) -> Self {
        let place = if is_upward { self.place.saturating_add(distance) } else { self.place.saturating_sub(distance) };
        Self { place: place.min(self.last), ..self }
    }

    /// Faults gather at the ends of a range, near 0 and at ties, where uniform draws seldom fall.
    fn redrawn(self, others: &[Self], choices: &mut Choices) -> Self {
        let at = |place: u64| Self { place, ..self };
        match choices.below(16) {
            0 | 1 => at(*choices.pick(&[0, self.plainest, self.last])),
            2 | 3 => {
                at(self.plainest).moved(of_any_length(choices, self.last), self.plainest == 0 || choices.one_in(2))
            }
            4 if let Some(other) = others.get(choices.below(others.len())).filter(|one| one.last == self.last) => {
                *other
            }
            _ => at(choices.below((self.last as usize).saturating_add(1)) as u64),
        }
    }

    fn plainer(self) -> impl Iterator<Item = Self> {
        let distance = self.place.abs_diff(self.plainest);
        let rounded =
            (1..19).map(move |digits| distance % 10u64.pow(digits)).rev().filter(move |&rest| rest < distance);
        let steps =
            [distance, distance.saturating_sub(1), distance / 2, distance / 4].into_iter().chain(rounded).chain([2, 1]);
        let steps = steps.filter(move |step| (1..=distance).contains(step)).unique();
        steps.map(move |step| self.moved(step, self.place < self.plainest))
    }
}

impl Draw {
    pub(super) fn along(Tape(mut ahead): Tape, seed: u64) -> Self {
        ahead.reverse();
        Self { ahead, behind: Vec::new(), fresh: Choices::from_seed(seed) }
    }

    pub(crate) fn seeded(seed: u64) -> Self {
        Self::along(Tape::default(), seed)
    }

    pub(super) fn into_tape(self) -> Tape {
        Tape(self.behind)
    }

    fn place(&mut self, last: u64, plainest: u64) -> u64 {
        let drawn = match self.ahead.pop() {
            Some(old) => Drawn { place: old.place.min(last), last, plainest },
            None => Drawn { place: 0, last, plainest }.redrawn(&self.behind, &mut self.fresh),
        };
        self.behind.push_mut(drawn).place
    }

    /// A whole number from `low` to `high`, both included. It shrinks toward 0.
    ///
    /// # Panics
    /// If `low` is above `high`.
    pub fn integer(&mut self, low: i64, high: i64) -> i64 {
        assert!(low <= high, "no integer is from {low} to {high}");
        low.wrapping_add_unsigned(self.place(high.abs_diff(low), 0.clamp(low, high).abs_diff(low)))
    }

    /// A fraction from `low` to `high`, both included. It shrinks toward short fractions of the range, and toward `low`.
    ///
    /// # Panics
    /// If `low` is above `high`.
    pub fn fraction(&mut self, low: impl Into<Rational>, high: impl Into<Rational>) -> Rational {
        let (low, high) = (low.into(), high.into());
        assert!(low <= high, "no fraction is from {low} to {high}");
        let (parts, position) = (Rational::from(*self.choice(&PARTS)), self.place(POSITIONS, 0));
        let share = (Rational::new(position as i64, POSITIONS as i64) * &parts).round() / parts;
        (high - &low) * share + low
    }

    /// One of the items. It shrinks toward the first.
    ///
    /// # Panics
    /// If there are none.
    pub fn choice<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        assert!(!items.is_empty(), "a choice needs at least one item");
        &items[self.place(items.len() as u64 - 1, 0) as usize]
    }
}

impl Tape {
    /// With one draw changed, alone or with its equals.
    pub(crate) fn neighbour(&self, choices: &mut Choices) -> Self {
        let mut next = self.0.clone();
        let place = choices.below(next.len());
        let Some(&old) = next.get(place) else { return Self(next) };
        let new = match choices.below(8) {
            0 | 1 => old.redrawn(&self.0, choices),
            _ => old.moved(of_any_length(choices, old.last / 2).max(old.last >> 14).max(1), choices.one_in(2)),
        };
        next[place] = new;
        if choices.one_in(6) {
            next.iter_mut().filter(|other| **other == old).for_each(|other| *other = new);
        }
        Self(next)
    }

    fn with(&self, place: usize, new: Drawn) -> Self {
        let mut next = self.clone();
        next.0[place] = new;
        next
    }

    /// The number of draws, and how far they are from the plainest ones in all.
    pub(crate) fn size(&self) -> (usize, usize) {
        let distances =
            self.0.iter().map(|one| usize::try_from(one.place.abs_diff(one.plainest)).unwrap_or(usize::MAX));
        (self.0.len(), distances.fold(0, usize::saturating_add))
    }

    pub(crate) fn simpler(&self) -> impl Iterator<Item = Self> {
        self.shorter().chain(self.plainer())
    }

    /// With one draw plainer, alone or with its equals.
    fn plainer(&self) -> impl Iterator<Item = Self> {
        self.0.iter().enumerate().flat_map(move |(place, &old)| {
            let everywhere = move |new| Self(self.0.iter().map(|&one| if one == old { new } else { one }).collect());
            old.plainer().flat_map(move |new| [self.with(place, new), everywhere(new)]).dedup()
        })
    }

    /// One of the first draws is mostly a size. These have it one lower, and lack a run of later draws.
    fn shorter(&self) -> impl Iterator<Item = Self> {
        const SIZES: usize = 3;
        const LONGEST_RUN: usize = 16;
        let sizes = self.0.iter().enumerate().take(SIZES).filter(|(_, size)| size.place > 0 && size.last < 1 << 10);
        sizes.flat_map(move |(place, size)| {
            let runs = iproduct!(1..=LONGEST_RUN, place + 1..self.0.len());
            runs.filter(|(length, start)| start + length <= self.0.len()).map(move |(length, start)| {
                let mut next = self.with(place, size.moved(1, false));
                next.0.drain(start..start + length);
                next
            })
        })
    }
}
