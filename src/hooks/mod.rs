//! What a search may use only because a claim declares it: moves and proofs that know one algorithm.

mod concave;
mod fewest;
mod reweigh;

pub(crate) use fewest::{Fewest, RatioTest, SizeProver};

use crate::generate::{Choices, Space};
use crate::model::Instance;

type Leap = fn(&Instance, &Space, &mut Choices) -> Option<Instance>;
type Repair = fn(&Instance, &Instance, &Space, &mut Choices) -> Option<Instance>;

/// A claim's own moves for the annealer. Each gives `None` where it does not apply.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Moves {
    /// A costly move, made now and then in place of a small one.
    pub(crate) leap: Option<Leap>,
    /// Improves on a small move, given the instances before and after it.
    pub(crate) repair: Option<Repair>,
}

impl Moves {
    /// An LP picks the concave production function under which a rival team adds most, for the least chosen score.
    pub(crate) const FOR_RIVAL: Self = Self { leap: None, repair: Some(concave::for_rival) };

    /// With greedy's run fixed, an LP picks the coverage weights. With the team of the replication scores fixed,
    /// another picks the concave production function.
    pub(crate) const fn against(greedy: bool, replication: bool) -> Self {
        Self {
            leap: if greedy { Some(reweigh::against_greedy) } else { None },
            repair: if replication { Some(concave::against_replication) } else { None },
        }
    }
}
