//! Reads an instance, and enforces what makes each part valid.

use itertools::Itertools;

use super::{Fields, Node, VERSION, numbered, production_table, with_words_quoted};
use crate::model::limit::{
    MAX_CELLS, MAX_ELEMENTS, MAX_EXPONENT, MAX_INDIVIDUALS, MAX_JSON_VALUES, MAX_LISTED_INDIVIDUALS,
    MAX_OWN_INDIVIDUALS, MAX_SUM_DEPTH,
};
use crate::model::{
    Constraint, Cost, Curve, Distribution, InputError, Instance, Layers, MAX_CAPACITY, MAX_LAYERS, Production, Team,
    Transform, Utility, impossible_probability, maximal, unlisted_value,
};
use crate::number::Rational;

type Read<T> = Result<T, InputError>;

impl Instance {
    /// Reads the text of an instance file or of a finding.
    pub fn from_json(text: &str) -> Result<Self, InputError> {
        read_instance(&Node::root(&with_words_quoted(text.trim_start_matches('\u{feff}')))?)
    }
}

pub(crate) fn read_instance(root: &Node) -> Read<Instance> {
    let instance = read_utility(root)?;
    if instance.utility.agents().is_some() { Ok(instance) } else { root.fields()?.required("cost").map(|_| instance) }
}

/// With no cost, every team is free.
pub(crate) fn read_utility(root: &Node) -> Read<Instance> {
    let fields = root.fields()?;
    if fields.optional("version").is_some() {
        fields.version(VERSION)?;
    }
    fields.allow_only(&["version", "utility", "cost", "scores", "against", "finding"])?;
    fields.version(VERSION)?;
    fields.required("utility")?.at_most_values(MAX_JSON_VALUES)?;
    let utility = utility(fields.required("utility")?, 0)?;
    let n = utility.individuals();
    let (constraint, cost) = fields
        .optional("cost")
        .map_or(Ok((Constraint::Free, Cost::Linear(Rational::ZERO))), |node| constraint_and_cost(node, n))?;
    let scores = fields.optional("scores").map(|node| one_each(node, n, Node::non_negative)).transpose()?;
    let against = fields.optional("against").map(|node| numbered::listed_teams(node, n)).transpose()?;
    let mut instance = Instance { utility, constraint, cost, scores, against };
    if let Some(node) = fields.optional("against").filter(|_| !instance.is_free_of_cost()) {
        return Err(node.error("`against` goes with a constraint, and not with a cost"));
    }
    if let Some(agents) = instance.utility.agents() {
        let one_each = Constraint::one_agent_each(n / agents.len(), agents.len());
        let is_free = fields.optional("cost").is_none() || instance.cost == Cost::Zero;
        if !is_free || ![&Constraint::Free, &one_each].contains(&&instance.constraint) {
            return Err(fields.required("cost")?.error("with agents the cost must be of the kind none"));
        }
        (instance.constraint, instance.cost) = (one_each, Cost::Zero);
    }
    Ok(instance)
}

fn at_most<'a, T>(node: &Node<'a>, limit: usize, what: &str, read: impl Fn(&Node<'a>) -> Read<T>) -> Read<Vec<T>> {
    let items = node.items()?;
    if items.len() > limit {
        return Err(node.error(format!("{} {what} are more than the limit of {limit}", items.len())));
    }
    items.iter().map(read).collect()
}

fn individuals<'a, T>(node: &Node<'a>, read: impl Fn(&Node<'a>) -> Read<T>) -> Read<Vec<T>> {
    at_most(node, MAX_INDIVIDUALS, "individuals", read)
}

fn one_each<'a, T>(node: &Node<'a>, n: usize, read: impl Fn(&Node<'a>) -> Read<T>) -> Read<Vec<T>> {
    let list = individuals(node, read)?;
    if list.len() != n {
        return Err(node.error(format!("expected one number for each of the {n} individuals, found {}", list.len())));
    }
    Ok(list)
}

/// Rows of equal length, one an individual.
fn matrix<'a>(node: &Node<'a>, read: impl Fn(&Node<'a>) -> Read<Rational>) -> Read<Vec<Vec<Rational>>> {
    let items = node.items()?;
    let cells = items.len() * items.first().map_or(Ok(0), |row| row.items().map(|cells| cells.len()))?;
    if cells > MAX_CELLS {
        return Err(node.error(format!("{cells} numbers are more than the limit of {MAX_CELLS} for a matrix")));
    }
    let rows = individuals(node, |row| at_most(row, MAX_ELEMENTS, "columns", &read))?;
    match rows.iter().position(|row| row.len() != rows[0].len()) {
        Some(odd) => {
            let (own, first) = (rows[odd].len(), rows[0].len());
            Err(items[odd].error(format!("this row has {own} numbers, but the first has {first}")))
        }
        None => Ok(rows),
    }
}

