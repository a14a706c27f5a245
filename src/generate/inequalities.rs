//! Lists the inequalities that define a class. The kernel needs no such list, since it builds those that a proof names.

use itertools::{Itertools, iproduct};

use crate::kernel::{Conditions, Rule, Scope, Setting};
use crate::language::FunctionClass::{Coverage, Modular, Subadditive, Symmetric};
use crate::language::Set;
use crate::linear::Form;

impl Setting {
    /// The rules that, with no unknown below 0, define the class on the elements of one agent, or of all.
    fn rules_within(&self, block: usize) -> Vec<Rule> {
        let (sets, mut rules) = ((0..=block).filter(|mask| mask & !block == 0).collect_vec(), Vec::new());
        let grows_step_by_step = self.dr_ratio.is_some() || self.class == Subadditive;
        for (&mask, i) in iproduct!(&sets, 0..self.n).filter(|(mask, i)| (block - *mask) >> i & 1 == 1) {
            let with_i = mask + (1 << i);
            let larger = match (&self.dr_ratio, self.class) {
                (Some(_), _) => sets.iter().copied().filter(|&more| more & with_i == mask && more > mask).collect_vec(),
                (_, Modular | Coverage | Subadditive) => Vec::new(),
                _ => (0..i).filter(|j| (block - mask) >> j & 1 == 1).map(|j| mask + (1 << j)).collect(),
            };
            rules.extend(larger.into_iter().map(|more| Rule::Gains(i, mask, more)));
            if self.class > Coverage && self.class.is_monotone() && (with_i == block || grows_step_by_step) {
                rules.push(Rule::Monotone([mask, with_i].map(Set::Elements)));
            }
            rules.extend((self.curvature.is_some() && with_i == block).then_some(Rule::Curvature(i)));
        }
        for &set in &sets {
            match self.class {
                Modular | Coverage => rules.extend([Rule::Unshared(set), Rule::Covered(set)]),
                Symmetric => rules.push(Rule::Symmetric(set)),
                Subadditive => {
                    let apart = sets.iter().filter(|&&other| 0 < other && other < set && other & set == 0);
                    rules.extend(
                        apart.map(|&other| Rule::Submodular([set, other, set + other, 0].map(Set::Elements).into())),
                    );
                }
                _ => {}
            }
        }
        rules
    }

    /// The rules that define the class, with their forms.
    pub(crate) fn inequalities(&self) -> impl Iterator<Item = (Rule, Form)> {
        let rules = self.blocks().flat_map(|block| self.rules_within(block));
        rules.filter_map(|rule| Conditions::new(self, Vec::new()).form(&rule).map(|form| (rule, form)))
    }
}
