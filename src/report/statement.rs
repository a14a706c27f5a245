//! A statement's proof or counterexample, as a paper would give it.

use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::describe::describe_as_sets;
use super::document::Document;
use super::proof::{gains, heading, theorem_json};
use super::text::{TO_CHECK, Table, command_on, counted, short};
use crate::kernel::Theorem;
use crate::kernel::lemma::LemmaNode;
use crate::language::{Expr, Lemma, Linear, Part, Set, expansion};
use crate::number::{Rational, Real};
use crate::proof::statement::{Decision, Example, Sweep};
use crate::store::{Saved, joined, value_to_json};

fn steps(theorem: &Theorem) -> usize {
    let certificate = theorem.certificate();
    let of_a_lemma =
        certificate.lemma_nodes().map(|node| if let LemmaNode::Contradiction(steps) = node { steps.len() } else { 0 });
    certificate.proofs().map(|proof| proof.multipliers.len()).chain(of_a_lemma).sum()
}

fn in_short(number: &Real) -> String {
    number.as_rational().map_or_else(|| number.to_string(), short)
}

fn add_example(document: &mut Document, lemma: &Lemma, example: &Example) {
    if let Some((constant, other)) = example.forced_by.as_deref() {
        document.say(format!("This function needs the constant {constant}:"));
        add_example(document, lemma, other);
        document.say("With that constant, this one is a counterexample:");
    }
    let functions = [&example.instance.utility].into_iter().chain(&example.extras.functions);
    functions
        .zip(&lemma.functions)
        .for_each(|(function, (letters, _))| describe_as_sets(document, function, &letters[0]));
    let mut sets =
        lemma.sets.iter().cloned().map(Set::Name).chain(lemma.elements.iter().cloned().map(Set::Element)).collect_vec();
    lemma.claim.clone().visit(&mut |part, around| match part {
        Part::Number(Expr::Value { parts, given, .. }) if around.is_empty() => {
            sets.extend(expansion(parts, given.as_ref()).into_iter().map(|(_, set)| set))
        }
        _ => {}
    });
    let letters = lemma.functions.iter().map(|(letters, _)| &*letters[0]).collect_vec();
    let rows = sets.into_iter().unique().filter_map(|set| {
        let members = example.members(lemma, &set).map_or("random".into(), |members| members.to_string());
        let value = |letter: &&str| example.value(lemma, &Expr::of(letter, set.clone())).as_ref().map(in_short);
        [Some(set.in_symbols()), Some(members)].into_iter().chain(letters.iter().map(value)).collect()
    });
    document.table(Table::new(&[&["set", "elements"], &letters[..]].concat(), rows));
    if let Some(values) =
        Some(example.parameters().map(|(name, value)| format!("{name} = {}", short(value))).join(", "))
            .filter(|all| !all.is_empty())
    {
        document.say(format!("The parameters are {values}."));
    }
    let relation = lemma.claim.relation.replace(">=", "≥").replace("<=", "≤").replace("==", "=");
    let truth = if example.refutes(lemma) { "is false" } else { "holds with equality" };
    document.formula(format!("{}  {relation}  {}", in_short(&example.sides[0]), in_short(&example.sides[1])), truth);
}

pub(crate) fn example(lemma: &Lemma, constant: Option<&Rational>, example: &Example) -> Document {
    let mut document = heading(if constant.is_some() { "Attained" } else { "Refuted" }, lemma, constant);
    add_example(&mut document, lemma, example);
    document
}

