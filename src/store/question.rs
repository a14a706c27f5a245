//! The keys that say what a certificate, a counterexample or a witness is about.

use serde_json::{Value, json};

use crate::algorithm::Tuned;
use crate::input::{Fields, Node, constraint_to_json, listed_teams, number_to_json, read_constraint, teams_to_json};
use crate::kernel::{About, Chooser, CostClass, GreedySetting, Question, Setting};
use crate::language::{Set, Statement};
use crate::model::{Constraint, InputError, Team};
use crate::number::Rational;

type Read<T> = Result<T, InputError>;

pub(super) const SETTING_KEYS: [&str; 12] = [
    "algorithm",
    "built_in",
    "epsilon",
    "sample",
    "n",
    "agents",
    "cost",
    "against",
    "class",
    "curvature",
    "dr_ratio",
    "prices",
];

/// The keys of the first object, and then those of the second.
pub(crate) fn joined(first: Value, second: Value) -> Value {
    [first, second].into_iter().flat_map(|part| part.as_object().cloned()).flatten().collect()
}

pub(super) fn index(node: &Node) -> Read<usize> {
    node.whole(0..=1 << 30)
}

/// A list of elements, as a bit mask.
pub(super) fn mask(node: &Node) -> Read<usize> {
    Ok(Team::from_iter(node.list(|member| member.whole(0..=62))?).mask())
}

pub(super) fn read_set(node: &Node) -> Read<Set> {
    Set::read(&node.string()?).map_err(|error| node.error(error))
}

/// New files have it in the standard spelling, which is all that another checker has to read.
pub(super) fn in_standard_spelling(statement: &Statement) -> Statement {
    statement.lemma().and_then(Statement::of).unwrap_or_else(|_| statement.clone())
}

pub(super) fn statement_to_json(statement: &Statement, constant: Option<&Rational>) -> Value {
    json!({"statement": statement.text, "assume": statement.assumed, "class": statement.class, "constant": constant.map(number_to_json)})
}

pub(super) fn read_statement(node: &Node, fields: &Fields) -> Read<(Statement, Option<Rational>)> {
    let (text, assumed) = (fields.required("statement")?.string()?, fields.required("assume")?.list(Node::string)?);
    let statement = Statement::read(&text, &assumed, fields.required("class")?.parse()?);
    let statement = statement.and_then(|statement| statement.lemma().map(drop).map(|()| statement));
    Ok((statement.map_err(|error| node.error(error))?, fields.given("constant").map(Node::long_number).transpose()?))
}

/// The keys that only some problems and algorithms have.
pub(crate) fn own_keys(chooser: &Chooser, setting: &Setting) -> Value {
    let parameter = chooser.built_in().and_then(|tuned| tuned.parameter.as_ref());
    let keys = [
        parameter.map(|parameter| (parameter.name(), number_to_json(&parameter.value()))),
        setting.agents.map(|agents| ("agents", agents.into())),
        setting.against.as_ref().map(|teams| ("against", teams_to_json(teams))),
    ];
    keys.into_iter().flatten().collect()
}

pub(super) fn setting_to_json(chooser: &Chooser, setting: &Setting) -> Value {
    let constraint = if setting.agents.is_some() { &Constraint::Free } else { &setting.constraint };
    let usual = json!({
        "algorithm": chooser.name(), "built_in": chooser.built_in().is_some(), "n": setting.items(), "cost": constraint_to_json(constraint),
        "class": setting.class, "curvature": setting.curvature.as_ref().map(number_to_json),
        "dr_ratio": setting.dr_ratio.as_ref().map(number_to_json), "prices": setting.has_prices,
    });
    joined(usual, own_keys(chooser, setting))
}

fn read_chooser(node: &Node, fields: &Fields) -> Read<Chooser> {
    let name = fields.required("algorithm")?.string()?;
    let given =
        ["epsilon", "sample"].into_iter().filter_map(|key| Some(fields.given(key)?.number().map(|value| (key, value))));
    let given: Vec<(&str, Rational)> = given.collect::<Read<_>>()?;
    if !fields.required("built_in")?.parse::<bool>()? {
        return Ok(Chooser::Tree(name));
    }
    let tuned =
        Tuned::named(&name, given.first().map(|(key, value)| (*key, value))).map_err(|error| node.error(error))?;
    match given.len() == usize::from(tuned.parameter.is_some()) {
        true => Ok(Chooser::BuiltIn(tuned)),
        false => Err(node.error(format!("{name} needs one of {}", tuned.entry.parameters.join(" and ")))),
    }
}

