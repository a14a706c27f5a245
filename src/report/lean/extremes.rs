//! The proof of a lemma down to its variants: the claim is denied, and each maximum and minimum is taken out.

use itertools::Itertools;

use super::basic::{bullet, multipliers};
use super::cases::{Nodes, each};
use super::names::Kind;
use super::refusal::{Exported, expected, refuse};
use super::theorem::{Export, Inclusion};
use crate::kernel::lemma::{Law, LemmaNode, Origin, Premise, Step, Variant, variants};
use crate::kernel::venn::Venn;
use crate::kernel::{Certificate, NamedSets, Rule, Scope};
use crate::language::{Comparison, Expr, Fact, FunctionClass, Linear, Part, Set};
use crate::linear::Unknown;
use crate::number::Rational;

/// A variant that may still have maxima and minima, with a proof of each condition.
#[derive(Clone)]
struct Branch {
    variant: Variant,
    proofs: Vec<String>,
    inclusions: Vec<Inclusion>,
}

/// What is left to export, in the kernel's order.
struct Rest<'a, 'n> {
    variants: std::vec::IntoIter<Variant>,
    nodes: &'a mut Nodes<'n>,
}

fn with_a_hole(condition: &Comparison, extreme: &Expr) -> Comparison {
    let mut changed = condition.clone();
    changed.visit(&mut |part, _| match part {
        Part::Number(number) if number == extreme => *number = Expr::Question,
        _ => {}
    });
    changed
}

