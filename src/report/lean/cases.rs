//! Hands the certificate of one variant to `checker.lean`, with a proof of all that it may assume.

use std::cmp::Ordering;

use itertools::Itertools;

use super::basic::scale;
use super::names::Kind;
use super::refusal::{Exported, expected};
use super::terms::Terms;
use super::theorem::{Export, Function, Inclusion, indented};
use crate::kernel::lemma::{Inequalities, Law, LemmaNode, Placement, Premise, Region, Split, Step, Variant};
use crate::language::{Expr, FunctionClass, Set};

pub(super) const REJECTED: &str = "the certificate does not prove this";

pub(super) type Nodes<'a> = dyn Iterator<Item = &'a LemmaNode> + 'a;

struct Tree<'a> {
    terms: Terms<'a>,
    /// Each with its function.
    laws: Vec<(Law, usize)>,
    /// How many facts come before the variant's conditions.
    first: usize,
}

/// The places among the signs of those whose product is this number, up to its sign.
fn factors(region: &Region, cleared: &Expr) -> Option<Vec<usize>> {
    let is_signed = |(own, sign): &(Expr, Ordering)| sign.is_ne() && own.to_string() == cleared.to_string();
    match (region.signs.iter().position(is_signed), cleared) {
        (Some(place), _) => Some(vec![place]),
        (_, Expr::Sum(parts) | Expr::Product(parts)) => {
            parts.iter().map(|(_, part)| factors(region, part)).collect::<Option<Vec<_>>>().map(|all| all.concat())
        }
        _ => None,
    }
}

/// Its name in `checker.lean`, and its proof for the sets X and Y.
fn law_in_lean(law: Law, function: &Function) -> Exported<(&'static str, String)> {
    let is = |property: &str| function.is(property);
    Ok(match law {
        Law::NonNegative => ("nonNegative", format!("{} _", is("NonNegative"))),
        _ if function.class == FunctionClass::Modular => expected(None)?,
        Law::Monotone => ("monotone", format!("{} _ _ fun _ => .inl", is("Monotone"))),
        Law::Submodular => ("submodular", format!("{} _ _", is("Submodular"))),
        Law::Gains => ("gains", format!("Proof.gains_bound {} _ _", is("Submodular"))),
        Law::Losses => ("losses", format!("Proof.losses_bound {} _ (Y.set sets)", is("Submodular"))),
        Law::Symmetric => ("symmetric", format!("{} _", is("Symmetric"))),
        Law::Subadditive => ("subadditive", format!("{} _ _", is("Subadditive"))),
        Law::Singletons => {
            ("singletons", format!("Proof.singletons_bound {} {} _", is("Normalised"), is("Subadditive")))
        }
        Law::Sample => expected(None)?,
    })
}

/// A proof of `Each`, from one for each item.
pub(super) fn each(proofs: impl IntoIterator<Item = impl Into<String>>) -> String {
    let all = proofs.into_iter().map(|proof| proof.into() + ", ").join("");
    if all.is_empty() { "trivial".into() } else { format!("⟨{all}trivial⟩") }
}

impl Tree<'_> {
    /// The premise, and then the divisors that the kernel multiplies it by.
    fn premise(&mut self, known: &Inequalities, premise: &Premise) -> Exported<Vec<String>> {
        let (region, (inequality, row)) =
            (known.terms.region, expected(known.inequality(premise).zip(known.row(premise)))?);
        let sets = if let Premise::Law { sets, .. } = premise { &sets[..] } else { &[] };
        let written = |terms: &mut Terms| sets.iter().map(|set| terms.set(set)).collect::<Exported<Vec<_>>>();
        let (domains, mut sets) = self.terms.within(&inequality.binders, written)?;
        let mut uses = domains.iter().map(|domain| format!(".over {domain}")).collect_vec();
        if row.is_a_mean {
            let Placement { marks, names } =
                expected(region.placements(&Placement::default(), &inequality.binders))?.remove(0);
            let cell = |(place, (_, mark)): (usize, &(String, usize))| {
                let earlier = names[..place].iter().map(|(_, other)| usize::from(other == mark));
                format!(".one {}", earlier.fold(region.variant.cells[marks[*mark]], |cell, bit| 2 * cell + bit))
            };
            uses = names.iter().enumerate().map(cell).collect();
        }
        let own = match premise {
            Premise::Condition { place, is_reversed, .. } => {
                format!(".fact {} {is_reversed} [{}]", self.first + place, uses.join(", "))
            }
            Premise::Size(set) => format!(".size {}", self.terms.set(set)?),
            Premise::Law { law, function, .. } => {
                let law = (*law, expected(self.terms.lemma.function(function))?);
                if self.terms.lemma.functions[law.1].1 == FunctionClass::Modular {
                    uses.push(format!(".over {}", std::mem::replace(&mut sets[0], "(.name 0)".into())));
                }
                let place = self.laws.iter().position(|own| *own == law).unwrap_or(self.laws.len());
                self.laws.extend((place == self.laws.len()).then_some(law));
                sets.resize(2, ".empty".into());
                format!(".law {place} {} [{}]", sets.join(" "), uses.join(", "))
            }
        };
        let signs = expected(row.cleared.iter().map(|cleared| factors(region, cleared)).collect::<Option<Vec<_>>>())?;
        let sign = |place: usize| format!(".fact {} false []", self.first + region.variant.conditions.len() + place);
        Ok([own].into_iter().chain(signs.concat().into_iter().map(sign)).collect())
    }

    fn contradiction(&mut self, region: &Region, steps: &[Step]) -> Exported {
        let (known, scale, mut lines) =
            (Inequalities::new(region), scale(steps.iter().map(|step| &step.multiplier)), Vec::new());
        for Step { multiplier, premises } in steps {
            let premises: Vec<_> = premises.iter().map(|premise| self.premise(&known, premise)).try_collect()?;
            lines.push(format!("  ({}, [{}])", multiplier * &scale, premises.concat().join(", ")));
        }
        Ok(format!("(.contradiction [\n{}])", lines.join(",\n")))
    }

    fn node(&mut self, region: &Region, nodes: &mut Nodes) -> Exported {
        let split = match expected(nodes.next())? {
            LemmaNode::Contradiction(steps) => return self.contradiction(region, steps),
            LemmaNode::Split(split) => split,
        };
        let cell = |region: &Region, set: &Set| {
            let first = region.members(set, &Placement::default()).and_then(|mask| region.cells(mask).next());
            expected(first.map(|cell| region.variant.cells[cell]))
        };
        let cases = expected(region.split(split))?;
        let trees: Vec<_> = cases.iter().map(|case| self.node(case, nodes)).try_collect()?;
        Ok(match split {
            Split::Size(set) => format!("(.size {}\n{})", cell(region, set)?, indented(&trees.join("\n"))),
            Split::Sign(number) => format!("(.sign {}\n{})", self.terms.divisor(number)?, indented(&trees.join("\n"))),
            Split::Element(name) => {
                let own = Set::Element(name.clone());
                let homes: Vec<_> = cases.iter().map(|case| cell(case, &own)).try_collect()?;
                let trees = homes.iter().zip(trees).map(|(home, tree)| format!("({home}, {tree})")).join(",\n");
                format!("(.element {} (Proof.Cases.among [\n{}]))", self.terms.place(name)?, indented(&trees))
            }
        })
    }
}

