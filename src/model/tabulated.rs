//! A production function as its values on every short list of a few performances.

use std::fmt;
use std::hash::BuildHasher;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{InputError, TooLarge};
use crate::number::{Rational, binomial};

const MAX_PERFORMANCES: usize = 32;
const MAX_LENGTH: usize = 40;
const MAX_LISTS: usize = 100_000;
/// Of a number, so that a file can hold it.
const MAX_BITS: usize = 6000;

/// A list is known by its place: the empty one first, then by length, and then in lexicographic order.
#[derive(PartialEq, Eq)]
pub(crate) struct Tabulated {
    /// They rise from 0.
    pub(crate) performances: Vec<Rational>,
    pub(crate) longest: usize,
    /// The places of each list's performances, which never fall.
    pub(super) lists: Vec<Vec<u8>>,
    pub(super) values: Vec<Rational>,
    /// For each list short of the longest: that list with each performance added.
    pub(super) longer: Vec<Vec<usize>>,
}

impl Tabulated {
    /// Fails unless there may be a table of this shape.
    pub(crate) fn check_size(performances: &[Rational], longest: usize) -> Result<(), InputError> {
        let count = performances.len();
        Err(InputError::new(match () {
            () if performances.iter().any(Rational::is_negative) => "no performance may be negative".into(),
            () if performances.first() != Some(&Rational::ZERO) || !performances.is_sorted_by(|a, b| a < b) => {
                "the performances must rise from 0".into()
            }
            () if performances.iter().any(|x| x.bits() > MAX_BITS) => format!("a performance has over {MAX_BITS} bits"),
            () if count > MAX_PERFORMANCES => {
                format!("{count} performances are more than the limit of {MAX_PERFORMANCES}")
            }
            () if !(2..=MAX_LENGTH).contains(&longest) => {
                format!("the longest list must have from 2 to {MAX_LENGTH} performances, but has {longest}")
            }
            () if binomial(count + longest, longest) > MAX_LISTS as f64 => format!(
                "{count} performances form {:.0} lists of up to {longest}, and the limit is {MAX_LISTS}",
                binomial(count + longest, longest) - 1.0
            ),
            () => return Ok(()),
        }))
    }

    /// Asks for the values in the table's order.
    pub(crate) fn new(
        performances: Vec<Rational>,
        longest: usize,
        mut f: impl FnMut(&[Rational]) -> Rational,
    ) -> Result<Self, InputError> {
        Self::check_size(&performances, longest)?;
        let places = 0..performances.len() as u8;
        let lists = (0..=longest).flat_map(|size| places.clone().combinations_with_replacement(size)).collect_vec();
        let place_of: FxHashMap<&[u8], usize> = lists.iter().map(Vec::as_slice).zip(0..).collect();
        let with = |list: &[u8], more: u8| place_of[&list.iter().copied().merge([more]).collect_vec()[..]];
        let short = lists.iter().take_while(|list| list.len() < longest);
        let longer = short.map(|list| places.clone().map(|more| with(list, more)).collect()).collect();
        let mut table = Self { performances, longest, lists, values: vec![Rational::ZERO], longer };
        for place in 1..table.lists.len() {
            let value = f(&table.list(place));
            if value.is_negative() {
                return Err(InputError::new(format!("{} is {value}, and no value may be negative", table.name(place))));
            }
            if value.bits() > MAX_BITS {
                return Err(InputError::new(format!("{} has over {MAX_BITS} bits; round it", table.name(place))));
            }
            table.values.push(value);
        }
        Ok(table)
    }

    pub(super) fn list(&self, place: usize) -> Vec<Rational> {
        self.lists[place].iter().map(|&one| self.performances[usize::from(one)].clone()).collect()
    }

    pub(super) fn name(&self, place: usize) -> String {
        format!("f({})", self.list(place).iter().join(", "))
    }

    pub(crate) fn place_of(&self, performance: &Rational) -> Option<usize> {
        self.performances.binary_search(performance).ok()
    }

    /// `None` for a list that the table does not have.
    pub(super) fn at<'a>(&self, inputs: impl IntoIterator<Item = &'a Rational>) -> Option<&Rational> {
        let place = inputs.into_iter().try_fold(0, |list, x| Some(self.longer.get(list)?[self.place_of(x)?]))?;
        Some(&self.values[place])
    }

    /// The values on the lists of each length from 1.
    pub(crate) fn rows(&self) -> Vec<&[Rational]> {
        let mut rest = &self.values[1..];
        self.lists[1..].chunk_by(|a, b| a.len() == b.len()).filter_map(|row| rest.split_off(..row.len())).collect()
    }

    /// The same function on 0 and these of its performances.
    pub(crate) fn on<'a>(&self, kept: impl Iterator<Item = &'a Rational>) -> Option<Self> {
        let kept = kept.cloned().chain([Rational::ZERO]).sorted().dedup().collect_vec();
        kept.iter().all(|x| self.place_of(x).is_some()).then_some(())?;
        Self::new(kept, self.longest, |list| self.at(list).cloned().unwrap_or(Rational::ZERO)).ok()
    }

    pub(super) fn check_length(&self, length: usize) -> Result<(), TooLarge> {
        let work = || format!("this needs the production function on a list of {length}");
        let limit = || format!("{}, the longest in its table", self.longest);
        if length <= self.longest { Ok(()) } else { Err(TooLarge::new(work(), limit(), "tabulate longer lists")) }
    }

    /// Which lists it has, in words.
    pub(crate) fn scope(&self) -> String {
        format!("the lists of up to {} of the performances {}", self.longest, self.performances.iter().join(", "))
    }
}

/// This goes into the names of files and journals, so it is short and depends on every value.
impl fmt::Debug for Tabulated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", FxBuildHasher.hash_one(format!("{:?}", (&self.performances, &self.values))))
    }
}
