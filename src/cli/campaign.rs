//! The campaign commands: `verify`, `search` and `merge`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use itertools::Itertools;
use serde_json::{Value, json};

use super::args::{self, Campaign};
use super::progress;
use super::reply::{Exit, Failure, Reply, named_claim, notify, with_page, write_beside};
use crate::claims::Claim;
use crate::generate::Narrowing;
use crate::paper::tightness::{Sequence, sequences};
use crate::paper::{PaperClaim, claims};
use crate::paper::{Proved, proved};
use crate::report::campaign::{
    self as render, expected, is_conjecture, is_erratum, is_left_to_other_shards, is_surprise,
};
use crate::report::certified::{self, Checked};
use crate::report::figure_one::FigureOne;
use crate::report::html::Page;
use crate::report::text::{count, counted, harmless, word};
use crate::report::{constructions, screen};
use crate::search::{Ending, Outcome, Search, Shard, default_cases};
use crate::store::{self, Entry, Run, STORE, Stage, Stored, certificates_under, program_fingerprint};

/// The claims about greedy under a cost. They have certificates, and give the points of Figure 1.
const CERTIFIABLE: [&str; 3] = ["prop1", "thm1", "eq8"];

impl Campaign {
    fn narrowing(&self) -> Narrowing {
        Narrowing {
            n: self.n.clone(),
            k: self.k.clone(),
            utility: self.utility,
            cost: self.cost,
            production: self.production.clone(),
            constraint: self.constraint.setting().map(|setting| (setting.n, setting.constraint)),
        }
    }

    fn entry<'a>(
        &self,
        claim: &'a dyn Claim,
        default_cases: u64,
        is_expected_to_fail: bool,
    ) -> Result<Entry<'a>, Failure> {
        let budget = self.cases.unwrap_or(if self.seconds.is_some() { u64::MAX } else { default_cases });
        Ok(Entry { claim, space: claim.space().narrow(&self.narrowing())?, budget, is_expected_to_fail })
    }

    /// `own` names the command, and whatever else of it decides the result.
    fn run(&self, entries: Vec<Entry>, own: Value, keeps_samples: bool) -> Result<Vec<Stored>, Failure> {
        let defaults = Search::new();
        let search = Search {
            time_limit: self.seconds,
            seed: self.seed,
            threads: self.threads.map_or(defaults.threads, usize::from),
            strategy: self.strategy,
            shard: self.shard.unwrap_or(Shard::WHOLE),
            keeps_samples,
            interrupt: progress::interrupt_on_signal(),
            ..defaults
        };
        let shared = json!({
            "cases": self.cases, "seconds": self.seconds.map(|limit| limit.as_secs_f64()), "strategy": self.strategy, "space": format!("{:?}", self.narrowing()),
        });
        let settings = [own, shared]
            .iter()
            .filter_map(Value::as_object)
            .flatten()
            .map(|(name, value)| (name.clone(), value.clone()))
            .collect();
        let bar = match entries.iter().any(|entry| entry.claim.uses_candidate()) {
            true => progress::bar_after("{spinner} {elapsed} {wide_msg}", 0, Duration::from_secs(5)),
            false => progress::bar("{spinner} {elapsed} {wide_msg}", 0),
        };
        let show = |id: &str, stage: Stage| match stage {
            Stage::Searching(cases, budget) if self.cases.is_some() || self.seconds.is_none() => {
                bar.set_message(format!("{} of {} cases: {}", count(cases), count(budget), harmless(id)));
            }
            Stage::Searching(cases, _) => bar.set_message(format!("{} cases: {}", count(cases), harmless(id))),
            Stage::Shrinking => bar.set_message(format!("shrinking: {}", harmless(id))),
            Stage::Hung(path) => bar.suspend(|| {
                notify(&format!("the candidate hung on {}; shrinking that is slow, and Ctrl-C ends it", word(path)));
            }),
        };
        let results =
            Run { entries, search, settings, out: &self.out.out, is_shard: self.shard.is_some() }.carry_out(&show)?;
        drop(bar);
        if let resumed @ 1.. = results.iter().map(|result| result.resumed).sum() {
            notify(&format!(
                "resumed: {} came from this campaign's journal in {}",
                counted(resumed, "case"),
                self.out.out.display()
            ));
        }
        Ok(results)
    }
}

/// What `verify` shows beside the claims.
#[derive(Default)]
struct Extras {
    sequences: Vec<Sequence>,
    proved: Vec<Proved>,
    certified: Checked,
    /// Whether any of the claims can have them.
    has_certificates: bool,
}

