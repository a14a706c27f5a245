//! Makes and reads certificates and theorems, in ways that the kernel itself does not need.

use crate::kernel::{About, Case, Certificate, GreedySetting, Proof, Theorem};
use crate::number::Rational;

impl Certificate {
    pub(crate) fn without_tree(proofs: Vec<Proof>) -> Self {
        Self { tree: Vec::new(), cases: vec![Case { proofs, ..Case::default() }], steps: Vec::new() }
    }

    pub(crate) fn proofs(&self) -> impl Iterator<Item = &Proof> {
        self.cases.iter().flat_map(|case| &case.proofs)
    }
}

impl Theorem {
    pub(crate) fn about_greedy(&self) -> Option<(&GreedySetting, &Rational)> {
        if let About::Greedy(setting, ratio) = &self.question().0 { Some((setting, ratio)) } else { None }
    }
}
