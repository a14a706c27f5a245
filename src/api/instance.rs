//! The calls on one instance: `check`, `shrink`, `solve` and `inspect`.

use itertools::Itertools;
use serde_json::json;

use super::{Answer, Context, Error, Input, Status};
use crate::algorithm::{CATALOGUE, Entry, Expected, Ties, Tuned, outcomes};
use crate::claims::{Claim, TestCase, Verdict};
use crate::input::instance_to_json;
use crate::model::{Inspection, Instance, inspect};
use crate::optimum::{Method, Solution, SolveError, solve};
use crate::report::algorithm::outcome_json;
use crate::report::document::Document;
use crate::report::inspection;
use crate::report::instance::{add_smallness, add_verdict, finding_text, solution_json, solution_text};
use crate::report::text::counted;
use crate::search::{Finding, JudgedCase, Role, Trial, shrink};
use crate::store::report_to_json;

fn verdict(finding: Finding) -> Answer<Finding> {
    let mut document = Document::new(format!("{}: {}", finding.subject, finding.report.verdict));
    add_verdict(&mut document, &finding);
    let status = match finding.report.verdict {
        Verdict::Holds | Verdict::Inapplicable => Status::AsExpected,
        Verdict::Violated => Status::Violation,
        Verdict::Undecided => Status::NoAnswer,
    };
    Answer { text: document.text(), json: report_to_json(&finding.subject, &finding.report), status, value: finding }
}

/// How to read the teams of one's own problem.
fn legend(instance: &Instance) -> String {
    match (instance.utility.agents(), &instance.against) {
        (Some(agents), _) => {
            format!("In a team, {} j + i stands for giving item i to agent j.\n", agents[0].individuals())
        }
        (_, Some(_)) => "The optimum is the best of the teams under `against`, and need not be feasible.\n".into(),
        _ => String::new(),
    }
}

/// The named algorithms, or else all that apply to a small instance and have no parameter, each with the first way at every tie.
fn run_algorithms(instance: &Instance, names: &[String]) -> Result<Vec<(&'static str, Expected)>, Error> {
    const FEW_INDIVIDUALS: usize = 12;
    let run = |entry: &'static Entry| -> Result<_, Error> {
        entry.objection(instance).map_or(Ok(()), |cause| Err(Error::usage(cause)))?;
        let found = outcomes(entry, instance, Ties::First);
        let found = found.map_err(|error| Error::usage(format!("{} is too slow here: {error}", entry.name)))?;
        let doubt = || SolveError::NoAnswer(format!("{} meets two values that cannot be told apart", entry.name));
        Ok((entry.name, found.all.into_iter().next().filter(|_| !found.is_doubtful).ok_or_else(doubt)?))
    };
    let named = |name: &String| Tuned::named(name, None).map(|tuned| tuned.entry);
    // Greedy has its row already.
    let is_new = |entry: &&Entry| entry.name != "greedy";
    match names {
        [] if instance.individuals() > FEW_INDIVIDUALS || instance.stochastic().is_some() => Ok(Vec::new()),
        [] => Ok(CATALOGUE.iter().filter(is_new).filter(|entry| entry.parameters.is_empty()).flat_map(run).collect()),
        _ => names.iter().map(named).filter_ok(is_new).map(|entry| run(entry?)).collect(),
    }
}