impl Extras {
    fn gather(claims: &[&PaperClaim], is_whole_paper: bool) -> Result<Self, Failure> {
        let wanted = claims.iter().map(|claim| claim.id).collect_vec();
        let mut extras = Self { proved: proved(&wanted), ..Self::default() };
        if claims.iter().any(|claim| CERTIFIABLE.contains(&claim.id)) {
            (extras.certified, extras.has_certificates) =
                (Checked::new(certificates_under(Path::new(STORE))?, &wanted), true);
        }
        if is_whole_paper {
            extras.sequences = sequences().map_err(Failure::no_answer)?;
        }
        Ok(extras)
    }

    fn figure(&self, results: &[Stored]) -> FigureOne {
        let is_plotted = |result: &&Stored| results.len() == 1 || CERTIFIABLE.contains(&&*result.subject.to_string());
        let tested = results.iter().filter(is_plotted).flat_map(|result| &result.summary.tally.samples);
        FigureOne::new(tested, &self.certified.sound.iter().map(|one| &one.certificate).collect_vec())
    }

    fn page(&self, title: &str, results: &[Stored], conclusion: &str) -> Page {
        let mut page = Page::new(title);
        render::add_table(&mut page, results, &self.proved, conclusion);
        certified::add_to(&mut page, &self.certified);
        render::add_findings(&mut page, results);
        self.figure(results).add_to(&mut page);
        constructions::add_sequences(&mut page, &self.sequences);
        page
    }
}

const INTERRUPTED: &str = "Not finished: these are the cases done so far.";

fn is_interrupted(results: &[Stored]) -> bool {
    results.iter().any(|result| result.summary.ending == Ending::Interrupted)
}

fn verify_reply(results: &[Stored], extras: &Extras, seed: u64, shows_all: bool, html: Option<&Path>) -> Reply {
    let surprises = results.iter().filter(|result| is_surprise(result)).count()
        + extras.sequences.iter().filter(|sequence| !sequence.is_as_expected).count()
        + extras.certified.rejected.len()
        + extras.proved.iter().filter(|one| one.scope.is_err()).count();
    let open = results
        .iter()
        .filter(|result| result.summary.outcome() != expected(result) && !is_left_to_other_shards(result))
        .count();
    let [held, refuted] = [Outcome::Held, Outcome::Refuted]
        .map(|outcome| results.iter().filter(|result| result.summary.outcome() == outcome).count());
    let (conclusion, exit) = match () {
        () if surprises > 0 => {
            (format!("{} came out otherwise than expected.", counted(surprises as u64, "result")), Exit::Violation)
        }
        () if is_interrupted(results) => (INTERRUPTED.into(), Exit::NoAnswer),
        () if open > 0 => (format!("No answer on {}.", counted(open as u64, "claim")), Exit::NoAnswer),
        () if results.iter().any(|result| result.is_part) => {
            ("This is one shard; `teamcheck merge` gives the result.".into(), Exit::AsExpected)
        }
        () => ("Everything came out as expected.".into(), Exit::AsExpected),
    };
    let survived =
        results.iter().filter(|result| is_conjecture(result) && result.summary.outcome() == Outcome::Held).count();
    let unproved =
        if survived == 0 { String::new() } else { format!("{} open, ", counted(survived as u64, "conjecture")) };
    let conclusion =
        format!("{unproved}{} held and {refuted} refuted, with seed {seed}. {conclusion}", held - survived);
    let is_brief = !shows_all && results.len() == claims().len();
    let certified = if extras.has_certificates { certified::text(&extras.certified, is_brief) } else { String::new() };
    let (table, tightness) = (
        if is_brief { screen::text(results, &extras.proved) } else { render::verify_text(results, &extras.proved) },
        constructions::sequences_text(&extras.sequences, is_brief),
    );
    let erratum =
        results.iter().filter(|result| is_brief && is_erratum(result)).find_map(|result| result.counterexample());
    let hint =
        erratum.map(|path| format!("More: `verify --all`, or `teamcheck show {}`\n", word(path))).unwrap_or_default();
    let unproved = render::unproved_text(&extras.proved);
    let text = format!("{table}{unproved}{tightness}{certified}{hint}\n{conclusion}\n");
    let mut json = render::verify_json(results, &extras.proved);
    json["tightness"] = constructions::sequences_json(&extras.sequences);
    json["certificates"] = certified::json(&extras.certified);
    (json["seed"], json["as_expected"]) = (json!(seed), json!(exit == Exit::AsExpected));
    with_page(Reply { text, json, exit }, html, || extras.page("teamcheck verify", results, &conclusion))
}

