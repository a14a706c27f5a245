//! A slow, plain evaluator that reads the instance's JSON, and shares only arithmetic with the library.

use itertools::Itertools;
use serde_json::Value;
use teamcheck::{Instance, Rational, Real};

use crate::support::{as_json, items, rational};

pub struct Oracle {
    pub n: usize,
    /// By bit mask.
    pub utilities: Vec<Real>,
    pub profits: Vec<Option<Real>>,
}

fn real(value: &Value) -> Real {
    rational(value).into()
}

fn greatest(values: impl IntoIterator<Item = Real>) -> Real {
    values.into_iter().fold(0.into(), |best: Real, next| best.max(&next))
}

fn is_above(a: &Real, b: &Real) -> bool {
    a.compare(b).is_some_and(|order| order.is_gt())
}

fn interpolate(points: &Value, x: &Real, goes_on: bool) -> Real {
    let points = items(points).iter().map(|point| (real(&point[0]), real(&point[1]))).collect_vec();
    for (place, [(x0, y0), (x1, y1)]) in points.array_windows().enumerate() {
        if !is_above(x, x1) || (goes_on && place + 2 == points.len()) {
            return y0 + (x - x0) * (y1 - y0) / (x1 - x0);
        }
    }
    points.last().unwrap().1.clone()
}

fn g(shape: &Value, x: &Real) -> Real {
    match shape["kind"].as_str().unwrap() {
        "identity" => x.clone(),
        "power" => x.pow(&rational(&shape["exponent"])),
        "cap" => x.min(&real(&shape["at"])),
        "threshold" => usize::from(!is_above(&real(&shape["at"]), x)).into(),
        _ => interpolate(&shape["points"], x, false),
    }
}

/// Every way that the coins of each layer can fall.
fn layered(capacities: &Value, inputs: &[Real]) -> Real {
    let (zero, one, top) = (Real::from(0), Real::from(1), Real::from(items(capacities).len() + 1));
    let mut missed = one.clone();
    for (below, m) in items(capacities).iter().map(real).chain([one.clone()]).enumerate() {
        let term = |heads: usize| {
            let h = match heads.count_ones() as usize {
                0 => one.clone(),
                n => (&one - &one / &m) * (&one - Real::from(n - 1) / &m).max(&zero),
            };
            let chances = inputs.iter().map(|x| (x - Real::from(below)).max(&zero).min(&one));
            chances.enumerate().fold(h, |term, (i, p)| term * if heads >> i & 1 == 1 { p } else { &one - p })
        };
        missed = missed * (0..1 << inputs.len()).map(term).sum::<Real>();
    }
    one - missed + inputs.iter().map(|x| (x - &top).max(&zero)).sum::<Real>()
}

pub fn produce(f: &Value, inputs: Vec<Rational>) -> Real {
    let falling = inputs.into_iter().sorted().rev().map(Real::from);
    match f["kind"].as_str().unwrap() {
        "best-shot" => falling.take(1).sum(),
        "top-m" => falling.take(f["m"].as_u64().unwrap() as usize).sum(),
        "ces" => falling.map(|x| x.pow(&rational(&f["p"]))).sum::<Real>().pow(&(Rational::ONE / rational(&f["p"]))),
        "layered" => layered(&f["capacities"], &falling.collect_vec()),
        "total" => g(&f["g"], &falling.sum()),
        _ => Real::from(1) - falling.fold(1.into(), |none: Real, x| none * (Real::from(1) - g(&f["g"], &x))),
    }
}

fn rank(mut rows: Vec<Vec<Rational>>) -> Real {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(column) = row.iter().position(|x| *x != Rational::ZERO) else { continue };
        for other in &mut rows {
            *other = other.iter().zip(&row).map(|(x, y)| x - y * &other[column] / &row[column]).collect();
        }
        rank += 1;
    }
    rank.into()
}

