//! What the theorem says: its variables, its hypotheses and its claim.

use itertools::Itertools;

use super::names::{Kind, Names};
use super::prelude::NUMBERS;
use super::refusal::{Exported, refuse};
use crate::language::{Comparison, Fact, FunctionClass, Lemma, Set};

pub(super) struct Function {
    pub(super) name: String,
    pub(super) class: FunctionClass,
    /// Each property that defines the class, with the name of its hypothesis.
    properties: Vec<(&'static str, String)>,
    /// Of a modular function, once the proof has put their sum in its place.
    pub(super) weights: Option<String>,
}

/// The first set lies within the second, by this proof.
pub(super) type Inclusion = (Set, Set, String);

pub(super) struct Export<'a> {
    pub(super) lemma: &'a Lemma,
    pub(super) names: Names,
    /// The types of the elements and of the numbers.
    pub(super) ground: String,
    pub(super) field: String,
    /// What `?` is written as. It marks where a maximum or a minimum is replaced.
    pub(super) hole: String,
    pub(super) functions: Vec<Function>,
    /// For each hypothesis, the names of its comparisons.
    pub(super) given: Vec<Vec<String>>,
    pub(super) inclusions: Vec<Inclusion>,
    /// The theorem up to its proof.
    lines: Vec<String>,
}

impl Function {
    /// The tactic that puts a sum of weights in a modular function's place. Its properties are then the weights'.
    pub(super) fn open(&mut self, names: &mut Names) -> String {
        let (weights, sign, modular) = (names.fresh("w"), names.fresh("nonnegative"), self.is("Modular"));
        let tactic = format!("obtain ⟨{weights}, {sign}, rfl⟩ := Proof.weights {modular}\n");
        (self.name, self.properties) = (format!("(Proof.added {weights})"), vec![("NonNegative", sign)]);
        self.weights = Some(weights);
        tactic
    }

    /// A proof of a property that the class has.
    pub(super) fn is(&self, property: &str) -> String {
        match self.properties.iter().find(|(own, _)| *own == property) {
            Some((_, name)) => name.clone(),
            None => format!("(Proof.nonneg_of_monotone {} {})", self.properties[0].1, self.properties[1].1),
        }
    }
}

fn properties(class: FunctionClass) -> Exported<&'static [&'static str]> {
    Ok(match class {
        FunctionClass::Modular => &["Modular"],
        FunctionClass::Polymatroid => &["Normalised", "Monotone", "Submodular"],
        FunctionClass::Submodular => &["NonNegative", "Submodular"],
        FunctionClass::Monotone => &["NonNegative", "Monotone", "Submodular"],
        FunctionClass::Symmetric => &["NonNegative", "Submodular", "Symmetric"],
        FunctionClass::Subadditive => &["Normalised", "Monotone", "Subadditive"],
        FunctionClass::Coverage => {
            return refuse(
                "the export has no coverage functions; if the statement holds for polymatroids, use that class",
            );
        }
    })
}

/// Each of these on a line of its own, further in.
pub(super) fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}")).join("\n")
}