pub(super) fn verify(args::Verify { claims: ids, all, campaign, svg }: &args::Verify) -> Result<Reply, Failure> {
    let named: Vec<&PaperClaim> = ids.iter().map(|id| named_claim(id)).try_collect()?;
    let chosen = claims()
        .into_iter()
        .filter(|claim| named.is_empty() || named.iter().any(|other| other.id == claim.id))
        .collect_vec();
    let entries =
        chosen.iter().map(|&claim| campaign.entry(claim, claim.cases, !claim.is_expected_to_hold())).try_collect()?;
    let extras = if campaign.shard.is_some() { Extras::default() } else { Extras::gather(&chosen, named.is_empty())? };
    let html = campaign.html.html.as_deref();
    let results = campaign.run(
        entries,
        json!({"command": "verify", "label": campaign.narrowing().label()}),
        html.or(svg.as_deref()).is_some(),
    )?;
    let mut reply = verify_reply(&results, &extras, campaign.seed, *all, html);
    write_beside(&mut reply, svg.as_deref(), || extras.figure(&results).svg());
    Ok(reply)
}

fn search_reply(results: &[Stored], seed: u64, html: Option<&Path>) -> Reply {
    let (result, is_cut) = (&results[0], is_interrupted(results));
    let exit = match result.summary.outcome() {
        Outcome::Refuted => Exit::Violation,
        Outcome::Held if !is_cut => Exit::AsExpected,
        _ if is_left_to_other_shards(result) => Exit::AsExpected,
        _ => Exit::NoAnswer,
    };
    let mut json = render::search_json(result);
    json["seed"] = json!(seed);
    let remark = if is_cut { format!("{INTERRUPTED}\n") } else { String::new() };
    let page = || Extras::default().page("teamcheck search", results, &format!("Seed {seed}. {remark}"));
    with_page(Reply { text: render::search_text(result) + &remark, json, exit }, html, page)
}

pub(super) fn search(args::Search { claim, expression, campaign }: &args::Search) -> Result<Reply, Failure> {
    let subject =
        expression.subject(claim.as_ref()).ok_or_else(|| Failure::bad_input("name a claim, or give --expr"))?;
    let chosen = expression.program.claim(&subject)?;
    let budget =
        claim.as_deref().map_or(Ok(default_cases(&*chosen)), |id| named_claim(id).map(PaperClaim::search_cases))?;
    let (program, html) = (expression.program.candidate.as_deref(), campaign.html.html.as_deref());
    let mut own = json!({
        "command": "search", "candidate": program, "candidate's files": program.map(program_fingerprint),
        "timeout": program.map(|_| expression.program.timeout.as_secs_f64()),
    });
    if progress::host().is_some_and(|host| host.candidate.is_some()) {
        // A function may have changed since the last run, so no journal of that run may be taken up.
        own["function at"] = json!(format!("{:?}", std::time::SystemTime::now()));
    }
    expression.program.draws.into_iter().for_each(|draws| own["draws"] = json!(draws));
    let results = campaign.run(vec![campaign.entry(&*chosen, budget, false)?], own, html.is_some())?;
    Ok(search_reply(&results, campaign.seed, html))
}

pub(super) fn merge(folders: &[PathBuf], out: &Path, html: Option<&Path>) -> Result<Reply, Failure> {
    let merged = store::merge(folders, out)?;
    let mut reply = match merged.is_verify {
        true => {
            let ids = merged.results.iter().map(|result| result.subject.to_string()).collect_vec();
            let extras = Extras { proved: proved(&ids.iter().map(String::as_str).collect_vec()), ..Extras::default() };
            verify_reply(&merged.results, &extras, merged.seed, false, html)
        }
        false => search_reply(&merged.results, merged.seed, html),
    };
    reply.json["shards"] = json!(merged.shards);
    for (state, shards) in [("missing", &merged.missing), ("unfinished", &merged.unfinished)] {
        reply.json[state] = shards.iter().map(Shard::to_string).collect();
        match &shards[..] {
            [] => {}
            [shard] => reply.text += &format!("Shard {shard} is {state}.\n"),
            _ => reply.text += &format!("Shards {} are {state}.\n", shards.iter().join(", ")),
        }
    }
    if merged.missing.is_empty() && merged.unfinished.is_empty() {
        reply.text += &format!("All {} merged.\n", counted(merged.shards, "shard"));
    } else if reply.exit == Exit::AsExpected {
        reply.exit = Exit::NoAnswer;
    }
    Ok(reply)
}
