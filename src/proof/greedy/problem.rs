//! A class of instances, and the cases into which it falls.

use std::fmt;

use crate::generate::CostClass;
use crate::model::{Team, TooLarge};
use crate::number::Rational;

/// The witness is a table of 2^n values.
const MAX_INDIVIDUALS: usize = 16;
/// A case takes about 2 kB of the certificate.
const MAX_CASES: usize = 15_000;
const MAX_BITS_OF_A: usize = 64;

/// All monotone submodular utilities on n individuals, under the cardinality bound k, or under all convex or all
/// linear costs for which some optimum has k members and u*/c* = a.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) n: usize,
    pub(crate) k: usize,
    pub(crate) cost: CostClass,
}

/// Greedy hires 0, 1, ... for so many steps, and shares these hires with the optimum.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Scenario {
    pub(crate) steps: usize,
    pub(crate) shared: Team,
}

/// Why a problem is no class of instances, or is past a limit.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ProblemError {
    #[error("k must be from 1 to n, but k = {k} and n = {n}")]
    Size { n: usize, k: usize },
    #[error("a must be above 1, so that the optimum makes a profit, but is {0}")]
    NoProfit(Rational),
    #[error("a has too many digits; the limit is {MAX_BITS_OF_A} bits")]
    LongA,
    #[error(transparent)]
    TooLarge(TooLarge),
}

impl Problem {
    pub(crate) fn fault(&self) -> Option<ProblemError> {
        let (n, k) = (self.n, self.k);
        let (work, limit) = match self.cost.a() {
            _ if k == 0 || k > n => return Some(ProblemError::Size { n, k }),
            Some(a) if *a <= Rational::ONE => return Some(ProblemError::NoProfit(a.clone())),
            Some(a) if a.bits() > MAX_BITS_OF_A => return Some(ProblemError::LongA),
            _ if n > MAX_INDIVIDUALS => (format!("n is {n}"), MAX_INDIVIDUALS),
            _ => {
                let cases = Some(self.scenarios().len()).filter(|&cases| cases > MAX_CASES)?;
                (format!("at n = {n}, k = {k} there are {cases} cases"), MAX_CASES)
            }
        };
        Some(ProblemError::TooLarge(TooLarge::new(work, limit, "use a smaller n or k, or `teamcheck search`")))
    }

    /// Under a cardinality bound greedy may be taken to make k steps, since a step that gains nothing changes nothing.
    pub(crate) fn scenarios(&self) -> Vec<Scenario> {
        let lengths = if self.cost == CostClass::Cardinality { self.k..=self.k } else { 0..=self.n };
        let all = lengths
            .flat_map(|steps| (0..1 << steps).map(move |mask| Scenario { steps, shared: Team::from_mask(mask) }));
        all.filter(|scenario| scenario.shared.len() <= self.k && scenario.steps + self.others(scenario) <= self.n)
            .collect()
    }

    /// The optimum's members whom greedy does not hire.
    pub(crate) fn others(&self, scenario: &Scenario) -> usize {
        self.k - scenario.shared.len()
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "n = {}, k = {}, {} cost", self.n, self.k, self.cost.name())?;
        self.cost.a().map_or(Ok(()), |a| write!(f, ", a = {a}"))
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "greedy hires {} and shares {} with the optimum", (0..self.steps).collect::<Team>(), self.shared)
    }
}
