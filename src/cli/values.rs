//! Reads the values of flags.

use std::ops::RangeInclusive;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use itertools::Itertools;

use crate::number::Rational;

/// Distinct sizes in the order given.
#[derive(Clone, Debug)]
pub(super) struct Sizes(pub(super) Vec<usize>);

pub(super) fn range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let ends = low.trim().parse().ok().zip(high.trim_start_matches('=').trim().parse().ok());
    ends.filter(|&(low, high)| 1 <= low && low <= high)
        .map(|(low, high)| low..=high)
        .ok_or_else(|| "expected a whole number from 1, or a rising range such as 3..6".into())
}

/// Numbers and ranges between commas.
pub(super) fn sizes(text: &str) -> Result<Sizes, String> {
    const MOST: usize = 200;
    let ranges: Vec<_> = text.split(',').map(range).try_collect()?;
    let sizes = ranges.into_iter().flatten().take(MOST + 1).collect_vec();
    if sizes.len() > MOST {
        Err(format!("the limit is {MOST} values"))
    } else {
        Ok(Sizes(sizes.into_iter().unique().collect()))
    }
}

/// Distinct numbers in the order given.
#[derive(Clone, Debug)]
pub(super) struct Numbers(pub(super) Vec<Rational>);

/// Numbers and ranges between commas. A range is `low..high:step`. With no step, it takes steps of 1 between whole
/// numbers that reach past 1, and otherwise ten steps.
pub(super) fn numbers(text: &str) -> Result<Numbers, String> {
    const MOST: usize = 200;
    let list = |item: &str| {
        let (ends, step) = item.split_once(':').map_or((item, None), |(ends, step)| (ends, Some(step)));
        let (low, high) = ends.split_once("..").unwrap_or((ends, ends));
        let (low, high) = (non_negative(low).ok()?, non_negative(high.trim_start_matches('=')).ok()?);
        let step = match step {
            Some(step) => non_negative(step).ok()?,
            None if low == high || (low.is_integer() && high.is_integer() && high > Rational::ONE) => Rational::ONE,
            None => (&high - &low) / Rational::from(10),
        };
        let all = std::iter::successors(Some(low.clone()), |last| Some(last + &step)).take_while(|next| *next <= high);
        (low <= high && step.is_positive()).then(|| all.take(MOST + 1).collect_vec())
    };
    let all = text.split(',').map(list).collect::<Option<Vec<_>>>().map(|lists| lists.concat());
    match all.ok_or("expected a number from 0, a list such as 1/4,1/2, or a rising range such as 0..1 or 0..1:1/4")? {
        all if all.len() > MOST => Err(format!("the limit is {MOST} values")),
        all => Ok(Numbers(all.into_iter().unique().collect())),
    }
}

/// A positive whole number, which may be written `1_000`, `1,000` or `1e6`.
pub(super) fn count(text: &str) -> Result<u64, String> {
    let number = text.replace(['_', ','], "").parse::<Rational>().ok().and_then(|number| number.to_integer());
    number.filter(|&number| number > 0).map(i64::unsigned_abs).ok_or_else(|| "expected a whole number from 1".into())
}

pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    const MOST: f64 = 1e9;
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0 && seconds <= MOST);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("expected a number of seconds above 0 and at most {MOST:e}"))
}

pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    names: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(names.iter().map(|(name, _)| *name)).try_map(|chosen| {
        names.iter().find(|(name, _)| *name == chosen).map(|(_, value)| *value).ok_or("not one of the names")
    })
}

/// For a value that `api` takes by name.
pub(super) fn name_in<T>(names: &'static [(&'static str, T)]) -> PossibleValuesParser {
    PossibleValuesParser::new(names.iter().map(|(name, _)| *name))
}

pub(super) fn non_negative(text: &str) -> Result<Rational, &'static str> {
    text.trim().parse().ok().filter(|number: &Rational| !number.is_negative()).ok_or("expected a number from 0")
}
