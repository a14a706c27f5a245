//! The commands on stored files: `check`, `solve`, `shrink` and `replay`.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use super::args::{Check, Expression, Program};
use super::progress;
use super::reply::{Exit, Failure, Reply, named_claim, notify};
use super::source::Source;
use crate::algorithm::{CATALOGUE, Entry, Expected, Ties, outcomes};
use crate::claims::{Claim, Specimen, Verdict};
use crate::conjecture::Candidate;
use crate::model::Instance;
use crate::model::TooLarge;
use crate::model::file::{display_name, instance_to_json};
use crate::optimum::{Method, SolveError};
use crate::report::algorithm::outcome_json;
use crate::report::document::Document;
use crate::report::inspection;
use crate::report::instance::{add_smallness, add_verdict, finding_text, solution_json, solution_text};
use crate::report::text::counted;
use crate::search::{Finding, Role, Sighting, Subject, Trial};
use crate::store::{self, Opened, Replayed, Standing, report_to_json};

impl Program {
    pub(super) fn claim(&self, subject: &Subject) -> Result<Box<dyn Claim>, Failure> {
        if let Subject::Claim { claim } = subject {
            named_claim(claim)?;
        }
        let candidate = self.start()?;
        let claim = subject.claim(candidate.as_ref())?;
        if candidate.is_some() && !claim.uses_candidate() {
            let cause = "--candidate would never run: it needs an --expr that uses the team `candidate`";
            return Err(Failure::bad_input(cause));
        }
        Ok(claim)
    }

    fn start(&self) -> Result<Option<Candidate>, Failure> {
        let Some(command) = &self.candidate else { return Ok(progress::host().and_then(|host| host.candidate)) };
        progress::end_programs_on_signal();
        let candidate = Candidate::program(command, self.timeout)?;
        Ok(Some(self.draws.map_or(candidate.clone(), |draws| candidate.draws(draws))))
    }
}

impl Expression {
    pub(super) fn subject(&self, claim: Option<&String>) -> Option<Subject> {
        let expression =
            self.expr.clone().map(|expression| Subject::Expression { expression, assume: self.assume.clone() });
        expression.or(claim.map(|claim| Subject::Claim { claim: claim.clone() }))
    }
}

fn about(file: &Path) -> impl Fn(TooLarge) -> Failure + '_ {
    move |limit| Failure::bad_input(format!("{}: {limit}", display_name(file)))
}

/// The claim, and the file's instance judged by it.
fn judge(args: &Check) -> Result<(Box<dyn Claim>, Finding), Failure> {
    let Opened { instance, recorded, names, .. } = args.source.open(true)?;
    let (stored_subject, answer) = recorded.map(|recorded| (recorded.subject, recorded.answer)).unzip();
    let subject = args.expression.subject(args.claim.as_ref()).or(stored_subject);
    let subject = subject.ok_or_else(|| {
        Failure::bad_input("name what to decide, with --claim ID or --expr E; `teamcheck claims` lists the claims")
    })?;
    let chosen = args.expression.program.claim(&subject)?;
    let specimen = Specimen::recalled(&*chosen, instance, answer.flatten())?;
    let finding = Finding::new(&*chosen, specimen, Role::Unshrunk, None).map_err(about(&args.source.file))?;
    Ok((chosen, Finding { names, ..finding }))
}

fn verdict_reply(finding @ Finding { subject, report, .. }: &Finding) -> Reply {
    let mut document = Document::new(format!("{subject}: {}", report.verdict));
    add_verdict(&mut document, finding);
    let exit = match report.verdict {
        Verdict::Holds | Verdict::Inapplicable => Exit::AsExpected,
        Verdict::Violated => Exit::Violation,
        Verdict::Undecided => Exit::NoAnswer,
    };
    Reply { text: document.text(), json: report_to_json(subject, report), exit }
}

pub(super) fn check(args: &Check) -> Result<Reply, Failure> {
    Ok(verdict_reply(&judge(args)?.1))
}

pub(super) fn shrink(args: &Check, keeps_family: bool, out: &Path) -> Result<Reply, Failure> {
    let (chosen, first) = judge(args)?;
    if first.report.verdict != Verdict::Violated {
        let mut reply = verdict_reply(&first);
        reply.text += "It is no violation, so there is nothing to shrink.\n";
        reply.json["counterexample"] = json!(null);
        return Ok(reply);
    }
    let (claim, _spinner) = (&*chosen, progress::bar("{spinner} shrinking, {elapsed}", 0));
    let violation = Sighting {
        slack: first.report.slack,
        fault: first.report.fault,
        specimen: first.specimen.clone(),
        fewest: None,
    };
    let mut space = claim.space();
    if keeps_family {
        // To the shrinker, a list of one kind means that the user chose it.
        space.utilities.truncate(1);
        space.productions.truncate(1);
    }
    let interrupt = progress::interrupt_on_signal();
    let smallest = crate::search::shrink(Trial { claim, space: &space }, violation, &interrupt)?;
    let role = if interrupt.is_raised() { Role::Unshrunk } else { Role::Smallest };
    let finding = Finding::of(claim, smallest, role, None).map_err(about(&args.source.file))?;
    let (path, mut reply) = (finding.save(out)?, verdict_reply(&finding));
    let [before, after] = [&first, &finding].map(|finding| finding.instance().individuals() as u64);
    reply.text = format!(
        "{} is violated; shrunk from {} to {after}\n{}",
        finding.subject,
        counted(before, "individual"),
        finding_text(&finding, &path)
    );
    (reply.json["counterexample"], reply.json["instance"]) =
        (json!(path.to_string_lossy()), instance_to_json(finding.instance()));
    add_smallness(&mut reply.json, Some((&finding, &path)));
    Ok(reply)
}

