//! The steps of a proof in a file: a multiplier, the name of a rule, and its arguments.

use serde_json::{Value, json};

use super::question::{index, mask, read_set};
use crate::input::{Node, number_to_json};
use crate::kernel::{Multipliers, Rule};
use crate::language::Set;
use crate::model::{InputError, Team};

type Read<T> = Result<T, InputError>;

pub(super) fn listed(mask: usize) -> Value {
    Team::from_mask(mask).members().collect()
}

fn rule_to_json(rule: &Rule) -> (&'static str, Vec<Value>) {
    let set = |set: &Set| if let Set::Elements(mask) = set { listed(*mask) } else { json!(set.to_string()) };
    match *rule {
        Rule::Submodular(ref sets) => ("submodular", sets.iter().map(set).collect()),
        Rule::Gains(element, smaller, larger) => ("gains", vec![element.into(), listed(smaller), listed(larger)]),
        Rule::Monotone(ref sets) => ("monotone", sets.iter().map(set).collect()),
        Rule::NonNegative(ref one) => ("non-negative", vec![set(one)]),
        Rule::Hypothesis { place, link, is_reversed } => {
            (if is_reversed { "reversed" } else { "hypothesis" }, vec![(place + 1).into(), (link + 1).into()])
        }
        Rule::Condition(place) => ("condition", vec![place.into()]),
        Rule::Floor(place, floor) => ("floor", vec![place.into(), floor.into()]),
        Rule::Symmetric(set) => ("symmetric", vec![listed(set)]),
        Rule::Curvature(element) => ("curvature", vec![element.into()]),
        Rule::Covered(owners) => ("covered", vec![listed(owners)]),
        Rule::Unshared(owners) => ("unshared", vec![listed(owners)]),
        Rule::Best(step, other) => ("best", vec![step.into(), other.into()]),
        Rule::Pays(step) => ("pays", vec![step.into()]),
        Rule::Stops => ("stops", Vec::new()),
        Rule::Convex(step) => ("convex", vec![step.into()]),
        Rule::Optimal(mask) => ("optimal", vec![listed(mask)]),
        Rule::AAtLeast => ("a-at-least", Vec::new()),
        Rule::AAtMost => ("a-at-most", Vec::new()),
    }
}

fn read_rule(step: &Node, name: &str, arguments: &[Node]) -> Read<Rule> {
    let set = |node: &Node| if node.string().is_ok() { read_set(node) } else { mask(node).map(Set::Elements) };
    let from_1 = |node: &Node| node.whole(1..=1 << 30).map(|number| number - 1);
    Ok(match (name, arguments) {
        ("submodular", [x, y, union, meet]) => Rule::Submodular([set(x)?, set(y)?, set(union)?, set(meet)?].into()),
        ("gains", [element, smaller, larger]) => Rule::Gains(index(element)?, mask(smaller)?, mask(larger)?),
        ("monotone", [smaller, larger]) => Rule::Monotone([set(smaller)?, set(larger)?]),
        ("non-negative", [one]) => Rule::NonNegative(set(one)?),
        ("hypothesis" | "reversed", [place, link]) => {
            Rule::Hypothesis { place: from_1(place)?, link: from_1(link)?, is_reversed: name == "reversed" }
        }
        ("condition", [place]) => Rule::Condition(index(place)?),
        ("floor", [place, floor]) => Rule::Floor(index(place)?, index(floor)?),
        ("symmetric", [set]) => Rule::Symmetric(mask(set)?),
        ("curvature", [element]) => Rule::Curvature(index(element)?),
        ("covered", [owners]) => Rule::Covered(mask(owners)?),
        ("unshared", [owners]) => Rule::Unshared(mask(owners)?),
        ("best", [step, other]) => Rule::Best(index(step)?, index(other)?),
        ("pays", [step]) => Rule::Pays(index(step)?),
        ("stops", []) => Rule::Stops,
        ("convex", [step]) => Rule::Convex(index(step)?),
        ("optimal", [team]) => Rule::Optimal(mask(team)?),
        ("a-at-least", []) => Rule::AAtLeast,
        ("a-at-most", []) => Rule::AAtMost,
        _ => return Err(step.error(format!("there is no rule {name:?} with {} arguments", arguments.len()))),
    })
}

pub(super) fn multipliers_to_json(multipliers: &Multipliers) -> Value {
    let step = |(name, arguments): (&str, Vec<Value>), multiplier: Value| -> Value {
        [multiplier, name.into()].into_iter().chain(arguments).collect()
    };
    multipliers.iter().map(|(rule, multiplier)| step(rule_to_json(rule), number_to_json(multiplier))).collect()
}

pub(super) fn read_multipliers(node: &Node) -> Read<Multipliers> {
    node.list(|step| match &step.items()?[..] {
        [multiplier, name, arguments @ ..] => {
            Ok((read_rule(step, &name.string()?, arguments)?, multiplier.long_number()?))
        }
        _ => Err(step.error("expected a multiplier, the name of a rule, and its arguments")),
    })
}