impl Export<'_> {
    /// A proof of `False`. `proofs` has one for each condition, but for those that say that an element is one.
    pub(super) fn variant(
        &mut self,
        variant: Variant,
        mut proofs: Vec<String>,
        inclusions: &[Inclusion],
        nodes: &mut Nodes,
    ) -> Exported {
        let region = Region::whole(variant);
        let lemma = &region.variant.lemma;
        let (mut terms, mut facts) = (Terms { lemma, around: Vec::new(), divisors: Vec::new() }, Vec::new());
        let mut functions = Vec::new();
        for (place, function) in self.functions.iter().enumerate() {
            functions.push(function.weights.as_ref().unwrap_or(&function.name).clone());
            if function.class.is_normalised() && function.weights.is_none() {
                proofs.insert(facts.len(), function.is("Normalised"));
                facts.push(format!("(.eq (.value {place} .empty) (.num 0))"));
            }
        }
        let first = facts.len();
        for (condition, _) in &region.variant.conditions {
            facts.push(terms.fact(condition)?);
        }
        let mut tree = Tree { terms, laws: Vec::new(), first };
        let cases = tree.node(&region, nodes)?;
        let Tree { terms, laws, .. } = tree;

        let elements = lemma.elements.iter().map(|name| self.names.of(Kind::Element, name)).collect_vec();
        proofs.extend(elements.iter().map(|name| format!("Proof.sum_single {name} fun _ => 1")));
        let sets = lemma.sets.iter().map(|name| self.names.of(Kind::Set, name));
        let sets = sets.chain(elements.iter().map(|name| format!("{{{name}}}"))).collect_vec();
        let parameters = lemma.parameters.iter().cloned().map(Expr::Parameter);
        let parameters =
            self.list(&parameters.chain(terms.divisors.iter().map(|(own, _)| own.clone())).collect_vec())?;
        let divisors =
            (lemma.parameters.len()..).zip(&terms.divisors).map(|(place, (_, term))| format!("({place}, {term})"));
        let pair = |(part, whole, _): &Inclusion| Ok(format!("({}, {})", terms.set(part)?, terms.set(whole)?));
        let pairs = inclusions.iter().map(pair).collect::<Exported<Vec<_>>>()?;
        let law = |&(law, place): &(Law, usize)| {
            let (name, proof) = law_in_lean(law, &self.functions[place])?;
            Ok((format!("Proof.{name}Law {place}"), format!("fun X Y sets => {proof}")))
        };
        let (laws, laws_hold): (Vec<_>, Vec<_>) = laws.iter().map(law).collect::<Exported<_>>()?;
        let arguments = [
            format!(
                "(K := {}) [{}] {parameters} [{}] {}",
                self.field,
                functions.join(", "),
                sets.join(", "),
                sets.len()
            ),
            format!("[{}]", pairs.join(", ")),
            format!("{{ facts := [\n    {}]", facts.join(",\n    ")),
            format!("  laws := [{}]", laws.join(", ")),
            format!("  divisors := [{}]", divisors.format(", ")),
            format!("  elements := [{}] }}", (lemma.sets.len()..sets.len()).format(", ")),
            cases,
            format!("rfl {}", each(inclusions.iter().map(|(.., proof)| proof))),
            format!("⟨{},", each(proofs)),
            format!("  {},", each(laws_hold)),
            format!(
                "  {}, {}, trivial⟩",
                each(terms.divisors.iter().map(|_| "rfl")),
                each(elements.iter().map(|name| format!("⟨{name}, rfl⟩")))
            ),
            // Left to itself, a failing `decide` spends minutes on its message.
            format!("(by first | decide +kernel | fail {REJECTED:?})"),
        ];
        Ok(format!("exact Proof.impossible\n{}", indented(&arguments.join("\n"))))
    }
}