/// A member may appear more than once in a stochastic model.
pub fn utility(u: &Value, team: &[usize]) -> Real {
    let weight = || team.iter().map(|&i| real(&u["weights"][i])).sum::<Real>();
    match u["kind"].as_str().unwrap() {
        "table" => real(&u["values"][team.iter().map(|i| 1 << i).sum::<usize>()]),
        "modular" => weight(),
        "concave-of-modular" => g(&u["g"], &weight()),
        "budget-additive" => weight().min(&real(&u["budget"])),
        "coverage" => team
            .iter()
            .flat_map(|&i| items(&u["sets"][i]))
            .map(|e| e.as_u64().unwrap() as usize)
            .unique()
            .map(|e| real(&u["weights"][e]))
            .sum(),
        "facility-location" => (0..items(&u["values"][0]).len())
            .map(|client| greatest(team.iter().map(|&i| real(&u["values"][i][client]))))
            .sum(),
        "linear-matroid" => {
            rank(team.iter().map(|&i| items(&u["vectors"][i]).iter().map(rational).collect()).collect())
        }
        "graphic-matroid" => {
            let incidence = |edge: &Value| {
                (0..8)
                    .map(|vertex| Rational::from(i32::from(edge[0] == vertex) - i32::from(edge[1] == vertex)))
                    .collect()
            };
            rank(team.iter().map(|&i| incidence(&u["edges"][i])).collect())
        }
        "sum" => items(&u["terms"]).iter().map(|term| real(&term["weight"]) * utility(&term["utility"], team)).sum(),
        _ if team.is_empty() => 0.into(),
        _ => {
            let outcomes = team.iter().map(|&i| items(&u["individuals"][i])).multi_cartesian_product();
            let term = |atoms: Vec<&Value>| {
                atoms.iter().fold(
                    produce(&u["production"], atoms.iter().map(|atom| rational(&atom[0])).collect()),
                    |value, atom| value * real(&atom[1]),
                )
            };
            outcomes.map(term).sum()
        }
    }
}

fn cost(c: &Value, team: &[usize]) -> Option<Real> {
    let size = team.len();
    match c["kind"].as_str().unwrap() {
        "linear" => Some(real(&c["rate"]) * Real::from(size)),
        "quadratic" => Some(real(&c["rate"]) * Real::from((0..size).sum::<usize>())),
        "cardinality" => (size as u64 <= c["k"].as_u64().unwrap()).then(|| 0.into()),
        "table" => (c["values"][size] != "inf").then(|| real(&c["values"][size])),
        _ => {
            let (total, curve) = (team.iter().map(|&i| real(&c["sizes"][i])).sum::<Real>(), &c["curve"]);
            Some(if curve["kind"] == "power" {
                real(&curve["rate"]) * total.pow(&rational(&curve["exponent"]))
            } else {
                interpolate(&curve["points"], &total, true)
            })
        }
    }
}

pub fn members(mask: usize) -> Vec<usize> {
    (0..usize::BITS as usize).filter(|i| mask >> i & 1 == 1).collect()
}

impl Oracle {
    pub fn new(instance: &Instance) -> Self {
        let (file, n) = (as_json(instance), instance.individuals());
        let utilities = (0..1 << n).map(|mask| utility(&file["utility"], &members(mask))).collect_vec();
        let profits = (0..1 << n).map(|mask| Some(&utilities[mask] - cost(&file["cost"], &members(mask))?)).collect();
        Self { n, utilities, profits }
    }

    pub fn best_profit(&self) -> Real {
        self.profits.iter().flatten().cloned().reduce(|a, b| a.max(&b)).unwrap()
    }

    /// Every team at which greedy can end. The first is the one where the lowest index wins ties.
    pub fn greedy_ends(&self) -> Vec<usize> {
        let (mut ends, mut pending, mut seen) = (Vec::new(), vec![0], vec![false; 1 << self.n]);
        while let Some(team) = pending.pop() {
            if std::mem::replace(&mut seen[team], true) {
                continue;
            }
            let options = (0..self.n)
                .map(|i| team | 1 << i)
                .filter(|&next| next != team)
                .filter_map(|next| Some((next, self.profits[next].as_ref()?)))
                .collect_vec();
            let is_taken = |profit: &Real| {
                is_above(profit, self.profits[team].as_ref().unwrap())
                    && !options.iter().any(|(_, other)| is_above(other, profit))
            };
            let taken = options.iter().filter(|(_, profit)| is_taken(profit)).map(|(next, _)| *next).collect_vec();
            ends.extend(taken.is_empty().then_some(team));
            pending.extend(taken.into_iter().rev());
        }
        ends
    }

    pub fn is_monotone_submodular(&self) -> bool {
        let u = &self.utilities;
        itertools::iproduct!(0..1usize << self.n, 0..self.n, 0..self.n).all(|(s, i, j)| {
            let (with_i, with_j) = (s | 1 << i, s | 1 << j);
            !is_above(&u[s], &u[with_i])
                && (i >= j || !is_above(&(&u[with_i | with_j] + &u[s]), &(&u[with_i] + &u[with_j])))
        })
    }
}
