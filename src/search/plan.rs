//! A campaign's settings, and its division into blocks.
//!
//! A block's cases depend only on the seed, the claim and the block's number. Threads, shards and restarts only
//! decide who runs which block, so they cannot change the result.

use std::fmt;
use std::num::NonZero;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Trial;
use crate::claims::Claim;
use crate::generate::{Choices, Space};
use crate::model::{InputError, Interrupt};

/// How a search picks its cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Strategy {
    /// A quarter random draws, and the rest guided from the closest of them.
    Auto,
    /// Independent draws.
    Random,
    /// Simulated annealing that minimises the margin by which the claim holds, with restarts.
    Guided,
}

impl Strategy {
    pub(crate) const NAMES: [(&str, Self); 3] =
        [("auto", Self::Auto), ("random", Self::Random), ("guided", Self::Guided)];
}

/// One of `count` equal parts of a campaign, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 1, count: 1 };
    const MAX_COUNT: u64 = 10_000;

    pub(crate) fn is_valid(self) -> bool {
        (1..=self.count).contains(&self.index) && self.count <= Self::MAX_COUNT
    }

    pub(crate) fn owns(self, block: u64) -> bool {
        block % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = InputError;

    /// 0/N is another name for N/N, so that job arrays may count from either 0 or 1.
    fn from_str(text: &str) -> Result<Self, InputError> {
        let numbers = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        let shard = numbers.map(|(index, count)| Self { index: if index == 0 { count } else { index }, count });
        shard.filter(|shard| shard.is_valid()).ok_or_else(|| {
            InputError::at("--shard", format!("expected I/N with I from 1 to N, and N at most {}", Self::MAX_COUNT))
        })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// A search for a counterexample among generated instances, also called a campaign. [`Search::run`] carries it out.
///
/// ```
/// use std::time::Duration;
/// use teamcheck::{Conjecture, Outcome, Search, Space, Strategy};
///
/// let search = Search::new().cases(20).time_limit(Duration::from_secs(60)).seed(7).threads(1);
/// let search = search.strategy(Strategy::Random).hooks(false).space(Space::submodular().cost("cardinality")?);
/// assert_eq!(search.run(&Conjecture::new("u(greedy) >= u(opt) / 2")?)?.outcome(), Outcome::Held);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    pub(crate) cases: Option<u64>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) strategy: Strategy,
    pub(crate) space: Option<Space>,
    pub(crate) shard: Shard,
    /// Whether to keep a bounded sample of the cases, for plots.
    pub(crate) keeps_samples: bool,
    pub(crate) keeps_stats: bool,
    pub(crate) uses_hooks: bool,
    pub(crate) interrupt: Interrupt,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(crate) index: u64,
    pub(crate) size: u64,
    /// The campaign's budget from the start of this block on.
    pub(crate) allowance: u64,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            cases: None,
            time_limit: None,
            seed: 1,
            threads: std::thread::available_parallelism().map_or(1, NonZero::get),
            strategy: Strategy::Auto,
            space: None,
            shard: Shard::WHOLE,
            keeps_samples: false,
            keeps_stats: false,
            uses_hooks: true,
            interrupt: Interrupt::default(),
        }
    }
}

impl Search {
    /// The defaults of `teamcheck search`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tries at most this many cases.
    #[must_use]
    pub fn cases(self, cases: u64) -> Self {
        Self { cases: Some(cases), ..self }
    }

    /// Stops drawing cases after this long. Shrinking has a budget of its own.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit: Some(time_limit), ..self }
    }

    /// With no time limit, one seed gives one result on any number of threads.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses this many threads, and at least one.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// Picks cases this way.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Looks here, in place of the claim's own space.
    #[must_use]
    pub fn space(self, space: Space) -> Self {
        Self { space: Some(space), ..self }
    }

    /// With `false`, the search uses only general methods, and none of the mutations and proofs that are written for
    /// one algorithm.
    #[must_use]
    pub fn hooks(self, uses_hooks: bool) -> Self {
        Self { uses_hooks, ..self }
    }

    pub(crate) fn trial<'a>(&self, claim: &'a dyn Claim, space: &'a Space) -> Trial<'a> {
        Trial { claim, space, moves: self.uses_hooks.then(|| claim.moves()) }
    }

    pub(crate) fn budget(&self, claim: &dyn Claim) -> u64 {
        self.cases.unwrap_or_else(|| if self.time_limit.is_some() { u64::MAX } else { default_cases(claim) })
    }

    /// Blocks grow with the campaign: short ones keep threads busy in a small campaign, and in a long one they let
    /// the annealer cool slowly and keep the journal small.
    pub(crate) fn blocks(&self, budget: u64) -> impl Iterator<Item = Block> + use<> {
        let (least, growth, most) =
            if self.strategy == Strategy::Random { (100, 48, 1 << 18) } else { (400, 8, 1 << 15) };
        let (mut start, shard) = (0, self.shard);
        let all = (0..).map_while(move |index| {
            let allowance = budget - start;
            let size = (start / growth).clamp(least, most).min(allowance);
            start += size;
            (size > 0).then_some(Block { index, size, allowance })
        });
        all.filter(move |block| shard.owns(block.index))
    }

    /// Conjectures share their draws, so that two wordings of one bound meet the same instances.
    pub(super) fn choices(&self, claim: &dyn Claim, block: Block) -> Choices<'static> {
        let name = if claim.wording().is_some() { "" } else { claim.id() };
        let digest = Sha256::digest(format!("{} {} {name}", self.seed, block.index));
        Choices::from_seed(digest.iter().take(8).fold(0, |seed, &byte| seed << 8 | u64::from(byte)))
    }
}

/// The budget of a search that is given none.
pub(crate) fn default_cases(claim: &dyn Claim) -> u64 {
    if claim.uses_candidate() { 10_000 } else { 300_000 }
}
