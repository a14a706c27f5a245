//! A theorem with its proof, as a paper would give it. Every inequality is the one that the kernel builds.

use itertools::Itertools;

use super::cases::{add_cases, reason};
use super::document::Document;
use super::text::Table;
use crate::kernel::{About, Goal, GreedyCase, Group, NamedSets, Proof, Rule, Scope, Theorem};
use crate::language::{Expr, FunctionClass, Lemma, Linear, Part, Set};
use crate::linear::{Form, Unknown};
use crate::model::Team;
use crate::number::Rational;

/// Of a proof about greedy's reduced LP.
const MAX_ROWS: usize = 2000;

pub(super) fn function(lemma: &Lemma) -> &str {
    &lemma.letters()[0]
}

/// How the first bar was read, since Python and many notes write a union so. After `H` or `I` it is standard.
pub(super) fn gains(lemma: &Lemma) -> Vec<String> {
    let mut readings = Vec::new();
    lemma.clone().visit(&mut |part, _| match part {
        Part::Number(Expr::Value { function: u, parts, given: Some(given) }) if !["H", "I"].contains(&&**u) => {
            let [both, own, given] = [&parts[0].joined('+', given), &parts[0], given].map(Set::in_symbols);
            readings.push(format!("{u}({own} | {given}) is read as the gain {u}({both}) - {u}({given})"));
        }
        _ => {}
    });
    readings.into_iter().take(1).collect()
}

/// The statement as it was read, and what it ranges over.
pub(super) fn heading(outcome: &str, lemma: &Lemma, constant: Option<&Rational>) -> Document {
    let mut document = Document::about(&format!("{outcome}:"), (&lemma.at(constant).claim).into());
    let class = |(letters, class): &(Vec<String>, FunctionClass)| {
        let name = if lemma.functions.len() > 1 { format!(", called {}", letters[0]) } else { String::new() };
        format!("every {}{name}", class.in_words().replace("u(", &format!("{}(", letters[0])))
    };
    let lists = [("all sets", &lemma.sets), ("all elements", &lemma.elements), ("all real numbers", &lemma.parameters)];
    let lists = lists
        .into_iter()
        .filter(|(_, names)| !names.is_empty())
        .map(|(kind, names)| format!("{kind} {}", names.join(", ")));
    let end = if lemma.hypotheses.is_empty() { "." } else { ", where" };
    let ranges = lemma.functions.iter().map(class).chain(lists).collect_vec();
    document.say(format!(
        "The claim is for {}{end}",
        ranges.join(if ranges.len() > 2 || lemma.functions.len() > 1 { "; " } else { " and " })
    ));
    (1..).zip(&lemma.hypotheses).for_each(|(number, fact)| document.display(&format!("({number})"), fact.into(), ""));
    lemma.implied().iter().for_each(|range| document.say(format!("It assumes {range}, as that is a probability.")));
    if let [first, others @ ..] = lemma.letters()
        && !others.is_empty()
    {
        document.say(format!("{first} and {} are read as one function.", others.join(" and ")));
    }
    gains(lemma).iter().for_each(|reading| document.say(format!("Here {reading}. A union is written with +.")));
    document
}

/// The weighted inequalities, what they leave of the goal, and the goal. `written` gives a form as an inequality.
fn add_steps<S: Scope>(
    document: &mut Document,
    scope: &S,
    goal: &Form<Unknown<S::Key>>,
    Proof { multipliers, .. }: &Proof,
    written: impl Fn(&Form<Unknown<S::Key>>) -> String,
    why_the_rest: &str,
) {
    let row = |(rule, multiplier): &(Rule, Rational)| {
        Some(vec![multiplier.to_string(), written(&scope.form(rule)?), reason(rule, scope)])
    };
    let rest = scope
        .remainder(goal, multipliers)
        .ok()
        .map(|rest| written(&rest))
        .filter(|rest| *rest != written(&Form::default()));
    let rows = multipliers
        .iter()
        .filter_map(row)
        .chain(rest.map(|rest| vec!["1".into(), rest, why_the_rest.into()]))
        .collect_vec();
    if rows.is_empty() {
        return document.formula(written(goal), "holds, since its two sides are the same for every such function.");
    }
    document.table(Table::new(&["multiplier", "inequality", "because"], rows));
    document.formula(written(goal), "is their weighted sum.");
}