pub(super) fn read_setting(node: &Node, fields: &Fields) -> Read<(Chooser, Setting)> {
    let n = fields.required("n")?.whole(1..=63)?;
    let share = |key: &str| fields.required(key).and(fields.given(key).map(Node::number).transpose());
    let (constraint, against) = (read_constraint(fields.required("cost")?, n)?, fields.given("against"));
    let frame = match fields.given("agents") {
        None => {
            Setting { against: against.map(|teams| listed_teams(teams, n)).transpose()?, ..Setting::new(n, constraint) }
        }
        Some(agents) if constraint == Constraint::Free && against.is_none() => {
            Setting::agents(n, agents.whole(1..=63)?)
        }
        Some(agents) => return Err(agents.error("agents go with no constraint and no `against`")),
    };
    let setting = Setting {
        class: fields.required("class")?.parse()?,
        curvature: share("curvature")?,
        dr_ratio: share("dr_ratio")?,
        has_prices: fields.required("prices")?.parse()?,
        ..frame
    };
    setting.validate(None).map_err(|error| node.error(error))?;
    Ok((read_chooser(node, fields)?, setting))
}

pub(super) fn question_to_json(question: &Question) -> Value {
    match &question.0 {
        About::Statement(statement, constant) => {
            joined(json!({"kind": "statement"}), statement_to_json(&in_standard_spelling(statement), constant.as_ref()))
        }
        About::Greedy(GreedySetting { n, k, cost }, ratio) => {
            json!({"kind": "greedy", "n": n, "k": k, "cost": cost.name(), "a": cost.a().map(number_to_json), "bound": number_to_json(ratio)})
        }
        About::Algorithm(chooser, setting, ratio) => {
            joined(json!({"kind": "algorithm", "bound": number_to_json(ratio)}), setting_to_json(chooser, setting))
        }
    }
}

/// `node` is the value of the key `certificate`. In version 1, greedy's had no `kind`, and only an algorithm's a `tree`.
pub(super) fn read_question(node: &Node, is_current: bool) -> Read<Question> {
    let fields = node.fields()?;
    let allow = |own: &[&str], in_version_1: &[&str]| {
        fields.allow_only(&[own, if is_current { &["kind", "cases", "tree", "steps"] } else { in_version_1 }].concat())
    };
    let kind = if is_current || fields.optional("kind").is_some() {
        fields.required("kind")?.string()?
    } else {
        "greedy".into()
    };
    let bound = || fields.required("bound")?.long_number();
    Ok(Question(match &*kind {
        "statement" => {
            allow(&["statement", "assume", "class", "constant"], &["kind", "proofs"])?;
            read_statement(node, &fields).map(|(statement, constant)| About::Statement(statement, constant))?
        }
        "algorithm" => {
            allow(&[&SETTING_KEYS[..], &["bound"]].concat(), &["kind", "cases", "tree"])?;
            let (chooser, setting) = read_setting(node, &fields)?;
            About::Algorithm(chooser, setting, bound()?)
        }
        "greedy" => {
            allow(&["n", "k", "cost", "a", "bound"], &["cases"])?;
            let (name, a) = (fields.required("cost")?, fields.given("a").map(Node::number).transpose()?);
            let cost = CostClass::named(&name.string()?, a);
            let cost =
                cost.ok_or_else(|| name.error("expected cardinality with no a, or convex or linear with an a"))?;
            let setting = GreedySetting { n: index(fields.required("n")?)?, k: index(fields.required("k")?)?, cost };
            setting.validate().map_err(|error| node.error(error))?;
            About::Greedy(setting, bound()?)
        }
        _ => return Err(fields.unknown_kind("statement, greedy, algorithm")),
    }))
}

impl CostClass {
    /// `None` unless there is an a exactly if the cost has one.
    pub(crate) fn named(name: &str, a: Option<Rational>) -> Option<Self> {
        match (name, a) {
            ("cardinality", None) => Some(Self::Cardinality),
            ("convex", Some(a)) => Some(Self::Convex(a)),
            ("linear", Some(a)) => Some(Self::Linear(a)),
            _ => None,
        }
    }
}
