//! `construct`: a tightness construction's file, or its ratios.

use itertools::Itertools;
use rayon::prelude::*;
use serde_json::json;

use super::args::{Construct, CostName};
use super::reply::{Exit, Failure, Reply, with_page};
use crate::claims::Halt;
use crate::conjecture::evaluate_formula;
use crate::generate::{Construction, CostClass};
use crate::model::Production;
use crate::model::file::{instance_to_json, pretty};
use crate::number::Rational;
use crate::paper::tightness::Row;
use crate::report::constructions::{rows_json, rows_page, rows_text};

pub(super) fn cost_class(name: Option<CostName>, a: Option<Rational>) -> Result<CostClass, Failure> {
    match (name, a) {
        (None | Some(CostName::Cardinality), None) => Ok(CostClass::Cardinality),
        (None | Some(CostName::Convex), Some(a)) => Ok(CostClass::Convex(a)),
        (Some(CostName::Linear), Some(a)) => Ok(CostClass::Linear(a)),
        (Some(CostName::Cardinality), Some(_)) => {
            Err(Failure::bad_input("a cardinality bound has no finite a; leave out --a"))
        }
        (Some(_), None) => Err(Failure::bad_input("a convex or linear cost needs --a, the value of u*/c*")),
    }
}

fn construction(args: &Construct, k: usize) -> Result<Construction, Failure> {
    let value = |flag: &str, formula: &str| {
        evaluate_formula(formula, k).map_err(|cause| Failure::bad_input(format!("--{flag} at k = {k}: {cause}")))
    };
    let or_default =
        |flag: &str, given: &Option<String>, default: &str| value(flag, given.as_deref().unwrap_or(default));
    let (p, epsilon) =
        (|| or_default("p", &args.p, "2"), |default: &str| or_default("epsilon", &args.epsilon, default));
    let (construction, flags): (_, &[&str]) = match &*args.name {
        "greedy" => (
            Construction::Greedy {
                k,
                cost: cost_class(args.cost, args.a.as_ref().map(|a| value("a", a)).transpose()?)?,
            },
            &["a", "cost"],
        ),
        "mean" => (
            Construction::Mean { k, p: p()?, a: or_default("a", &args.a, "250*k")?, epsilon: epsilon("1/100")? },
            &["p", "a", "epsilon"],
        ),
        "quantile" => {
            (Construction::Quantile { k, p: p()?, theta: or_default("theta", &args.theta, "1")? }, &["p", "theta"])
        }
        _ => {
            let production = if args.p.is_some() {
                Production::Ces(p()?)
            } else {
                args.m.map_or(Production::BestShot, Production::TopM)
            };
            (Construction::Replication { k, production, epsilon: epsilon("1/(100*k)")? }, &["epsilon", "p", "m"])
        }
    };
    let given = [
        ("a", args.a.is_some()),
        ("cost", args.cost.is_some()),
        ("p", args.p.is_some()),
        ("m", args.m.is_some()),
        ("theta", args.theta.is_some()),
        ("epsilon", args.epsilon.is_some()),
    ];
    if let Some((flag, _)) = given.iter().find(|(flag, is_given)| *is_given && !flags.contains(flag)) {
        return Err(Failure::bad_input(format!(
            "the {} construction has no --{flag}; it takes --{}",
            args.name,
            flags.join(", --")
        )));
    }
    construction.fault().map_or(Ok(construction), |fault| Err(Failure::bad_input(fault)))
}

pub(super) fn run(args: &Construct) -> Result<Reply, Failure> {
    let constructions: Vec<Construction> = args.k.0.iter().map(|&k| construction(args, k)).try_collect()?;
    let (wants_file, html) = (constructions.len() == 1 && !args.table, args.html.html.as_deref());
    let file = wants_file.then(|| constructions[0].instance()).transpose()?.as_ref().map(instance_to_json);
    let rows = constructions
        .into_par_iter()
        .filter(|_| !wants_file || html.is_some())
        .map(Row::of)
        .collect::<Result<Vec<_>, _>>();
    let rows =
        rows.map_err(|halt| if halt == Halt::Undecided { Failure::no_answer(halt) } else { Failure::bad_input(halt) })?;
    let reply = match file {
        Some(json) => Reply { text: pretty(&json) + "\n", json, exit: Exit::AsExpected },
        None => Reply {
            text: rows_text(&rows),
            json: json!({"construction": args.name, "rows": rows_json(&rows)}),
            exit: Exit::AsExpected,
        },
    };
    Ok(with_page(reply, html, || rows_page(&args.name, &rows)))
}