impl Theorem {
    /// What is proved, and what that takes on trust.
    pub(crate) fn headline(&self) -> Document {
        let mut document = match &self.question().0 {
            About::Statement(statement, constant) if let Ok(lemma) = statement.lemma() => {
                heading("Proved", lemma, constant.as_ref())
            }
            _ => Document::new(format!("Certified: {}", self.question())),
        };
        self.add_assumptions(&mut document);
        document
    }

    pub(crate) fn add_assumptions(&self, document: &mut Document) {
        if let About::Algorithm(_, setting, _) = &self.question().0
            && setting.has_prices
        {
            document.say("A ratio ρ means u(S) - c(S) ≥ ρ u(T) - c(T) for its team S and every feasible team T.");
        }
        self.assumptions().iter().for_each(|assumption| document.say(format!("Taken on trust: {assumption}.")));
    }

    pub(crate) fn add_proof(&self, document: &mut Document) {
        let certificate = self.certificate();
        match &self.question().0 {
            About::Statement(statement, constant) => {
                let Ok(lemma) = statement.lemma() else { return };
                let Some(statement) = &Linear::of(lemma) else {
                    return lemma
                        .as_printed(constant.as_ref())
                        .iter()
                        .for_each(|lemma| super::lemma::add_proof(document, lemma, certificate));
                };
                let Ok(scope) = NamedSets::new(statement) else { return };
                let value = |set: &Set| format!("{}({})", function(lemma), set.in_symbols());
                let why = match statement.class {
                    FunctionClass::Modular => "it holds for one element, in whichever sets",
                    FunctionClass::Coverage => "it holds for one covered item, whichever sets cover it",
                    _ => "arithmetic",
                };
                for ((name, goal), proof) in
                    statement.goals(constant.as_ref()).iter().cartesian_product(certificate.proofs().collect_vec())
                {
                    if proof.goal == Goal::Direction(*name) {
                        add_steps(document, &scope, goal, proof, |form| scope.merged(form).as_inequality(value), why);
                    }
                }
            }
            About::Greedy(setting, ratio) => {
                if let rows @ MAX_ROWS.. = certificate.proofs().map(|proof| proof.multipliers.len()).sum() {
                    return document.say(format!("Its proof has {rows} inequalities, which are in the certificate."));
                }
                document.say(
                    "Number greedy's choices 0, 1, ... in order. Each o is another member of the optimum, and u is averaged\n\
                     over the ways to choose those; u{} = 0.",
                );
                let value = |&Group { chosen, others }: &Group| {
                    let chosen = Team::from_mask(chosen).members().map(|i| i.to_string()).collect_vec();
                    format!("u{{{}}}", [chosen, vec!["o".into(); others]].concat().join(","))
                };
                for (number, proof) in (1..).zip(certificate.proofs()) {
                    let Goal::Scenario(scenario) = proof.goal else { continue };
                    let scope = GreedyCase::new(setting, scenario);
                    document.say(format!("{number}. In {}:", proof.goal));
                    add_steps(document, &scope, &scope.goal(ratio), proof, |form| form.as_inequality(value), "");
                }
            }
            About::Algorithm(_, setting, ratio) => add_cases(document, setting, ratio, certificate, None),
        }
    }

    pub(crate) fn document(&self) -> Document {
        let mut document = self.headline();
        self.add_proof(&mut document);
        document
    }

    /// The theorem and its proof, for a person to follow.
    ///
    /// ```
    /// use teamcheck::{Statement, kernel::check, prove};
    ///
    /// let decision = prove(&Statement::new("u(A + B) <= u(A) + u(B)")?)?;
    /// let theorem = decision.theorem().unwrap();
    /// assert!(theorem.assumptions().is_empty() && theorem.explain().contains("u(A)"));
    /// assert_eq!(check(theorem.question().clone(), theorem.certificate().clone())?.to_json(), theorem.to_json());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explain(&self) -> String {
        self.document().text()
    }
}

/// The keys by which JSON output states a theorem.
pub(crate) fn theorem_json(theorem: Option<&Theorem>) -> serde_json::Value {
    let trusted = theorem.iter().flat_map(|theorem| theorem.assumptions()).map(ToString::to_string).collect_vec();
    serde_json::json!({"theorem": theorem.map(|theorem| theorem.question().to_string()), "taken_on_trust": trusted})
}
