//! Draws an instance out: who covers what or each distribution, and greedy's steps beside the optimum.

use itertools::Itertools;

use super::html::{Page, Part};
use super::plot::{Plot, Style};
use super::text::{Table, value};
use crate::model::{Distribution, Instance, Pick, Team, Utility};
use crate::number::Rational;
use crate::optimum::{Method, solve};

/// Past this a drawing is harder to read than the file.
const MAX_ROWS: usize = 64;

pub(super) fn draw(page: &mut Page, instance: &Instance) {
    let mut parts = Vec::new();
    match &instance.utility {
        Utility::Stochastic { individuals, .. } => {
            let plot = Plot::new("Each individual's performance", "value", "chance of at most this value");
            let (groups, top) =
                (individuals.iter().unique().collect_vec(), individuals.iter().flat_map(Distribution::values).max());
            let members = |group: &Distribution| individuals.iter().positions(|own| own == group).join(", ");
            let top = top.map_or(1.0, Rational::approx) * 1.05;
            let atoms = |group: &Distribution| {
                group.atoms().iter().take(8).map(|(value, chance)| format!("{value} with chance {chance}")).join("; ")
            };
            parts.push(Part::table(&Table::new(
                &["individuals", "performance"],
                groups.iter().map(|group| vec![members(group), atoms(group)]),
            )));
            let mut plot = groups.iter().fold(plot, |plot, group| {
                plot.with(&members(group), Style::Line, staircase(group).chain([(top, 1.0)]))
            });
            plot.size = (440, 260);
            parts.push(Part::plot(&plot));
        }
        _ => parts.extend(layout(instance).as_ref().map(Part::table)),
    }
    parts.extend(steps(instance).as_ref().map(Part::table));
    page.side_by_side(parts);
}

/// The corners of a distribution function.
pub(super) fn staircase(distribution: &Distribution) -> impl Iterator<Item = (f64, f64)> + '_ {
    let corners = distribution.atoms().iter().scan(0.0, |below, (value, chance)| {
        let before = std::mem::replace(below, *below + chance.approx());
        Some([(value.approx(), before), (value.approx(), *below)])
    });
    [(0.0, 0.0)].into_iter().chain(corners.flatten())
}

fn layout(instance: &Instance) -> Option<Table> {
    let n = instance.individuals();
    let grid = |corner: &str, names: Vec<String>, cell: &dyn Fn(usize, usize) -> String| {
        let row =
            |(part, name): (usize, &String)| [name.clone()].into_iter().chain((0..n).map(|i| cell(i, part))).collect();
        let header = [corner.to_string()].into_iter().chain((0..n).map(|i| i.to_string())).collect();
        (names.len() <= MAX_ROWS && n > 0).then(|| Table { header, rows: names.iter().enumerate().map(row).collect() })
    };
    match &instance.utility {
        Utility::Coverage { weights, sets } => {
            let names = weights
                .iter()
                .enumerate()
                .map(|(element, weight)| format!("element {element}, weight {weight}"))
                .collect();
            grid("is covered by", names, &|i, element| if sets[i].contains(element) { "●" } else { "·" }.into())
        }
        Utility::FacilityLocation(rows) => grid(
            "is offered by",
            (0..rows.first()?.len()).map(|client| format!("client {client}")).collect(),
            &|i, client| rows[i][client].to_string(),
        ),
        _ if n > MAX_ROWS.ilog2() as usize => None,
        _ => {
            let of_size = |size: usize| {
                (0..n)
                    .combinations(size)
                    .map(Team::from_iter)
                    .filter_map(|team| Some(format!("u{team} = {}", instance.utility(&team).ok()?)))
                    .join(";  ")
            };
            Some(Table::new(&["size", "utilities"], (0..=n).map(|size| vec![size.to_string(), of_size(size)])))
        }
    }
}

fn steps(instance: &Instance) -> Option<Table> {
    let solution = solve(instance, Method::Auto).ok()?;
    let row = |name: String, pick: &Pick| {
        vec![name, pick.team.to_string(), value(&pick.utility), value(&pick.cost), value(&pick.profit())]
    };
    let greedy = solution.greedy_run.iter().enumerate().map(|(step, pick)| row(format!("greedy, step {step}"), pick));
    let scored = solution.scored.iter().map(|scored| row(format!("{} scores", scored.score), &scored.pick));
    let star = solution.greedy_star.iter().map(|pick| row("greedy*".into(), pick));
    let rows = greedy.chain(star).chain(scored).chain([row("optimum".into(), &solution.optimum)]);
    Some(Table::new(&["lowest index wins ties", "team", "utility", "cost", "profit"], rows))
}
