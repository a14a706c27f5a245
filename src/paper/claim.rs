//! A built-in claim, and its place in reports.

use crate::algorithm::{Algorithm, CATALOGUE, Entry};
use crate::claims::{Case, Claim, Halt, require};
use crate::generate::{CostKind, ProductionKind, Space, UtilityKind};
use crate::hooks::Moves;
use crate::number::Rational;

/// The one built-in claim that is false and only bounds greedy's ratio: its id, its k, and that bound.
pub(super) const SHARPER_PROPOSITION_1: (&str, usize, (i64, i64)) = ("prop1-sharper", 3, (18, 25));

/// The one built-in claim whose LP move aims at what a rival team adds, and not at the ratio.
pub(super) const RIVAL_CONJECTURE: &str = "conjecture-rival";

/// Where a claim stands in reports. The last three groups are expected to be refuted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Group {
    Theorem,
    Related,
    /// A line of the proof of the claim with this id.
    Step(&'static str),
    Algorithm,
    /// Expected to hold, but with no proof.
    Conjecture,
    FalseConjecture,
    Erratum,
    Variant,
}

impl Group {
    /// Its key in JSON, and its heading.
    pub(crate) fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Theorem => ("theorem", "Numbered results"),
            Self::Related => ("related", "Other statements, and sharper bounds"),
            Self::Step(_) => ("step", "Proof steps"),
            Self::Algorithm => ("algorithm", "Guarantees of other algorithms"),
            Self::Conjecture => ("conjecture", "Conjectures, which are not proved"),
            Self::FalseConjecture => ("conjecture", "Conjectures that are false"),
            Self::Erratum => ("erratum", "False as printed"),
            Self::Variant => ("variant", "False on purpose"),
        }
    }
}

/// A statement from the paper, or a deliberate variant of one.
///
/// ```
/// let greedy = teamcheck::claim("greedy-cardinality").unwrap();
/// assert!(greedy.is_expected_to_hold() && greedy.statement().contains("1-1/e"));
/// ```
#[derive(Clone, Debug)]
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

    /// The name of an algorithm's guarantee begins with that algorithm's.
    fn catalogued(&self) -> Option<&'static Entry> {
        CATALOGUE.iter().filter(|entry| self.id.starts_with(entry.name)).max_by_key(|entry| entry.name.len())
    }

    /// Whether it should hold under any production function that meets its conditions, and a table is enough to test it.
    pub(crate) fn suits_own_production(&self) -> bool {
        let Space { utilities, productions, .. } = self.space();
        let is_general = utilities == [UtilityKind::Stochastic] && productions.contains(&ProductionKind::Concave);
        is_general && self.is_expected_to_hold() && !self.id.starts_with("cond-") && self.id != "step-20"
    }

    /// The default budget of a search for this claim alone.
    pub(crate) fn search_cases(&self) -> u64 {
        if self.is_expected_to_hold() { 10 * self.cases } else { self.cases }
    }

    /// False for a statement that is wrong as printed, a conjecture that fell, and what was made wrong on purpose.
    pub fn is_expected_to_hold(&self) -> bool {
        self.group < Group::FalseConjecture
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
        require(case.instance().against.is_none(), "it compares with other teams than the feasible ones")?;
        (self.test)(case)
    }

    /// The claims about test scores are those whose space has only stochastic models.
    fn moves(&self) -> Moves {
        if self.id == RIVAL_CONJECTURE {
            return Moves::FOR_RIVAL;
        }
        let is_about_scores = self.space().utilities == [UtilityKind::Stochastic];
        Moves::against(!is_about_scores && self.catalogued().is_none(), is_about_scores)
    }

    fn algorithm(&self) -> Option<&dyn Algorithm> {
        let is_bounded = || self.space().costs == [CostKind::Cardinality];
        Some(self.catalogued().or_else(|| Entry::named("greedy").filter(|_| is_bounded()))?)
    }

    fn allows_ratio(&self, _: usize, k: usize, ratio: &Rational) -> Option<bool> {
        let (id, only_k, bound) = SHARPER_PROPOSITION_1;
        (self.id == id).then(|| k != only_k || *ratio >= Rational::new(bound.0, bound.1))
    }
}
