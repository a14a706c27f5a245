//! An instance as a paper would state it: a sentence and a small table for the utility, and the cost.

use itertools::Itertools;

use super::document::Document;
use super::text::{Table, counted, short};
use crate::kernel::Setting;
use crate::model::{
    Constraint, Cost, Counts, Curve, Distribution, Instance, Production, Team, Transform, Utility, braces, one_line,
};
use crate::number::Rational;

/// A heading, and a cell for each individual.
type Column = (String, Vec<String>);

fn column(heading: &str, numbers: &[Rational]) -> Column {
    (heading.into(), numbers.iter().map(short).collect())
}

/// Two rows, in as many tables as it takes to fit a line.
fn across(document: &mut Document, headings: [&str; 2], pairs: impl Iterator<Item = (String, String)>) {
    const WIDTH: usize = 84;
    let pairs = pairs.collect_vec();
    let widest = pairs.iter().map(|(above, below)| above.len().max(below.len())).max().unwrap_or(0);
    for part in pairs.chunks((WIDTH / (widest + 2)).max(1)) {
        let (above, below): (Vec<String>, Vec<String>) = part.iter().cloned().unzip();
        let header = [vec![headings[0].into()], above].concat();
        document.table(Table { header, rows: vec![[vec![headings[1].into()], below].concat()] });
    }
}

/// Letters while they last, so that elements are not taken for individuals.
fn element(index: usize, count: usize) -> String {
    if count <= 26 { char::from(b'a' + index as u8).to_string() } else { format!("e{index}") }
}

fn points(points: &[(Rational, Rational)]) -> String {
    points.iter().map(|(x, y)| format!("({}, {})", short(x), short(y))).join(", ")
}

fn transform(g: &Transform) -> String {
    match g {
        Transform::Identity => "g(x) = x".into(),
        Transform::Power(exponent) => format!("g(x) = x^({exponent})"),
        Transform::Cap(at) => format!("g(x) = min(x, {})", short(at)),
        Transform::Threshold(at) => format!("g(x) is 1 from x = {} on, and 0 below", short(at)),
        Transform::PiecewiseLinear(corners) => format!("g joins {} and is then flat", points(corners)),
    }
}

fn production(f: &Production) -> String {
    match f {
        Production::BestShot => "the expected best performance in the team".into(),
        Production::TopM(m) => format!("the expected sum of the {m} best performances"),
        Production::Ces(p) => format!("the expected {p}-norm of the performances"),
        Production::Total(g) => format!("the expected g of the total performance, where {}", transform(g)),
        Production::Success(g) => {
            format!(
                "the probability that someone succeeds, each with probability g(performance), where {}",
                transform(g)
            )
        }
        Production::Layered(layers) => {
            format!(
                "the expected layered production, with capacities ({})",
                layers.capacities().iter().map(short).join(", ")
            )
        }
        Production::Own(f) => format!("the expected production, which the file gives on {}", f.table().scope()),
    }
}

fn performance(distribution: &Distribution) -> String {
    match distribution.atoms() {
        [(value, _)] => format!("{} for certain", short(value)),
        atoms => {
            let mut positive = atoms.iter().rev().filter(|(value, _)| value.is_positive());
            let listed = positive
                .by_ref()
                .map(|(value, probability)| format!("{} with probability {}", short(value), short(probability)));
            listed.collect_vec().join(", ") + if atoms[0].0.is_zero() { ", else 0" } else { "" }
        }
    }
}

/// What a team is worth, in words, and what each individual brings.
fn family(utility: &Utility, name: &str) -> (String, Vec<Column>) {
    let one = |heading: &str, cells: Vec<String>| vec![(heading.to_string(), cells)];
    match utility {
        Utility::Table(_) => ("given for each team".into(), Vec::new()),
        Utility::Counts(_) => ("given by the team's count in each group".into(), Vec::new()),
        Utility::Modular(weights) => ("the members' total weight".into(), vec![column("weight", weights)]),
        Utility::Coverage { weights, sets } => {
            let covers = |set: &Team| braces(set.members().map(|index| element(index, weights.len())));
            ("the weight of the elements that the team covers".into(), one("covers", sets.iter().map(covers).collect()))
        }
        Utility::FacilityLocation(rows) => {
            let count = rows.first().map_or(0, Vec::len);
            let client =
                |j: usize| (format!("to {}", element(j, count)), rows.iter().map(|row| short(&row[j])).collect());
            ("the sum over the clients of the best offer in the team".into(), (0..count).map(client).collect())
        }
        Utility::ConcaveOfModular { weights, g } => {
            (format!("g of the total weight, where {}", transform(g)), vec![column("weight", weights)])
        }
        Utility::BudgetAdditive { weights, budget } => {
            (format!("the total weight, up to {}", short(budget)), vec![column("weight", weights)])
        }
        Utility::GraphicMatroid(edges) => {
            let edges = edges.iter().map(|(from, to)| format!("({from}, {to})")).collect();
            ("the size of a spanning forest of the members' edges".into(), one("edge", edges))
        }
        Utility::Cut { is_directed: true, .. } => ("the weight of the edges that leave the team".into(), Vec::new()),
        Utility::Cut { .. } => ("the weight of the edges with one end in the team".into(), Vec::new()),
        Utility::LinearMatroid(vectors) => {
            let vectors = vectors.iter().map(|vector| format!("({})", vector.iter().map(short).join(", "))).collect();
            ("the rank of the members' vectors".into(), one("vector", vectors))
        }
        Utility::Sum(terms) => {
            let mut parts = (1..).zip(terms).map(|(place, (weight, _))| format!("{} {name}{place}", short(weight)));
            (parts.join(" + "), Vec::new())
        }
        Utility::Agents(agents) => ((0..agents.len()).map(|agent| format!("{name}{agent}")).join(" + "), Vec::new()),
        Utility::Stochastic { production: f, individuals } => {
            (production(f), one("performance", individuals.iter().map(performance).collect()))
        }
    }
}

