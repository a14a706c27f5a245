//! The proof of a basic statement: the weighted sum of its steps, each in plain Lean.

use itertools::Itertools;

use super::notation::opened;
use super::refusal::{Exported, expected};
use super::theorem::{Export, indented};
use crate::kernel::venn::Venn;
use crate::kernel::{Certificate, Goal, Multipliers, NamedSets, Rule, Scope};
use crate::language::{Comparison, Direction, Expr, Linear, Part, Set, SetForm};
use crate::linear::Unknown;
use crate::model::Team;
use crate::number::Rational;

/// The least whole number that makes all of these whole.
pub(super) fn scale<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Rational {
    numbers.into_iter().fold(Rational::ONE, |scale, number| (&scale * number).denominator() * scale)
}

pub(super) fn multipliers(certificate: &Certificate, direction: Direction) -> Exported<&Multipliers> {
    expected(
        certificate.proofs().find(|proof| proof.goal == Goal::Direction(direction)).map(|proof| &proof.multipliers),
    )
}

/// One way of writing each set.
struct Spellings {
    venn: Venn,
    first: Vec<(Team, Set)>,
    /// Each other way that the statement has, with the first.
    others: Vec<(Set, Set)>,
}

impl Spellings {
    fn first(&mut self, set: &Set) -> Set {
        let cells = self.venn.cells(set).unwrap_or_default();
        let known = self.first.iter().find(|(own, _)| *own == cells).map(|(_, first)| first.clone());
        known.unwrap_or_else(|| self.first.push_mut((cells, set.clone())).1.clone())
    }

    /// As `>=`, in the function's values alone.
    fn inequality(&mut self, comparison: &Comparison, is_reversed: bool) -> Comparison {
        let mut plain = Comparison { relation: ">=", ..comparison.clone() };
        plain.sides.rotate_left(usize::from(is_reversed));
        plain.visit(&mut |part, _| {
            if let Part::Number(value @ Expr::Value { .. }) = part {
                match (opened(value), &*value) {
                    (Some(sum), _) => *value = sum,
                    (None, Expr::Value { parts, .. }) => {
                        let first = self.first(&parts[0]);
                        self.others.extend((first != parts[0]).then(|| (parts[0].clone(), first)));
                    }
                    _ => {}
                }
            }
        });
        plain
    }
}

impl Export<'_> {
    /// An inequality and its proof. `cells` names what the hypotheses say of the sets.
    fn step(&self, rule: &Rule, spellings: &mut Spellings, cells: &str) -> Exported<(Comparison, String)> {
        let (function, venn) = (&self.functions[0], format!("(by venn {cells})"));
        let mut u = |set: &Set| Expr::of(&self.lemma.letters()[0], spellings.first(set));
        Ok(match rule {
            Rule::Submodular(sets) => {
                let [x, y, join, meet] = sets.each_ref().map(u);
                let is_tight = spellings.venn.cells(&sets[0].joined('&', &sets[1])) == spellings.venn.cells(&sets[3]);
                let lemma = match is_tight {
                    true => format!("Proof.submodular_step {}", function.is("Submodular")),
                    false => {
                        format!("Proof.submodular_within {} {}", function.is("Submodular"), function.is("Monotone"))
                    }
                };
                (Comparison::new(x.plus(y), ">=", join.plus(meet)), format!("{lemma} {venn} {venn}"))
            }
            Rule::Monotone([part, whole]) => {
                (Comparison::new(u(whole), ">=", u(part)), format!("{} _ _ {venn}", function.is("Monotone")))
            }
            Rule::NonNegative(set) => (Comparison::new(u(set), ">=", 0), format!("{} _", function.is("NonNegative"))),
            &Rule::Hypothesis { place, link, is_reversed } => {
                let (given, name) = (&self.lemma.hypotheses[place].comparisons()[link], &self.given[place][link]);
                let proof = match given.relation {
                    "==" => format!("Std.le_of_eq {name}{}", if is_reversed { "" } else { ".symm" }),
                    _ => name.clone(),
                };
                (spellings.inequality(given, is_reversed || given.relation == "<="), proof)
            }
            _ => expected(None)?,
        })
    }

    fn direction(&mut self, linear: &Linear, goal: (Direction, SetForm), steps: &Multipliers, cells: &str) -> Exported {
        let mut spellings = Spellings { venn: Venn::new(linear)?, first: Vec::new(), others: Vec::new() };
        spellings.first(&Set::EMPTY);
        let claim = spellings.inequality(&self.lemma.claim, goal.0 == Direction::AtMost);
        let spare = expected(NamedSets::new(linear)?.remainder(&goal.1, steps).ok())?.coefficient(&Unknown::Unit);
        let step = |(rule, weight): &(Rule, Rational)| Ok((weight.clone(), self.step(rule, &mut spellings, cells)?));
        let mut steps = steps.iter().map(step).collect::<Exported<Vec<_>>>()?;
        steps.extend(
            spare.is_positive().then(|| (spare, (Comparison::new(1, ">=", 0), "OrderedRing.zero_le_one".into()))),
        );
        let (scale, u) = (scale(steps.iter().map(|(weight, _)| weight)), self.functions[0].name.clone());
        let mut lines = vec![
            format!("show {}", self.comparison(&claim)?),
            format!("apply Proof.conclude {}", &scale - Rational::ONE),
            "· exact".into(),
        ];
        for (weight, (inequality, proof)) in steps {
            let inequality = self.comparison(&inequality)?;
            lines.push(format!("    Proof.add_step {} (show {inequality}\n      from {proof}) <|", weight * &scale));
        }
        lines.push("    Std.le_refl _".into());
        for (other, first) in spellings.others.iter().unique() {
            lines.push(format!(
                "have := congrArg {u} (show {} = {} by venn {cells})",
                self.set(other)?,
                self.set(first)?
            ));
        }
        lines.extend(
            linear.class.is_normalised().then(|| format!("have : {u} ∅ = 0 := {}", self.functions[0].is("Normalised"))),
        );
        Ok(lines.join("\n") + "\ngrobner")
    }

    pub(super) fn basic(
        &mut self,
        linear: &Linear,
        constant: Option<&Rational>,
        certificate: &Certificate,
    ) -> Exported {
        let (cells, e) = (self.names.fresh("cells"), self.names.fresh("e"));
        let known = self.inclusions.iter().map(|(.., proof)| format!("And.intro (({proof}) {e}) <| ")).join("");
        let mut proofs = Vec::new();
        for goal in linear.goals(constant) {
            let steps = multipliers(certificate, goal.0)?;
            proofs.push(self.direction(linear, goal, steps, &cells)?);
        }
        let proof = match &proofs[..] {
            [at_least, at_most] => format!("apply Std.le_antisymm\n{}\n{}", bullet(at_most), bullet(at_least)),
            _ => proofs.concat(),
        };
        Ok(format!("have {cells} ({e} : {}) := {known}trivial\n{proof}", self.ground))
    }
}

/// The proof of one of several goals.
pub(super) fn bullet(proof: &str) -> String {
    format!("·{}", &indented(proof)[1..])
}
