//! A proved statement as a Lean 4 theorem, with a proof made from its certificate. `docs/lean.md` says what is covered.
//!
//! A basic statement's steps are written out one by one. A lemma's certificate is handed to `checker.lean`, which
//! follows the kernel and is proved sound in Lean. Nothing here is trusted but the wording of the theorem.

mod basic;
mod cases;
mod extremes;
mod names;
mod notation;
mod prelude;
mod refusal;
mod terms;
#[cfg(test)]
mod tests;
mod theorem;

use refusal::{Exported, refuse};
use theorem::Export;

use crate::language::{FunctionClass, Linear};
use crate::number::Rational;
use crate::proof::statement::{Decision, ProveError, Sweep};

impl Decision {
    /// The theorem with this number for `?`, and its proof, without the definitions and lemmas that they use.
    fn lean_theorem(&self, constant: Option<&Rational>) -> Exported {
        let Some(certificate) = self.theorem().map(|theorem| theorem.certificate()) else {
            return refuse(format!("the statement is {}", if self.is_refuted() { "refuted" } else { "undecided" }));
        };
        let linear = Linear::of(&self.lemma);
        let lemma = if linear.is_some() { self.lemma.at(constant) } else { self.lemma.as_printed(constant)? };
        let mut export = Export::new(&lemma)?;
        let proof = match &linear {
            Some(linear) if linear.class == FunctionClass::Modular => export.weights(linear, constant, certificate),
            Some(linear) => export.basic(linear, constant, certificate),
            None => export.lemma(certificate),
        };
        Ok(export.theorem(&proof?))
    }

    /// A proved statement as a Lean 4 file that needs no library: a theorem in the statement's own names, and its proof.
    ///
    /// ```
    /// use teamcheck::{Statement, prove};
    ///
    /// let decision = prove(&Statement::new("u(S) >= ? * u(O)")?.assume("u(O | S) <= u(S)")?)?;
    /// assert!(decision.lean()?.contains("u S ≥ 1 / 2 * u O"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lean(&self) -> Result<String, ProveError> {
        Ok(prelude::file(&self.lean_theorem(self.constant())?))
    }
}

impl Sweep {
    /// The statement with the formula for `?`, if that is proved, as [`Decision::lean`] gives it.
    pub fn lean(&self) -> Result<String, ProveError> {
        match self.general().filter(|general| general.is_proved()) {
            Some(general) => general.lean(),
            None => refuse(format!(
                "no formula was proved for every {0}; to export one row, put its value in place of {0}",
                self.parameter
            )),
        }
    }
}