impl Decision {
    fn outcome(&self) -> &'static str {
        if self.is_proved() {
            "proved"
        } else if self.is_refuted() {
            "refuted"
        } else {
            "undecided"
        }
    }

    /// Whether no counterexample of any family has fewer elements.
    pub(crate) fn is_smallest(&self) -> Option<bool> {
        let is_linear = || Linear::of(&self.lemma).is_some();
        self.counterexample()
            .map(|example| example.instance.individuals() <= 1 || (example.is_smallest && !is_linear()))
    }

    pub(crate) fn document(&self, explains: bool) -> Document {
        let (lemma, outcome) = (&self.lemma, if self.is_refuted() { "Refuted" } else { "Undecided" });
        let mut document = self.theorem().map_or_else(|| heading(outcome, lemma, None), Theorem::headline);
        // The heading has said that several letters are one function.
        let warnings = self.warnings.iter().filter(|warning| !warning.ends_with("one function"));
        warnings.for_each(|warning| document.say(format!("Warning: {warning}.")));
        match (&self.theorem, self.undecided) {
            (Some(theorem), _) if explains => theorem.add_proof(&mut document),
            (Some(theorem), _) => {
                let steps = counted(steps(theorem) as u64, "step");
                document.say(match Linear::of(lemma) {
                    Some(_) => format!("The proof has {steps}; --explain prints it."),
                    None => format!("The certificate has {steps}; --explain prints it as a proof."),
                });
            }
            (_, Some(checked)) => {
                let sampled = if checked.is_sampled {
                    ", though parameters were only sampled and irrational constants rounded"
                } else {
                    ""
                };
                let size = counted(checked.up_to as u64, "element");
                document.say(format!("No proof was found, and no counterexample with up to {size}{sampled}."));
            }
            _ if lemma.letters().contains(&"H".into()) => {
                document.say("So it is not a Shannon inequality. It may still hold for entropies.");
            }
            _ => {}
        }
        match (self.constant(), &self.example) {
            (Some(constant), Some(witness)) => {
                document.say(format!(
                    "The best constant is {constant}, and it is attained{}",
                    if explains { ":" } else { "." }
                ));
                explains.then(|| add_example(&mut document, lemma, witness));
            }
            (Some(constant), None) if self.is_best => {
                document.say(format!("The best constant is {constant}. It is approached, and not attained."))
            }
            (None, Some(pair)) if pair.forced_by.is_some() => add_example(&mut document, lemma, pair),
            (None, Some(counterexample)) => {
                let size = match counterexample.is_smallest {
                    _ if self.is_smallest() == Some(true) => "The smallest counterexample",
                    true => "The smallest counterexample of its family",
                    false => "The smallest counterexample found",
                };
                document.say(format!(
                    "{size}{}:",
                    if lemma.asks_for_a_constant() { ", whatever the constant" } else { "" }
                ));
                add_example(&mut document, lemma, counterexample);
            }
            (None, None) if self.is_refuted() => document
                .say("For every constant there is a counterexample, but no one function is a counterexample for all."),
            _ => {}
        }
        document
    }

    /// The proof or the counterexample, for a person to follow.
    pub fn explain(&self) -> String {
        self.document(true).text()
    }

    /// The proof or the counterexample as a LaTeX document.
    pub fn latex(&self) -> String {
        self.document(true).latex()
    }
}

pub(crate) fn text<'a>(document: &Document, files: impl IntoIterator<Item = &'a Saved>) -> String {
    document.text() + &command_on(TO_CHECK, files)
}

fn value(number: &Rational) -> Value {
    value_to_json(&number.clone().into())
}

