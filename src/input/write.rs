//! Writes instances as JSON that people can read.

use itertools::Itertools;
use serde_json::{Value, json};

use super::VERSION;
use crate::model::{
    Constraint, Cost, Curve, InputError, Instance, Production, ProductionFunction, Team, Transform, Utility,
};
use crate::number::Rational;

/// A JSON number where every reader gets it exactly, and otherwise a string.
pub(crate) fn number_to_json(number: &Rational) -> Value {
    match number.to_integer() {
        Some(integer) if integer.abs() < 1 << 53 => integer.into(),
        _ => number.to_string().into(),
    }
}

fn numbers(numbers: &[Rational]) -> Value {
    numbers.iter().map(number_to_json).collect()
}

fn rows(rows: &[Vec<Rational>]) -> Value {
    rows.iter().map(|row| numbers(row)).collect()
}

fn pairs(pairs: &[(Rational, Rational)]) -> Value {
    pairs.iter().map(|(a, b)| json!([number_to_json(a), number_to_json(b)])).collect()
}

impl Instance {
    /// The instance file, on one line.
    pub fn to_json(&self) -> String {
        instance_to_json(self).to_string()
    }
}

impl std::fmt::Debug for Instance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.to_json())
    }
}

pub(crate) fn instance_to_json(instance: &Instance) -> Value {
    let mut file = json!({"version": VERSION, "utility": utility(&instance.utility), "cost": cost(instance)});
    if let Some(scores) = &instance.scores {
        file["scores"] = numbers(scores);
    }
    if let Some(teams) = &instance.against {
        file["against"] = teams_to_json(teams);
    }
    file
}

pub(crate) fn teams_to_json(masks: &[usize]) -> Value {
    masks.iter().map(|&mask| json!(Team::from_mask(mask).to_vec())).collect()
}

fn utility(function: &Utility) -> Value {
    match function {
        Utility::Table(values) => json!({"kind": "table", "values": numbers(values)}),
        Utility::Modular(weights) => json!({"kind": "modular", "weights": numbers(weights)}),
        Utility::Coverage { weights, sets } => {
            json!({"kind": "coverage", "weights": numbers(weights), "sets": sets.iter().map(Team::to_vec).collect_vec()})
        }
        Utility::FacilityLocation(values) => json!({"kind": "facility-location", "values": rows(values)}),
        Utility::ConcaveOfModular { weights, g } => {
            json!({"kind": "concave-of-modular", "weights": numbers(weights), "g": transform(g)})
        }
        Utility::BudgetAdditive { weights, budget } => {
            json!({"kind": "budget-additive", "weights": numbers(weights), "budget": number_to_json(budget)})
        }
        Utility::GraphicMatroid(edges) => json!({"kind": "graphic-matroid", "edges": edges}),
        Utility::LinearMatroid(vectors) => json!({"kind": "linear-matroid", "vectors": rows(vectors)}),
        Utility::Counts(counts) => {
            json!({"kind": "counts", "groups": counts.groups(), "values": numbers(&counts.values)})
        }
        Utility::Cut { n, edges, is_directed } => {
            let edges = edges.iter().map(|(from, to, weight)| json!([from, to, number_to_json(weight)])).collect_vec();
            json!({"kind": "cut", "n": n, "edges": edges, "directed": is_directed})
        }
        Utility::Sum(terms) => {
            let terms =
                terms.iter().map(|(weight, term)| json!({"weight": number_to_json(weight), "utility": utility(term)}));
            json!({"kind": "sum", "terms": terms.collect_vec()})
        }
        Utility::Stochastic { production: f, individuals } => {
            let individuals = individuals.iter().map(|individual| pairs(individual.atoms())).collect_vec();
            json!({"kind": "stochastic", "production": production(f), "individuals": individuals})
        }
        Utility::Agents(agents) => json!({"kind": "agents", "utilities": agents.iter().map(utility).collect_vec()}),
    }
}

fn production(f: &Production) -> Value {
    match f {
        Production::BestShot => json!({"kind": "best-shot"}),
        Production::TopM(m) => json!({"kind": "top-m", "m": m}),
        Production::Ces(p) => json!({"kind": "ces", "p": number_to_json(p)}),
        Production::Total(g) => json!({"kind": "total", "g": transform(g)}),
        Production::Success(g) => json!({"kind": "success", "g": transform(g)}),
        Production::Layered(layers) => json!({"kind": "layered", "capacities": numbers(layers.capacities())}),
        Production::Own(f) => {
            let values: Value = f.table().rows().into_iter().map(numbers).collect();
            json!({"kind": "table", "performances": numbers(&f.table().performances), "values": values})
        }
    }
}

