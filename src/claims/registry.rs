//! The built-in claims.

use super::{Case, Claim, Halt, paper};
use crate::generate::Space;

/// Where a claim stands in reports. The last two groups are expected to be refuted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Group {
    Theorem,
    Related,
    /// A line of this proof.
    Step(&'static str),
    Erratum,
    Variant,
}

impl Group {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Theorem => "Numbered results",
            Self::Related => "Other statements, and sharper bounds",
            Self::Step(_) => "Proof steps",
            Self::Erratum => "False as printed",
            Self::Variant => "False on purpose",
        }
    }

    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Theorem => "theorem",
            Self::Related => "related",
            Self::Step(_) => "step",
            Self::Erratum => "erratum",
            Self::Variant => "variant",
        }
    }
}

/// A statement from the paper, or a deliberate variant of one.
#[derive(Debug)]
pub struct PaperClaim {
    pub(crate) id: &'static str,
    pub(crate) group: Group,
    pub(crate) place: &'static str,
    pub(crate) statement: &'static str,
    pub(crate) hypotheses: &'static str,
    /// The default budget, set so that a true claim takes a fraction of a second.
    pub(crate) cases: u64,
    pub(super) space: fn() -> Space,
    pub(super) test: fn(&Case) -> Result<(), Halt>,
}

impl PaperClaim {
    /// What it says.
    pub fn statement(&self) -> &str {
        self.statement
    }

    /// The default budget of a search for this claim alone.
    pub(crate) fn search_cases(&self) -> u64 {
        if self.is_expected_to_hold() { 10 * self.cases } else { self.cases }
    }

    /// False for a statement that is wrong as printed, or was made wrong on purpose.
    pub fn is_expected_to_hold(&self) -> bool {
        self.group < Group::Erratum
    }
}

impl Claim for PaperClaim {
    fn id(&self) -> &str {
        self.id
    }

    fn space(&self) -> Space {
        (self.space)()
    }

    fn test(&self, case: &Case) -> Result<(), Halt> {
        (self.test)(case)
    }
}

/// Every built-in claim, in the order of `teamcheck claims`.
pub fn claims() -> Vec<&'static PaperClaim> {
    let mut all: Vec<&PaperClaim> = paper::FILES.iter().copied().flatten().collect();
    // Steps stay in the paper's order, not that of their proofs' names.
    all.sort_by_key(|claim| if let Group::Step(_) = claim.group { Group::Step("") } else { claim.group });
    all
}

/// The built-in claim with this id.
pub fn claim(id: &str) -> Option<&'static PaperClaim> {
    paper::FILES.iter().copied().flatten().find(|claim| claim.id == id)
}