pub(crate) fn utility(node: &Node, depth: usize) -> Read<Utility> {
    let fields = node.fields()?;
    Ok(match &*fields.required("kind")?.string()? {
        "table" => {
            let [node] = fields.of_kind(["values"])?;
            let values = at_most(node, 1 << MAX_LISTED_INDIVIDUALS, "values", Node::number)?;
            if !values.len().is_power_of_two() {
                return Err(node.error(format!("a table needs 2^n values, one a team, and has {}", values.len())));
            }
            Utility::Table(values)
        }
        "modular" => Utility::Modular(individuals(fields.of_kind(["weights"])?[0], Node::non_negative)?),
        "coverage" => {
            let [weights, sets] = fields.of_kind(["weights", "sets"])?;
            let weights = at_most(weights, MAX_ELEMENTS, "elements", Node::non_negative)?;
            Utility::Coverage { sets: covered_sets(sets, weights.len())?, weights }
        }
        "facility-location" => {
            let [node] = fields.of_kind(["values"])?;
            let mut rows = matrix(node, Node::number)?;
            let raised = rows
                .iter_mut()
                .flatten()
                .filter(|value| value.is_negative())
                .map(|value| *value = Rational::ZERO)
                .count();
            if raised > 0 {
                node.note(format!("{raised} negative values count as 0, since a client can always take nobody"));
            }
            Utility::FacilityLocation(rows)
        }
        "concave-of-modular" => {
            let [weights, g] = fields.of_kind(["weights", "g"])?;
            Utility::ConcaveOfModular { weights: individuals(weights, Node::non_negative)?, g: transform(g)? }
        }
        "budget-additive" => {
            let [weights, budget] = fields.of_kind(["weights", "budget"])?;
            Utility::BudgetAdditive {
                weights: individuals(weights, Node::non_negative)?,
                budget: budget.non_negative()?,
            }
        }
        "graphic-matroid" => {
            let edge = |edge: &Node| edge.pair(|vertex| vertex.whole(0..=u32::MAX as usize));
            Utility::GraphicMatroid(individuals(fields.of_kind(["edges"])?[0], edge)?)
        }
        "linear-matroid" => Utility::LinearMatroid(matrix(fields.of_kind(["vectors"])?[0], Node::number)?),
        "counts" => numbered::counts(&fields)?,
        "cut" => numbered::cut(&fields)?,
        "agents" if depth == 0 => agents(fields.of_kind(["utilities"])?[0])?,
        "sum" => sum(fields.of_kind(["terms"])?[0], depth)?,
        "stochastic" => {
            let [f, people] = fields.of_kind(["production", "individuals"])?;
            let production = production(f)?;
            Utility::Stochastic {
                individuals: individuals(people, |node| distribution(node, &production))?,
                production,
            }
        }
        _ => {
            return Err(fields.unknown_kind(
                "table, modular, coverage, facility-location, concave-of-modular, budget-additive, graphic-matroid, \
                 linear-matroid, sum, stochastic, cut, counts, and agents, which is no part of another",
            ));
        }
    })
}

fn covered_sets(node: &Node, elements: usize) -> Read<Vec<Team>> {
    let lists = individuals(node, |set| set.list(|item| element(item, elements)))?;
    let sets = lists.iter().map(|list| list.iter().copied().collect::<Team>()).collect_vec();
    if let Some(odd) = lists.iter().zip(&sets).position(|(list, set)| list.len() > set.len()) {
        node.items()?[odd].note(
            "this set has repeated elements, which count once. A set lists its elements by number; give a matrix of 0 \
             and 1 as a CSV or .npy file, with `--as coverage -k K`",
        );
    }
    Ok(sets)
}

fn element(node: &Node, count: usize) -> Read<usize> {
    let element = node.whole(0..=u32::MAX as usize)?;
    if element >= count {
        return Err(
            node.error(format!("element {element} is out of range: there are {count} weights, numbered from 0"))
        );
    }
    Ok(element)
}

fn sum(node: &Node, depth: usize) -> Read<Utility> {
    if depth == MAX_SUM_DEPTH {
        return Err(node.error(format!("sums are nested deeper than the limit of {MAX_SUM_DEPTH}")));
    }
    let terms = node.list(|term| {
        let fields = term.fields()?;
        fields.allow_only(&["weight", "utility"])?;
        Ok((fields.required("weight")?.non_negative()?, utility(fields.required("utility")?, depth + 1)?))
    })?;
    match terms.iter().map(|(_, term)| term.individuals()).dedup().collect_vec()[..] {
        [_] => Ok(Utility::Sum(terms)),
        [] => Err(node.error("a sum needs at least one term")),
        [one, other, ..] => Err(node.error(format!("one term has {one} individuals and another has {other}"))),
    }
}