impl ProductionFunction {
    /// The instance in which each individual has these values with these probabilities, and a team may have `k` members.
    ///
    /// ```
    /// use teamcheck::{ProductionFunction, Rational, Team};
    ///
    /// let best = ProductionFunction::from_fn([Rational::ONE], 2, |x| x[x.len() - 1].clone())?;
    /// let coin = vec![(Rational::ZERO, Rational::new(1, 2)), (Rational::ONE, Rational::new(1, 2))];
    /// assert_eq!(best.instance(&[coin.clone(), coin], 2)?.utility(&Team::from_iter([0, 1]))?.approx(), 0.75);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn instance(&self, individuals: &[Vec<(Rational, Rational)>], k: usize) -> Result<Instance, InputError> {
        let (f, individuals) = (Production::Own(self.clone()), individuals.iter().map(|one| pairs(one)).collect_vec());
        let utility = json!({"kind": "stochastic", "production": production(&f), "individuals": individuals});
        let file = json!({"version": VERSION, "utility": utility, "cost": {"kind": "cardinality", "k": k}});
        Instance::from_json(&file.to_string())
    }
}

fn transform(g: &Transform) -> Value {
    match g {
        Transform::Identity => json!({"kind": "identity"}),
        Transform::Power(exponent) => json!({"kind": "power", "exponent": number_to_json(exponent)}),
        Transform::Cap(at) => json!({"kind": "cap", "at": number_to_json(at)}),
        Transform::Threshold(at) => json!({"kind": "threshold", "at": number_to_json(at)}),
        Transform::PiecewiseLinear(points) => json!({"kind": "piecewise-linear", "points": pairs(points)}),
    }
}

pub(crate) fn constraint_to_json(constraint: &Constraint) -> Value {
    match constraint {
        Constraint::Free => json!({"kind": "none"}),
        Constraint::Cardinality(k) => json!({"kind": "cardinality", "k": k}),
        Constraint::Knapsack { sizes, budget } => {
            json!({"kind": "knapsack", "sizes": numbers(sizes), "budget": number_to_json(budget)})
        }
        Constraint::Partition { limits, .. } => {
            json!({"kind": "partition", "groups": constraint.groups(), "limits": limits})
        }
        Constraint::Listed(maximal) => json!({"kind": "listed", "maximal": teams_to_json(maximal)}),
    }
}

fn cost(Instance { utility, constraint, cost, .. }: &Instance) -> Value {
    match cost {
        _ if utility.agents().is_some() => constraint_to_json(&Constraint::Free),
        Cost::Zero => constraint_to_json(constraint),
        Cost::Prices(values) => match constraint.cardinality() {
            Some(k) => json!({"kind": "prices", "values": numbers(values), "k": k}),
            None => json!({"kind": "prices", "values": numbers(values)}),
        },
        Cost::Linear(rate) => json!({"kind": "linear", "rate": number_to_json(rate)}),
        Cost::Quadratic(rate) => json!({"kind": "quadratic", "rate": number_to_json(rate)}),
        Cost::Table(values) => {
            let values = values.iter().map(|value| value.as_ref().map_or("inf".into(), number_to_json));
            json!({"kind": "table", "values": values.collect_vec()})
        }
        Cost::TotalSize { sizes, curve } => {
            let curve = match curve {
                Curve::Power { rate, exponent } => {
                    json!({"kind": "power", "rate": number_to_json(rate), "exponent": exponent})
                }
                Curve::PiecewiseLinear(points) => json!({"kind": "piecewise-linear", "points": pairs(points)}),
            };
            json!({"kind": "total-size", "sizes": numbers(sizes), "curve": curve})
        }
    }
}

/// Indented JSON in which whatever fits a line stays on one. serde_json would give every number a line of its own.
pub(crate) fn pretty(value: &Value) -> String {
    indented(value, 0)
}

fn indented(value: &Value, depth: usize) -> String {
    const WIDTH: usize = 100;
    let (open, close, parts) = match value {
        Value::Array(items) => ('[', ']', items.iter().map(|item| indented(item, depth + 1)).collect_vec()),
        Value::Object(entries) => {
            let entry = |(key, item): (&String, &Value)| format!("{}: {}", json!(key), indented(item, depth + 1));
            ('{', '}', entries.iter().map(entry).collect())
        }
        _ => return value.to_string(),
    };
    let is_flat_list =
        value.as_array().is_some_and(|items| items.iter().all(|item| !item.is_array() && !item.is_object()));
    if is_flat_list || (depth > 0 && parts.iter().map(|part| part.len() + 2).sum::<usize>() <= WIDTH) {
        return format!("{open}{}{close}", parts.join(", "));
    }
    let margin = "  ".repeat(depth);
    format!("{open}\n{margin}  {}\n{margin}{close}", parts.join(&format!(",\n{margin}  ")))
}
