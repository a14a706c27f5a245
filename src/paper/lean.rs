//! The theorems of the folder `lean` that prove the paper's results for every n and k.

use super::claim::PaperClaim;

const FINITE: &str = "for non-negative performances with finitely many values, and with f(f⁻¹(t)) = t in (B)";

/// Each claim, its theorem, and what that leaves out.
const THEOREMS: [(&str, &str, Option<&str>); 9] = [
    ("prop1", "proposition1", None),
    ("thm1", "theorem1", None),
    ("thm1-finite", "theorem1_finite", None),
    ("greedy-cardinality", "theorem1", None),
    ("thm2", "theorem2", None),
    ("thm3", "theorem3", None),
    ("thm4-lower", "theorem4_claim1", None),
    ("thm4-upper", "theorem4_claim2", Some(FINITE)),
    ("cor1", "corollary1", Some(FINITE)),
];

/// What every output that names a Lean theorem says of it.
pub(crate) const NOT_CHECKED_HERE: &str = "CI checks it, and this run did not";

impl PaperClaim {
    /// The theorem's full name, and any restriction of it.
    pub(crate) fn in_lean(&self) -> Option<(String, Option<&'static str>)> {
        let (_, name, restriction) = THEOREMS.iter().find(|(id, ..)| *id == self.id)?;
        Some((format!("TeamSelection.{name}"), *restriction))
    }
}