pub(crate) fn json(decision: &Decision, [certificate, example]: &[Saved; 2]) -> Value {
    let sets = |example: &Example| {
        example.sets().map(|(name, members)| (name.to_string(), json!(members.to_vec()))).collect::<Map<_, _>>()
    };
    let parameters = |example: &Example| {
        example.parameters().map(|(name, own)| (name.to_string(), value(own))).collect::<Map<_, _>>()
    };
    let (shown, is_proved, Decision { statement, lemma, .. }) =
        (decision.example.as_ref(), decision.is_proved(), decision);
    let own = json!({
        "outcome": decision.outcome(), "statement": statement.text, "assume": statement.assumed, "class": statement.class,
        "read": {"statement": lemma.claim.to_string(), "assume": lemma.assumed()},
        "constant": decision.constant().map(value), "constant_is_best": decision.constant().map(|_| decision.is_best), "certificate": certificate,
        "counterexample": (!is_proved).then_some(example), "witness": is_proved.then_some(example),
        "size": shown.map(|shown| shown.instance.individuals()), "smallest": decision.is_smallest(),
        "sets": shown.map(sets), "parameters": shown.map(parameters),
        "lhs": shown.map(|shown| value_to_json(&shown.sides[0])), "rhs": shown.map(|shown| value_to_json(&shown.sides[1])),
        "checked_up_to": decision.checked_up_to(), "parameters_sampled": decision.undecided.map(|checked| checked.is_sampled),
        "readings": gains(lemma), "steps": decision.theorem().map(steps), "warnings": decision.warnings,
    });
    joined(own, theorem_json(decision.theorem()))
}

impl Sweep {
    fn outcome(&self) -> &'static str {
        let has = |outcome: &&str| self.rows.iter().any(|(_, row)| row.outcome() == *outcome);
        ["refuted", "undecided"].into_iter().find(has).unwrap_or("proved")
    }

    pub(crate) fn document(&self, explains: bool) -> Document {
        let (name, mut document) =
            (&self.parameter, heading(&format!("For each {} below", self.parameter), &self.lemma, None));
        let row = |(value, row): &(Rational, Decision)| {
            let detail = match (row.constant(), row.counterexample(), row.checked_up_to()) {
                (Some(constant), ..) => {
                    format!("{} constant {constant}", if row.is_best { "with the best" } else { "with the" })
                }
                (_, Some(example), _) => format!("by {}", counted(example.instance.individuals() as u64, "element")),
                (.., Some(size)) => format!("no counterexample up to {}", counted(size as u64, "element")),
                _ => String::new(),
            };
            vec![value.to_string(), row.outcome().into(), [detail].iter().chain(&row.warnings).join("; ")]
        };
        document.table(Table::new(&[name, "outcome", ""], self.rows.iter().map(row)));
        let general = self.general.as_ref().filter(|general| general.is_proved());
        match (&self.formula, general) {
            (Some(formula), Some(general)) => {
                document.say(format!(
                    "The constants fit {}. That it is the best at other values of {name} is a guess.",
                    formula.in_print()
                ));
                document.include(general.document(explains));
            }
            (Some(formula), None) => document.say(format!(
                "The constants fit {}. That is a guess, and was not proved for other values of {name}.",
                formula.in_print()
            )),
            _ if self.lemma.asks_for_a_constant() => {
                document.say("No simple formula fits the constants with two values to spare.")
            }
            _ => {}
        }
        self.rows
            .iter()
            .filter(|_| explains && general.is_none())
            .for_each(|(_, row)| document.include(row.document(true)));
        document
    }

    /// The table, and the proof of the formula or else each row's answer.
    pub fn explain(&self) -> String {
        self.document(true).text()
    }
}

/// `files` has those of each row, and then those of the formula.
pub(crate) fn sweep_json(sweep: &Sweep, files: &[[Saved; 2]]) -> Value {
    let row = |((own, row), files): (&(Rational, Decision), _)| joined(json!({"value": value(own)}), json(row, files));
    let general = sweep.general.as_ref().zip(files.last());
    json!({
        "outcome": sweep.outcome(), "statement": sweep.statement.text, "assume": sweep.statement.assumed, "class": sweep.statement.class,
        "read": {"statement": sweep.lemma.claim.to_string(), "assume": sweep.lemma.assumed()},
        "parameter": sweep.parameter, "rows": sweep.rows.iter().zip(files).map(row).collect_vec(), "formula": sweep.formula(),
        "formula_proved": general.is_some_and(|(general, _)| general.is_proved()), "general": general.map(|(general, files)| json(general, files)),
    })
}
