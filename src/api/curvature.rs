//! A bound on the curvature, as hypotheses of a statement.

use super::Error;
use crate::kernel::Setting;
use crate::language::Statement;
use crate::number::Rational;

impl Statement {
    /// Assumes total curvature at most c: u(e | V - e) ≥ (1 - c) u(e) for each e in the ground set V. This is added as
    /// hypotheses about a new set that stands for V, so give the class and all other hypotheses first.
    ///
    /// ```
    /// use teamcheck::{Rational, Statement, prove};
    ///
    /// let lemma = Statement::new("u(e | S) >= 1/2 * u(e)")?.assume("e not in S")?;
    /// assert!(prove(&lemma)?.is_refuted() && prove(&lemma.curvature(&Rational::new(1, 2))?)?.is_proved());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn curvature(self, curvature: &Rational) -> Result<Self, Error> {
        Setting::unconstrained(1).class(self.class).curvature(curvature.clone()).validate_class()?;
        let (lemma, text) = (self.lemma()?, self.in_full(None));
        let unused = |letter: &str| {
            (0..).map(|count| format!("{letter}{}", "'".repeat(count))).find(|name| !text.contains(name))
        };
        let ([all, x], u) = (["V", "x"].map(|letter| unused(letter).unwrap_or_default()), &lemma.letters()[0]);
        let within = lemma
            .sets
            .iter()
            .map(|set| format!("{set} <= {all}"))
            .chain(lemma.elements.iter().map(|one| format!("{one} in {all}")));
        let bound =
            format!("{u}({x} | {all} - {x}) >= {} * {u}({x} | {{}}) for {x} in {all}", Rational::ONE - curvature);
        let hypotheses: Vec<String> = within.chain([bound]).collect();
        Ok(hypotheses.iter().try_fold(self.clone(), |statement, text| statement.assume(text))?)
    }
}