impl<'a> Export<'a> {
    pub(super) fn new(lemma: &'a Lemma) -> Exported<Self> {
        let mut names = Names::default();
        let letters = lemma.functions.iter().map(|(letters, _)| names.of(Kind::Function, &letters[0])).collect_vec();
        let [sets, elements, parameters] =
            [(Kind::Set, &lemma.sets), (Kind::Element, &lemma.elements), (Kind::Parameter, &lemma.parameters)]
                .map(|(kind, own)| own.iter().map(|name| names.of(kind, name)).join(" "));
        lemma.clone().visit(&mut |_, around| around.iter().for_each(|(name, _)| _ = names.of(Kind::Element, name)));
        let (ground, field) = (names.fresh("α"), names.fresh("K"));
        let mut lines = vec![
            format!("{{{ground} {field} : Type}} [Finite {ground}]"),
            NUMBERS.map(|class| format!("[{class} {field}]")).join(" "),
        ];
        let mut functions = Vec::new();
        for (name, &(_, class)) in letters.into_iter().zip(&lemma.functions) {
            let named = |&property: &&'static str| (property, names.fresh(&property.to_lowercase()));
            let properties = properties(class)?.iter().map(named).collect_vec();
            let assumed = properties.iter().map(|(property, own)| format!("({own} : {property} {name})")).join(" ");
            lines.push(format!("({name} : Set {ground} → {field}) {assumed}"));
            functions.push(Function { name, class, properties, weights: None });
        }
        let variables = [(sets, format!("Set {ground}")), (elements, ground.clone()), (parameters, field.clone())];
        let variables =
            variables.iter().filter(|(all, _)| !all.is_empty()).map(|(all, kind)| format!("({all} : {kind})"));
        lines.extend(Some(variables.format(" ").to_string()).filter(|line| !line.is_empty()));
        let (hole, given, inclusions) = Default::default();
        let mut export = Self { lemma, names, ground, field, hole, functions, given, inclusions, lines };
        for (number, fact) in (1..).zip(&lemma.hypotheses) {
            export.add_hypothesis(number, fact)?;
        }
        let claim = export.comparison(&lemma.claim)?;
        export.lines.push(format!(": {claim}"));
        Ok(export)
    }

    /// Gives its name.
    fn assume(&mut self, number: usize, text: &str) -> String {
        let name = self.names.fresh(&format!("h{number}"));
        self.lines.push(format!("({name} : {text})"));
        name
    }

    fn add_member(&mut self, number: usize, element: &str, set: Set) -> Exported<()> {
        let (symbol, other) = match &set {
            Set::Complement(outside) if let Set::Element(other) = &**outside => {
                ("≠", self.names.of(Kind::Element, other))
            }
            Set::Complement(outside) => ("∉", self.set(outside)?),
            _ => ("∈", self.set(&set)?),
        };
        let text = format!("{} {symbol} {other}", self.names.of(Kind::Element, element));
        let proof = format!("Proof.within_of_mem (X := {}) {}", self.set(&set)?, self.assume(number, &text));
        self.inclusions.push((Set::Element(element.into()), set, proof));
        Ok(())
    }

    fn add_relation(&mut self, number: usize, left: &Set, relation: &str, right: &Set) -> Exported<()> {
        let symbol = relation.replace("<=", "⊆").replace(">=", "⊇").replace("==", "=");
        let text = format!("{} {symbol} {}", self.set(left)?, self.set(right)?);
        let name = self.assume(number, &text);
        for (excluded, part, whole, turned) in [(">=", left, right, ""), ("<=", right, left, ".symm")] {
            let proof = if relation == "==" { format!("Proof.within_of_eq {name}{turned}") } else { name.clone() };
            self.inclusions.extend((relation != excluded).then(|| (part.clone(), whole.clone(), proof)));
        }
        Ok(())
    }

    fn add_hypothesis(&mut self, number: usize, fact: &Fact) -> Exported<()> {
        let assumed = |one: &Comparison| self.comparison(one).map(|text| self.assume(number, &text));
        let names = fact.comparisons().iter().map(assumed).try_collect()?;
        self.given.push(names);
        match fact {
            Fact::Sets(Set::Element(name), "<=", set) => self.add_member(number, name, set.clone()),
            Fact::Sets(left, relation, right) => self.add_relation(number, left, relation, right),
            Fact::Disjoint(sets) => sets.iter().array_combinations().try_for_each(|pair| match pair {
                [Set::Element(name), set] => self.add_member(number, name, Set::Complement(set.clone().into())),
                _ => self.add_relation(number, &Set::Of('&', pair.map(Set::clone).into()), "==", &Set::EMPTY),
            }),
            _ => Ok(()),
        }
    }

    /// The lemma prints on one line, so none of it can leave the comment.
    pub(super) fn theorem(&self, proof: &str) -> String {
        let (header, proof) = (self.lines.join("\n    "), indented(proof));
        format!("-- {}\ntheorem statement\n    {header} := by\n{proof}\n\n#print axioms statement\n", self.lemma)
    }
}