fn individuals(document: &mut Document, columns: &[Column], names: &[String]) {
    const COLUMNS_A_TABLE: usize = 12;
    let label = |i: usize| names.get(i).map_or(i.to_string(), |name| format!("{i} ({})", one_line(name)));
    for part in columns.chunks(COLUMNS_A_TABLE) {
        let cells = |i: usize| part.iter().map(|(_, cells)| cells[i].clone()).collect_vec();
        let alike = (0..part[0].1.len()).chunk_by(|&i| cells(i));
        let rows = alike.into_iter().map(|(cells, members)| [vec![members.map(label).join(", ")], cells].concat());
        let header = ["individual".into()].into_iter().chain(part.iter().map(|(heading, _)| heading.clone()));
        document.table(Table { header: header.collect(), rows: rows.collect() });
    }
}

/// A column for each count in the largest group, and a row for each vector of counts in the others that matter.
fn grid(document: &mut Document, counts @ Counts { grid, values, .. }: &Counts, name: &str) {
    let groups = counts.groups();
    let matters = |&group: &usize| {
        (0..grid.len()).any(|place| values[place] != values[place - grid.counts(place)[group] * grid.stride(group)])
    };
    let mut shown = (0..groups.len()).filter(matters).sorted_by_key(|&group| grid.0[group]).collect_vec();
    let Some(widest) = shown.pop() else { return document.say(format!("It is always {}.", short(&values[0]))) };
    let members = |group: usize| match &groups[group][..] {
        all @ [first, _, _, _, .., last] if last - first + 1 == all.len() => format!("{{{first}, ..., {last}}}"),
        all => braces(all),
    };
    let (last, group) = (grid.0[widest], members(widest));
    document.say(format!("The columns headed 0 to {last} give {name} for each count in {group}."));
    let idle =
        (0..groups.len()).filter(|group| !groups[*group].is_empty() && !matters(group)).map(members).join(" and ");
    if !idle.is_empty() {
        document.say(format!("It does not depend on {idle}."));
    }
    let row = |counts: Vec<usize>| {
        let start: usize = counts.iter().zip(&shown).map(|(count, &group)| count * grid.stride(group)).sum();
        let own = (0..=grid.0[widest]).map(|count| short(&values[start + count * grid.stride(widest)]));
        counts.iter().map(usize::to_string).chain(own).collect()
    };
    let header = shown
        .iter()
        .map(|&group| format!("in {}", members(group)))
        .chain((0..=grid.0[widest]).map(|count| count.to_string()));
    let rows = shown.iter().map(|&group| 0..=grid.0[group]).multi_cartesian_product().map(row).collect();
    document.table(Table { header: header.collect(), rows });
}

fn utility(document: &mut Document, function: &Utility, name: &str, more: Vec<Column>, names: &[String]) {
    if let Utility::Agents(agents) = function {
        let items = agents[0].individuals();
        let [things, people] =
            [(items, "item"), (agents.len(), "agent")].map(|(count, noun)| counted(count as u64, noun));
        document.say(format!("{things} and {people}. In a team, {items} j + i stands for giving item i to agent j."));
        let mut each = Document::default();
        agents.iter().enumerate().for_each(|(j, own)| utility(&mut each, own, &format!("{name}{j}"), Vec::new(), &[]));
        let words = [("individual", "item"), ("team", "bundle"), ("members'", "items'")];
        return document
            .append(each, |text| words.iter().fold(text.into(), |text: String, (old, new)| text.replace(old, new)));
    }
    let ((words, columns), n) = (family(function, name), function.individuals());
    let start =
        if name.ends_with(char::is_numeric) { String::new() } else { format!("{}; ", counted(n as u64, "individual")) };
    document.say(format!("{start}{name} is {words}."));
    individuals(document, &[columns, more].concat(), names);
    match function {
        Utility::Table(values) => {
            let teams = (0..=n).flat_map(|size| (0..n).combinations(size)).map(Team::from_iter);
            let pairs = teams.map(|team| (team.to_string().replace(' ', ""), short(&values[team.mask()])));
            across(document, ["team", name], pairs);
        }
        Utility::Counts(counts) => grid(document, counts, name),
        Utility::Coverage { weights, .. } => {
            let pairs =
                weights.iter().enumerate().map(|(index, weight)| (element(index, weights.len()), short(weight)));
            across(document, ["element", "weight"], pairs);
        }
        Utility::Cut { edges, .. } => {
            across(
                document,
                ["edge", "weight"],
                edges.iter().map(|(from, to, weight)| (format!("({from},{to})"), short(weight))),
            );
        }
        Utility::Sum(terms) => {
            (1..)
                .zip(terms)
                .for_each(|(place, (_, term))| utility(document, term, &format!("{name}{place}"), Vec::new(), &[]));
        }
        _ => {}
    }
}