/// The named algorithms, or else all that apply to a small instance, each with the first way at every tie.
fn run_algorithms(instance: &Instance, names: &[String]) -> Result<Vec<(&'static str, Expected)>, Failure> {
    const FEW_INDIVIDUALS: usize = 12;
    let run = |entry: &'static Entry| {
        entry
            .objection(instance.individuals(), &instance.cost)
            .map_or(Ok(()), |cause| Err(Failure::bad_input(cause)))?;
        let found = outcomes(entry, instance, Ties::First)
            .map_err(|error| Failure::bad_input(format!("{} is too slow here: {error}", entry.name)))?;
        let first = found.all.into_iter().next().filter(|_| !found.is_doubtful);
        Ok((
            entry.name,
            first.ok_or_else(|| {
                Failure::no_answer(format!("{} meets two values that cannot be told apart", entry.name))
            })?,
        ))
    };
    let named = |name: &String| {
        Entry::named(name).ok_or_else(|| Failure::bad_input(format!("`teamcheck algorithms` has no {name:?}")))
    };
    // Greedy has its row already.
    let is_new = |entry: &&Entry| entry.name != "greedy";
    match names {
        [] if instance.individuals() > FEW_INDIVIDUALS || instance.stochastic().is_some() => Ok(Vec::new()),
        [] => Ok(CATALOGUE.iter().filter(is_new).flat_map(run).collect()),
        _ => names.iter().map(named).filter_ok(is_new).map(|entry| run(entry?)).collect(),
    }
}

pub(super) fn solve(source: &Source, method: Method, algorithms: &[String]) -> Result<Reply, Failure> {
    let (file, Opened { instance, names, .. }) = (&source.file, source.open(true)?);
    let _spinner = progress::bar("{spinner} solving, {elapsed}", 0);
    let solution = crate::optimum::solve(&instance, method).map_err(|error| Failure {
        message: format!("{}: {error}", display_name(file)),
        exit: if matches!(error, SolveError::NoAnswer(_)) { Exit::NoAnswer } else { Exit::BadInput },
    })?;
    if instance.scores.is_some() && solution.given.is_none() {
        notify("note: `scores` picks a team only under a cardinality bound, so it has no row here");
    }
    let (mut json, more) = (solution_json(&solution), run_algorithms(&instance, algorithms)?);
    more.iter().for_each(|(name, found)| json[name.replace('-', "_")] = outcome_json(found));
    if !names.is_empty() {
        json["names"] = json!(names);
    }
    Ok(Reply { text: solution_text(&solution, &more, &names), json, exit: Exit::AsExpected })
}

pub(super) fn inspect(source: &Source) -> Result<Reply, Failure> {
    let Opened { instance, names, .. } = source.open(false)?;
    let _spinner = progress::bar("{spinner} inspecting, {elapsed}", 0);
    let found = crate::model::inspect(&instance).map_err(about(&source.file))?;
    let exit = match found.submodular().holds() {
        Some(false) if !found.submodular().is_within_rounding() => Exit::Violation,
        Some(_) => Exit::AsExpected,
        None => Exit::NoAnswer,
    };
    Ok(Reply { text: inspection::text(&found, &names), json: inspection::json(&found), exit })
}

pub(super) fn replay(paths: &[PathBuf], program: &Program) -> Result<Reply, Failure> {
    let candidate = program.start()?;
    let files: Vec<Replayed> =
        paths.iter().map(|path| store::replay(path, candidate.as_ref())).flatten_ok().try_collect()?;
    let count = |standing: Standing| files.iter().filter(|file| file.standing == standing).count();
    let [confirmed, not_rerun, changed, unreadable] =
        [Standing::Confirmed, Standing::NotRerun, Standing::Changed, Standing::Unreadable].map(count);
    let mut text = String::new();
    for Replayed { path, standing, detail } in &files {
        let label = match standing {
            Standing::Confirmed => "confirmed",
            Standing::NotRerun => "not rerun",
            Standing::Changed => "CHANGED",
            Standing::Unreadable => "UNREADABLE",
        };
        if *standing == Standing::Unreadable {
            notify(&format!("error: {detail}"));
        }
        text += &format!(
            "{label:10}  {}{}\n",
            display_name(path),
            if *standing == Standing::Unreadable { String::new() } else { format!(": {detail}") }
        );
    }
    text += &format!("{confirmed} confirmed, {changed} changed, {unreadable} unreadable, {not_rerun} not rerun\n");
    let exit = match () {
        () if changed > 0 => Exit::Violation,
        () if unreadable > 0 => Exit::BadInput,
        () if confirmed == 0 => {
            text += "Nothing was decided.\n";
            Exit::NoAnswer
        }
        () => Exit::AsExpected,
    };
    let files = files
        .iter()
        .map(|file| json!({"path": file.path.to_string_lossy(), "status": file.standing, "detail": file.detail}));
    let json = json!({"confirmed": confirmed, "changed": changed, "unreadable": unreadable, "not_rerun": not_rerun, "files": files.collect_vec()});
    Ok(Reply { text, json, exit })
}