fn agents(node: &Node) -> Read<Utility> {
    let agents = at_most(node, MAX_OWN_INDIVIDUALS, "agents", |own| utility(own, 1))?;
    match agents.iter().map(Utility::individuals).dedup().collect_vec()[..] {
        [items] if (1..=MAX_OWN_INDIVIDUALS).contains(&(items * agents.len())) => Ok(Utility::Agents(agents)),
        [one, other, ..] => Err(node.error(format!("one agent has {one} items and another has {other}"))),
        _ => Err(node.error(format!("items times agents must be from 1 to the limit of {MAX_OWN_INDIVIDUALS}"))),
    }
}

fn distribution(node: &Node, production: &Production) -> Read<Distribution> {
    let atoms = at_most(node, MAX_ELEMENTS, "values", |atom| atom.pair(Node::non_negative))?;
    let total: Rational = atoms.iter().map(|(_, probability)| probability).sum();
    // As many programs print them, each has at least six decimals.
    let rounding = Rational::new(atoms.len().min(200) as i64, 2_000_000);
    match (&total - Rational::ONE).abs() {
        miss if miss.is_zero() => {}
        miss if miss <= rounding => {
            node.note(format!("the probabilities miss 1 by {:.0e}, and were rescaled", miss.approx()))
        }
        _ => return Err(node.error(format!("the probabilities sum to {total}, not 1; a third is written \"1/3\""))),
    }
    let distribution = Distribution::from_weights(atoms);
    if let Some(value) = impossible_probability(production, &distribution) {
        return Err(node.error(format!("g({value}) is above 1, but success-probability needs a probability")));
    }
    if let Some(value) = unlisted_value(production, &distribution) {
        return Err(node.error(format!("{value} is none of the performances in the production function's table")));
    }
    Ok(distribution)
}

fn exponent(node: &Node) -> Read<Rational> {
    let exponent = node.positive()?;
    if !(Rational::new(1, MAX_EXPONENT)..=MAX_EXPONENT.into()).contains(&exponent) {
        let advice =
            if exponent > Rational::ONE { "for p = infinity use best-shot" } else { "this one is too close to 0" };
        return Err(node.error(format!("the limit is 1/{MAX_EXPONENT} to {MAX_EXPONENT}; {advice}")));
    }
    Ok(exponent)
}

fn production(node: &Node) -> Read<Production> {
    let fields = node.fields()?;
    Ok(match &*fields.required("kind")?.string()? {
        "best-shot" => fields.of_kind([]).map(|[]| Production::BestShot)?,
        "top-m" => Production::TopM(fields.of_kind(["m"])?[0].whole(1..=MAX_INDIVIDUALS)?),
        "ces" => match fields.of_kind(["p"])? {
            [p] if p.is_infinity() => Production::BestShot,
            [p] => Production::Ces(exponent(p)?),
        },
        "total" => Production::Total(transform(fields.of_kind(["g"])?[0])?),
        "success" => Production::Success(transform(fields.of_kind(["g"])?[0])?),
        "layered" => Production::Layered(layers(fields.of_kind(["capacities"])?[0])?),
        "table" => Production::Own(production_table::read(&fields)?),
        _ => return Err(fields.unknown_kind("best-shot, top-m, ces, total, success, layered, table")),
    })
}

fn layers(node: &Node) -> Read<Layers> {
    let capacity = |node: &Node| {
        let fits = Some(node.number()?).filter(|m| *m > Rational::ONE && *m <= MAX_CAPACITY.into());
        fits.ok_or_else(|| node.error(format!("a capacity must be above 1 and at most {MAX_CAPACITY}")))
    };
    at_most(node, MAX_LAYERS, "layers", capacity).map(Layers::new)
}

/// Points that start at x = 0, with x rising and y never falling.
fn rising_points(node: &Node) -> Read<Vec<(Rational, Rational)>> {
    const MAX_POINTS: usize = 1000;
    let points = at_most(node, MAX_POINTS, "points", |point| point.pair(Node::non_negative))?;
    if points.first().is_none_or(|(x, _)| !x.is_zero()) {
        return Err(node.error("the first point must have x = 0"));
    }
    match points.array_windows().position(|[a, b]| b.0 <= a.0 || b.1 < a.1) {
        Some(before) => Err(node.items()?[before + 1].error("from point to point, x must rise and y must not fall")),
        None => Ok(points),
    }
}

