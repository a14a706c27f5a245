//! `worst-case`: exact ratios for each size and cost asked for.

use itertools::{Itertools, iproduct};
use serde_json::json;

use super::args::WorstCase;
use super::construct::cost_class;
use super::{Exit, Failure, Reply, progress, with_page};
use crate::number::Real;
use crate::report::worst_case::{self as render, Solved};
use crate::store::save_certificate;
use crate::worst_case::{Problem, solve};

fn problems(args: &WorstCase) -> Result<Vec<Problem>, Failure> {
    let values = if args.a.is_empty() { vec![None] } else { args.a.iter().unique().cloned().map(Some).collect() };
    let costs: Vec<_> = values.into_iter().map(|a| cost_class(args.cost, a)).try_collect()?;
    let mut problems =
        iproduct!(&args.n.0, &args.k.0, costs).map(|(&n, &k, cost)| Problem { n, k, cost }).collect_vec();
    // Two ranges may overlap, and the pairs with k above n are then simply left out.
    if problems.iter().any(|problem| problem.k <= problem.n) {
        problems.retain(|problem| problem.k <= problem.n);
    }
    problems.iter().find_map(Problem::fault).map_or(Ok(problems), |fault| Err(Failure::bad_input(fault)))
}

pub(super) fn run(args: &WorstCase) -> Result<Reply, Failure> {
    let (problems, out) = (problems(args)?, &args.out.out);
    let bar = progress::bar(
        "{spinner} {elapsed} {pos} of {len} cases: {wide_msg}",
        problems.iter().map(|problem| problem.scenarios().len() as u64).sum(),
    );
    let mut all = Vec::new();
    for problem in &problems {
        bar.set_message(problem.to_string());
        let found = solve(problem, &|| bar.inc(1)).map_err(|cause| {
            Failure::no_answer(format!(
                "no exact answer for {problem}: {cause}; the solver does best with a between 1.0001 and 1e6"
            ))
        })?;
        let (witness, certificate) = (found.witness.save(out)?, save_certificate(&found.certificate, out)?);
        all.push(Solved {
            found,
            paper_bound: problem.paper_bound().map_err(Failure::no_answer)?,
            witness,
            certificate,
        });
    }
    let explanations =
        all.iter().filter(|_| args.explain).map(|solved| render::explanation(&solved.found.certificate)).join("");
    let mut json = if let [only] = &all[..] { render::json(only) } else { json!({}) };
    json["results"] = all.iter().map(render::json).collect();
    if args.explain {
        json["explanation"] = json!(explanations.trim_start());
    }
    let beats_the_paper = |solved: &Solved| {
        Real::from(solved.found.certificate.bound.clone()).at_least(&solved.paper_bound.1) == Some(false)
    };
    let exit = if all.iter().any(beats_the_paper) { Exit::Violation } else { Exit::AsExpected };
    Ok(with_page(Reply { text: render::text(&all) + &explanations, json, exit }, args.html.html.as_deref(), || {
        render::page(&all)
    }))
}