impl Export<'_> {
    /// The proofs once the extreme, which may depend on an element, is replaced by the equation named `same`.
    fn replaced(&mut self, branch: &Branch, extreme: &Expr, elements: &[String], same: &str) -> Exported<Vec<String>> {
        let best = self.names.of(Kind::Own, "m");
        self.hole =
            [best.clone()].into_iter().chain(elements.iter().map(|name| self.names.of(Kind::Element, name))).join(" ");
        let kind = elements.iter().map(|_| format!("{} → ", self.ground)).join("") + &self.field;
        let replace = |((condition, _), proof): (&(Comparison, Origin), &String)| match with_a_hole(condition, extreme)
        {
            unchanged if unchanged == *condition => Ok(proof.clone()),
            motive => Ok(format!(
                "(Eq.subst (motive := fun {best} : {kind} => {}) {same} {proof})",
                self.comparison(&motive)?
            )),
        };
        branch.variant.conditions.iter().zip(&branch.proofs).map(replace).collect()
    }

    /// The tactic that opens these cases, and each case.
    fn take_out(&mut self, branch: &Branch, extreme: &Expr, elements: &[String]) -> Exported<(String, Vec<Branch>)> {
        let cases = expected(branch.variant.clone().without(extreme, elements, &self.lemma.to_string()).ok())?;
        let [same, best, other] = ["same", "best", "other"].map(|stem| self.names.fresh(stem));
        let proofs = self.replaced(branch, extreme, elements, &same)?;
        let mut cases =
            cases.into_iter().map(|variant| Branch { variant, proofs: proofs.clone(), ..branch.clone() }).collect_vec();
        let tactic = match (extreme, elements) {
            (Expr::Extreme(kind, items), []) => {
                let beats = |place| {
                    format!(
                        "({best} _ {})",
                        (0..place).fold("(.head _)".into(), |rest: String, _| format!("(.tail _ {rest})"))
                    )
                };
                for (case, item) in cases.iter_mut().zip(items) {
                    case.proofs.extend(items.iter().positions(|own| own != item).map(beats));
                }
                let goals = each(items.iter().map(|_| format!("fun {same} {best} => ?_")));
                let list = self.list(items)?;
                format!("refine Proof.{}_cases (K := {}) {list} nofun {goals}", kind.name(), self.field)
            }
            (Expr::Over(kind, body, binders), []) => {
                let is_kept = |((one, origin), _): &(&(Comparison, Origin), _)| {
                    *origin != Origin::NegatedClaim && with_a_hole(one, extreme) == *one
                };
                let kept = branch.variant.conditions.iter().zip(&branch.proofs).filter(is_kept);
                cases[0].proofs = kept.map(|(_, proof)| proof.clone()).chain([other.clone()]).collect();
                let Some(Fact::Sets(new @ Set::Element(name), _, domain)) =
                    &cases[1].variant.lemma.hypotheses.last().cloned()
                else {
                    return expected(None);
                };
                cases[1].proofs.push(best.clone());
                cases[1].inclusions.push((new.clone(), domain.clone(), format!("Proof.within_of_mem {other}")));
                let [new, own] = [name, &binders[0].0].map(|name| self.names.of(Kind::Element, name));
                let lemma = format!("Proof.{}_attained (K := {})", kind.name(), self.field);
                let (domain, body) = (self.set(domain)?, self.number(body)?);
                format!("obtain {other} | ⟨{new}, {other}, {same}, {best}⟩ := {lemma} ({domain}) fun {own} => {body}")
            }
            (Expr::Extreme(kind, items), [element]) => {
                cases[0].proofs.extend([best.clone(), other.clone()]);
                let wins = self.names.of(Kind::Set, expected(cases[0].variant.lemma.sets.last())?);
                let rest = if items.len() > 2 { Expr::Extreme(*kind, items[1..].into()) } else { items[1].clone() };
                let own = format!("fun {} : {} =>", self.names.of(Kind::Element, element), self.ground);
                let lemma = format!("Proof.{}_split (K := {})", kind.name(), self.field);
                let (first, rest) = (self.number(&items[0])?, self.number(&rest)?);
                format!("obtain ⟨{wins}, {same}, {best}, {other}⟩ := {lemma} ({own} {first}) ({own} {rest})")
            }
            _ => expected(None)?,
        };
        Ok((tactic, cases))
    }

    fn branches(&mut self, tactic: String, branches: Vec<Branch>, rest: &mut Rest) -> Exported {
        let (mut lines, is_alone) = (vec![tactic], branches.len() == 1);
        for mut branch in branches {
            let proof = match branch.variant.next_extreme() {
                None => self.variant(expected(rest.variants.next())?, branch.proofs, &branch.inclusions, rest.nodes)?,
                Some((elements, extreme)) => {
                    let (tactic, cases) = self.take_out(&branch, &extreme, &elements)?;
                    self.branches(tactic, cases, rest)?
                }
            };
            lines.push(if is_alone { proof } else { bullet(&proof) });
        }
        Ok(lines.join("\n"))
    }

    fn refute(&mut self, nodes: &mut Nodes) -> Exported {
        let variants = variants(self.lemma).or_else(|flaw| refuse(flaw.to_string()))?.into_iter();
        let denial = self.names.fresh("denial");
        let proofs = [self.given.concat(), vec![denial.clone()]].concat();
        let branch = |variant| Branch { variant, proofs: proofs.clone(), inclusions: self.inclusions.clone() };
        let branches = Variant::unexpanded(self.lemma).into_iter().map(branch).collect_vec();
        let lemma = if branches.len() == 1 { "unless_above" } else { "unless_apart" };
        let modular = self.functions.iter_mut().filter(|function| function.class == FunctionClass::Modular);
        let opening = modular.map(|function| function.open(&mut self.names)).join("");
        let tactic =
            format!("{opening}refine Proof.{lemma}{}", format!(" (fun {denial} => ?_)").repeat(branches.len()));
        self.branches(tactic, branches, &mut Rest { variants, nodes })
    }

    pub(super) fn lemma(&mut self, certificate: &Certificate) -> Exported {
        self.refute(&mut certificate.lemma_nodes())
    }

    /// For a basic statement about a modular function. What the hypotheses leave of its goal is a sum of the cells' weights.
    pub(super) fn weights(
        &mut self,
        linear: &Linear,
        constant: Option<&Rational>,
        certificate: &Certificate,
    ) -> Exported {
        let variant = variants(self.lemma).or_else(|flaw| refuse(flaw.to_string()))?.remove(0);
        let (venn, scope, mut nodes) = (Venn::new(linear)?, NamedSets::new(linear)?, Vec::new());
        let condition = |place, is_reversed| vec![Premise::Condition { place, is_reversed, within: Vec::new() }];
        for (direction, goal) in linear.goals(constant) {
            let mut steps =
                vec![Step { multiplier: Rational::ONE, premises: condition(self.given.concat().len(), false) }];
            let mut given = Vec::new();
            for (rule, multiplier) in multipliers(certificate, direction)? {
                if let Rule::Hypothesis { place, link, is_reversed } = *rule {
                    let premises = condition(self.given[..place].concat().len() + link, is_reversed);
                    steps.push(Step { multiplier: multiplier.clone(), premises });
                    given.push((rule.clone(), multiplier.clone()));
                }
            }
            let left = expected(scope.remainder(&goal, &given).ok())?;
            steps.push(Step { multiplier: left.coefficient(&Unknown::Unit), premises: Vec::new() });
            for &cell in variant.cells.iter().filter(|&&cell| cell != 0) {
                let holds = |set| venn.cells(set).is_some_and(|cells| cells.contains(cell));
                let terms =
                    left.terms().iter().filter(|(unknown, _)| matches!(unknown, Unknown::Utility(set) if holds(set)));
                let names = |bit| {
                    self.lemma
                        .sets
                        .iter()
                        .enumerate()
                        .filter(move |(i, _)| cell >> i & 1 == bit)
                        .map(|(_, name)| Set::Name(name.clone()))
                };
                let sets = vec![Set::of('&', names(1)).joined('-', &Set::of('+', names(0)))];
                let law = Premise::Law {
                    law: Law::NonNegative,
                    function: self.lemma.letters()[0].clone(),
                    sets,
                    binders: Vec::new(),
                };
                steps.push(Step { multiplier: terms.map(|(_, coefficient)| coefficient).sum(), premises: vec![law] });
            }
            steps.retain(|step| !step.multiplier.is_zero());
            nodes.push(LemmaNode::Contradiction(steps));
        }
        self.refute(&mut nodes.iter())
    }
}