fn transform(node: &Node) -> Read<Transform> {
    let fields = node.fields()?;
    Ok(match &*fields.required("kind")?.string()? {
        "identity" => fields.of_kind([]).map(|[]| Transform::Identity)?,
        "power" => Transform::Power(exponent(fields.of_kind(["exponent"])?[0])?),
        "cap" => Transform::Cap(fields.of_kind(["at"])?[0].non_negative()?),
        "threshold" => Transform::Threshold(fields.of_kind(["at"])?[0].non_negative()?),
        "piecewise-linear" => Transform::PiecewiseLinear(rising_points(fields.of_kind(["points"])?[0])?),
        _ => return Err(fields.unknown_kind("identity, power, cap, threshold, piecewise-linear")),
    })
}

/// The value of the key `cost`, which states both.
fn constraint_and_cost(node: &Node, n: usize) -> Read<(Constraint, Cost)> {
    let fields = node.fields()?;
    let constraint = match &*fields.required("kind")?.string()? {
        "none" => fields.of_kind([]).map(|[]| Constraint::Free)?,
        "cardinality" => Constraint::Cardinality(fields.of_kind(["k"])?[0].whole(1..=MAX_INDIVIDUALS)?),
        "partition" => numbered::partition(&fields, n)?,
        "listed" => Constraint::Listed(maximal(&numbered::listed_teams(fields.of_kind(["maximal"])?[0], n)?)),
        "knapsack" => {
            let [sizes, budget] = fields.of_kind(["sizes", "budget"])?;
            Constraint::Knapsack { sizes: one_each(sizes, n, Node::non_negative)?, budget: budget.non_negative()? }
        }
        "prices" => {
            fields.allow_only(&["kind", "values", "k"])?;
            let k = fields.given("k").map(|k| k.whole(1..=MAX_INDIVIDUALS)).transpose()?;
            let prices = Cost::Prices(one_each(fields.required("values")?, n, Node::non_negative)?);
            return Ok((k.map_or(Constraint::Free, Constraint::Cardinality), prices));
        }
        kind => return Ok((Constraint::Free, cost(&fields, kind, n)?)),
    };
    Ok((constraint, Cost::Zero))
}

/// A value of the key `cost` under which no allowed team pays anything.
pub(crate) fn read_constraint(node: &Node, n: usize) -> Read<Constraint> {
    match constraint_and_cost(node, n)? {
        (constraint, Cost::Zero) => Ok(constraint),
        (_, cost) => cost
            .as_cardinality()
            .map(Constraint::Cardinality)
            .ok_or_else(|| node.error("the cost must be a constraint")),
    }
}

fn cost(fields: &Fields, kind: &str, n: usize) -> Read<Cost> {
    Ok(match kind {
        "linear" => Cost::Linear(fields.of_kind(["rate"])?[0].non_negative()?),
        "quadratic" => Cost::Quadratic(fields.of_kind(["rate"])?[0].non_negative()?),
        "table" => {
            let [node] = fields.of_kind(["values"])?;
            let values =
                node.list(|value| if value.is_infinity() { Ok(None) } else { value.non_negative().map(Some) })?;
            if values.len() != n + 1 {
                return Err(node.error(format!("expected the {} costs c(0) to c({n}), found {}", n + 1, values.len())));
            }
            if values[0].is_none() {
                return Err(node.error("c(0) must be finite"));
            }
            Cost::Table(values)
        }
        "total-size" => {
            let [sizes, shape] = fields.of_kind(["sizes", "curve"])?;
            Cost::TotalSize { sizes: one_each(sizes, n, Node::non_negative)?, curve: curve(shape)? }
        }
        _ => {
            return Err(fields.unknown_kind(
                "linear, quadratic, cardinality, table, total-size, knapsack, partition, listed, prices, none",
            ));
        }
    })
}

fn curve(node: &Node) -> Read<Curve> {
    let fields = node.fields()?;
    match &*fields.required("kind")?.string()? {
        "power" => {
            let [rate, exponent] = fields.of_kind(["rate", "exponent"])?;
            Ok(Curve::Power { rate: rate.non_negative()?, exponent: exponent.whole(1..=MAX_EXPONENT as usize)? })
        }
        "piecewise-linear" => {
            let [node] = fields.of_kind(["points"])?;
            let points = rising_points(node)?;
            let anchored = points.len() >= 2 && points[0].1.is_zero();
            Some(Curve::PiecewiseLinear(points))
                .filter(|curve| anchored && curve.is_convex())
                .ok_or_else(|| node.error("a curve needs [0, 0], at least one more point, and slopes that never fall"))
        }
        _ => Err(fields.unknown_kind("power, piecewise-linear")),
    }
}