fn listed(masks: &[usize]) -> String {
    masks.iter().copied().map(Team::from_mask).sorted().join(", ")
}

fn cost(document: &mut Document, instance @ Instance { constraint, cost, .. }: &Instance) {
    document.say(match cost {
        _ if instance.cardinality().is_some_and(|k| k > instance.individuals()) => return,
        _ if let Some(k) = instance.cardinality() => format!("A team has at most {}.", counted(k as u64, "member")),
        Cost::Linear(rate) => format!("Each member costs {}.", short(rate)),
        Cost::Quadratic(rate) => format!("Each pair of members costs {}.", short(rate)),
        Cost::TotalSize { curve: Curve::Power { rate, exponent }, .. } => {
            format!("A team of total size x costs {} x^{exponent}.", short(rate))
        }
        Cost::TotalSize { curve: Curve::PiecewiseLinear(corners), .. } => {
            format!("The cost of a team's total size joins {}, and goes on straight.", points(corners))
        }
        Cost::Prices(_) if let Some(k) = constraint.cardinality() => {
            format!("A team pays its members' prices, and has at most {}.", counted(k as u64, "member"))
        }
        Cost::Prices(_) => "A team pays its members' prices.".into(),
        Cost::Table(_) => "The cost depends on the number of members.".into(),
        Cost::Zero => match constraint {
            _ if instance.utility.agents().is_some() => "Each item goes to at most one agent.".into(),
            Constraint::Listed(maximal) => format!("A team lies within one of {}.", listed(maximal)),
            Constraint::Knapsack { budget, .. } => format!("A team's sizes add up to at most {}.", short(budget)),
            Constraint::Partition { limits, .. } if limits.iter().all(|&limit| limit == 1) => {
                "A team has at most one of each group.".into()
            }
            Constraint::Partition { limits, .. } => {
                format!("The groups' limits are {}, in order.", limits.iter().join(", "))
            }
            _ => "Every team is allowed.".into(),
        },
    });
    if let (Cost::Table(values), None) = (cost, instance.cardinality()) {
        let shown = values.iter().rposition(Option::is_some).map_or(0, |last| last + 2);
        let pairs = (0..shown).zip(values).map(|(size, c)| (size.to_string(), c.as_ref().map_or("∞".into(), short)));
        across(document, ["members", "cost"], pairs);
    }
}

/// An instance of more than `most` numbers is only named.
pub(crate) fn describe(document: &mut Document, instance: &Instance, names: &[String], most: usize) {
    let n = instance.individuals();
    if instance.amounts().len().max(n) > most {
        let words = family(&instance.utility.select(&[]), "u").0;
        return document.say(format!("{}, too many to list here; u is {words}.", counted(n as u64, "individual")));
    }
    let mut more = Vec::from_iter(instance.scores.as_ref().map(|scores| column("score", scores)));
    more.extend(match (&instance.constraint, &instance.cost) {
        (Constraint::Knapsack { sizes, .. }, _) | (_, Cost::TotalSize { sizes, .. }) => Some(column("size", sizes)),
        (Constraint::Partition { group_of, .. }, _) => {
            Some(("group".into(), group_of.iter().map(usize::to_string).collect()))
        }
        (_, Cost::Prices(values)) => Some(column("price", values)),
        _ => None,
    });
    utility(document, &instance.utility, "u", more, names);
    cost(document, instance);
    if let Some(rivals) = &instance.against {
        let most = Setting { against: Some(rivals.clone()), ..Setting::unconstrained(instance.individuals()) }
            .against_at_most();
        let teams = most.map_or_else(|| listed(rivals), |k| format!("the teams of at most {k}"));
        document.say(format!("The optimum is the best of {teams}."));
    }
}

/// A function of one of the classes of statements, in the words of set functions and not of teams.
pub(super) fn describe_as_sets(document: &mut Document, function: &Utility, name: &str) {
    let (mut own, instance) = (Document::default(), Instance::bounded(function.clone(), function.individuals() + 1));
    match instance.amounts().len() > 1 << 10 {
        true => own.say(format!("{name} has too many values to list here.")),
        false => utility(&mut own, function, name, Vec::new(), &[]),
    }
    let words = [("element", "item"), ("individual", "element"), ("team", "set"), ("members'", "elements'")];
    document.append(own, |text| words.iter().fold(text.into(), |text: String, (old, new)| text.replace(old, new)));
}
