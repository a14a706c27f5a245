//! Turns closeness to a bound into coverage, so that the fuzzer keeps each input that comes closer than before.

use std::hint::black_box;

use teamcheck::testing::fuzz::Closeness;

/// Each instantiation is an edge of its own to the fuzzer.
#[inline(never)]
fn mark<const CLAIM: usize, const BUCKET: usize>() {
    black_box((CLAIM, BUCKET));
}

macro_rules! marks {
    ($($claim:literal)*) => { [$(marks!($claim: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23)),*] };
    ($claim:literal: $($bucket:literal)*) => { [$(mark::<$claim, $bucket>),*] };
}

static MARKS: [[fn(); 24]; 32] =
    marks!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);

/// Each bucket holds slacks about a fifth smaller than the one before.
pub fn reward(closeness: Closeness) {
    for (claim, slack) in closeness {
        let buckets = &MARKS[claim % MARKS.len()];
        buckets[((-3.0 * slack.log2()) as usize).min(buckets.len() - 1)]();
    }
}