impl Context {
    /// Decides one claim on one instance. A finding's stored answer stands in for a candidate that the claim lacks.
    ///
    /// ```
    /// use teamcheck::api::{Context, Input, Status};
    /// use teamcheck::{Conjecture, Instance, Method};
    ///
    /// let input = Input::from(Instance::from_matrix_bytes(b"0,1,1,0\n1,1,0,0\n0,0,1,1\n0,0,0,1\n", "coverage", 2)?);
    /// let (context, optimal) = (Context::new(), Conjecture::new("u(greedy) >= u(opt)")?);
    /// assert_eq!(context.inspect(&input)?.value().submodular().holds(), Some(true));
    /// assert_eq!(context.solve(&input, Method::Auto, &["greedy".into()])?.value().optimum().utility().approx(), 4.0);
    /// assert_eq!(context.check(&input, &optimal)?.status(), Status::Violation);
    /// assert_eq!(context.shrink(&input, &optimal, true)?.value().instance().individuals(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(&self, input: &Input, claim: &dyn Claim) -> Result<Answer<Finding>, Error> {
        let answer = input.opened.recorded.as_ref().and_then(|recorded| recorded.answer.clone());
        self.interrupt.during(|| {
            let test_case = TestCase::recalled(claim, input.with_cost()?.clone(), answer)?;
            let finding = Finding::new(claim, test_case, Role::Unshrunk, None).map_err(|limit| input.blame(limit))?;
            Ok(verdict(Finding { names: input.opened.names.clone(), ..finding }))
        })
    }

    /// Minimises and saves a violation. Any other instance comes back as it is, with its verdict.
    pub fn shrink(&self, input: &Input, claim: &dyn Claim, keep_family: bool) -> Result<Answer<Finding>, Error> {
        self.store.probe()?;
        let mut first = self.check(input, claim)?;
        if first.status != Status::Violation {
            first.text += "It is no violation, so there is nothing to shrink.\n";
            first.json["counterexample"] = json!(null);
            return Ok(first);
        }
        self.progress("shrinking");
        let (Finding { test_case, report, .. }, mut space) = (first.value, claim.space());
        if keep_family {
            // To the shrinker, a list of one kind means that the user chose it.
            space.utilities.truncate(1);
            space.productions.truncate(1);
        }
        let violation = JudgedCase { test_case, slack: report.slack, fault: report.fault, fewest: None };
        let smallest = shrink(Trial::new(claim, &space), violation, &self.interrupt)?;
        let role = if self.interrupt.is_raised() { Role::Unshrunk } else { Role::Smallest };
        let mut answer = verdict(Finding::of(claim, smallest, role, None).map_err(|limit| input.blame(limit))?);
        let (finding, files) = (&answer.value, answer.value.keep(&self.store)?);
        let (before, after) =
            (counted(input.instance().individuals() as u64, "individual"), finding.instance().individuals());
        answer.text = format!(
            "{} is violated; shrunk from {before} to {after}\n{}",
            finding.subject,
            finding_text(finding, &files)
        );
        (answer.json["counterexample"], answer.json["instance"]) =
            (json!(files.own), instance_to_json(finding.instance()));
        add_smallness(&mut answer.json, Some((finding, &files)));
        Ok(answer)
    }

    /// The optimum, beside these built-in algorithms, or with none beside all that apply to up to 12 individuals.
    pub fn solve(&self, input: &Input, method: Method, algorithms: &[String]) -> Result<Answer<Solution>, Error> {
        let (instance, names) = (input.with_cost()?, &input.opened.names);
        self.progress("solving");
        let solution = self.interrupt.during(|| solve(instance, method)).map_err(|error| input.blame(error))?;
        if instance.scores.is_some() && solution.given.is_none() {
            self.note("note: `scores` picks a team only under a cardinality bound, so it has no row here");
        }
        let (mut json, more) =
            (solution_json(&solution), self.interrupt.during(|| run_algorithms(instance, algorithms))?);
        more.iter().for_each(|(name, found)| json[name.replace('-', "_")] = outcome_json(found));
        if !names.is_empty() {
            json["names"] = json!(names);
        }
        Ok(Answer {
            text: solution_text(&solution, &more, names) + &legend(instance),
            json,
            status: Status::AsExpected,
            value: solution,
        })
    }

    /// Whether the function is submodular and monotone, with a smallest witness where it is not.
    pub fn inspect(&self, input: &Input) -> Result<Answer<Inspection>, Error> {
        self.progress("inspecting");
        let found = self.interrupt.during(|| inspect(input.instance())).map_err(|limit| input.blame(limit))?;
        let status = match found.submodular().holds() {
            Some(false) if !found.submodular().is_within_rounding() => Status::Violation,
            Some(_) => Status::AsExpected,
            None => Status::NoAnswer,
        };
        Ok(Answer {
            text: inspection::text(&found, &input.opened.names),
            json: inspection::json(&found),
            status,
            value: found,
        })
    }
}
