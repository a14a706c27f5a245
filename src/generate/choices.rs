//! The one source of choices behind every generator.

use std::ops::RangeInclusive;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// Where a generator's decisions come from: a seeded generator in a campaign, bytes in a test or under the fuzzer.
///
/// ```
/// use teamcheck::Choices;
///
/// assert_eq!(Choices::from_seed(7).below(100), Choices::from_seed(7).below(100));
/// assert_eq!(Choices::from_bytes(&[]).within(3..=9), 3);
/// ```
#[derive(Clone, Debug)]
pub struct Choices<'a>(Backing<'a>);

#[derive(Clone, Debug)]
enum Backing<'a> {
    Random(Xoshiro256PlusPlus),
    Bytes(&'a [u8]),
}

impl<'a> Choices<'a> {
    /// The same choices for the same seed, on every platform.
    pub fn from_seed(seed: u64) -> Self {
        Self(Backing::Random(Xoshiro256PlusPlus::seed_from_u64(seed)))
    }

    /// Choices read from bytes. Once they run out, every choice is the first.
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        Self(Backing::Bytes(bytes))
    }

    /// A number from 0 to `bound - 1`, or 0 if the bound is 0.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        match &mut self.0 {
            Backing::Random(rng) => ((u128::from(rng.next_u64()) * bound as u128) >> 64) as usize,
            Backing::Bytes(_) if bound < 2 => 0,
            Backing::Bytes(bytes) => {
                let (used, rest) = bytes.split_at(bytes.len().min((bound - 1).ilog2() as usize / 8 + 1));
                *bytes = rest;
                used.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)) % bound
            }
        }
    }

    /// A number in the range, both ends included.
    #[inline]
    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below((range.end() + 1).saturating_sub(*range.start()))
    }

    /// True about once in so many times.
    #[inline]
    pub(crate) fn one_in(&mut self, times: usize) -> bool {
        self.below(times) + 1 == times
    }

    /// A float from 0 up to 1.
    #[inline]
    pub(crate) fn uniform(&mut self) -> f64 {
        self.below(1 << 16) as f64 / 65536.0
    }

    #[inline]
    pub(crate) fn pick<'b, T>(&mut self, items: &'b [T]) -> &'b T {
        &items[self.below(items.len())]
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, last - self.below(last + 1)));
    }
}
