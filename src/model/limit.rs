//! The limits of size, past which work is refused.

use super::Interrupt;

pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;
pub(crate) const MAX_INDIVIDUALS: usize = 100_000;
pub(crate) const MAX_ELEMENTS: usize = 100_000;
/// Of numbers in one matrix.
pub(crate) const MAX_CELLS: usize = 10_000_000;
/// Of one utility in JSON.
pub(crate) const MAX_JSON_VALUES: usize = 2 * MAX_CELLS;
pub(crate) const MAX_SUM_DEPTH: usize = 8;
/// Of CES's p and of a power's exponent. The least is its reciprocal.
pub(crate) const MAX_EXPONENT: i64 = 100;
/// Of a `table` utility.
pub(crate) const MAX_LISTED_INDIVIDUALS: usize = 20;
/// Of a table of machine integers, one for every team.
pub(crate) const MAX_TABULATED_INDIVIDUALS: usize = 25;
/// Of teams or multisets that are evaluated one at a time.
pub(crate) const MAX_TEAMS: usize = 1 << 20;
/// Of teams that ties allow.
pub(crate) const MAX_TIED_TEAMS: usize = 200_000;
/// Of pairs of outcomes in one convolution.
pub(crate) const MAX_OUTCOMES: usize = 1_000_000;
/// Of irrational roots that one instance's expected utilities keep in exact form. Past it, intervals take over.
pub(crate) const MAX_EXACT_ROOTS: usize = 50_000;
/// Of arithmetic steps on intervals for one instance's utilities. An exact step counts as more.
pub(crate) const MAX_WORK: u64 = 500_000_000;

/// Counts steps, so that no computation runs without end.
#[derive(Default)]
pub(crate) struct Work(std::cell::Cell<u64>);

impl Work {
    pub(crate) fn spent(&self) -> u64 {
        self.0.get()
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Result<(), TooLarge> {
        const STEPS_BETWEEN_LOOKS: u64 = 1 << 16;
        let before = self.0.replace(self.0.get().saturating_add(steps as u64));
        match self.0.get() {
            spent if spent > MAX_WORK => Err(TooLarge::steps("takes too many")),
            spent if spent / STEPS_BETWEEN_LOOKS > before / STEPS_BETWEEN_LOOKS => TooLarge::unless_interrupted(),
            _ => Ok(()),
        }
    }
}

/// Work that was refused because it passes a stated limit.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TooLarge(Box<str>);

impl TooLarge {
    #[cold]
    pub(crate) fn steps(how_many: &str) -> Self {
        let way_round = "use fewer individuals, fewer values or a smaller k";
        Self::new(format!("the answer {how_many} steps"), format!("{MAX_WORK} steps"), way_round)
    }

    pub(crate) fn unless_interrupted() -> Result<(), Self> {
        if Interrupt::is_due_here() { Err(Self("the work was interrupted, or ran out of time".into())) } else { Ok(()) }
    }

    pub(crate) fn with_remark(self, remark: &str) -> Self {
        Self(format!("{}\n{remark}", self.0).into())
    }

    #[cold]
    pub(crate) fn new(work: impl std::fmt::Display, limit: impl std::fmt::Display, way_round: &str) -> Self {
        Self(format!("too large: {work}, and the limit is {limit}; {way_round}").into())
    }
}

/// Of a problem whose teams are listed, and of the pairs of an item and an agent.
pub(crate) const MAX_OWN_INDIVIDUALS: usize = 16;
