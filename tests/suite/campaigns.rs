//! `verify`, `search` and `merge`, end to end.

use std::process::Child;
use std::time::Duration;

use itertools::Itertools;
use serde_json::{Value, json};
use teamcheck::{Case, Claim, Conjecture, Halt, Note, Outcome, Search, Space, Strategy, claim};

use crate::support::{Sandbox, as_json, items, project};

#[test]
#[ignore = "slow, so left to CI"]
fn the_default_run_comes_out_as_expected() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "counterexamples/certificate-a.json",
        std::fs::read(project("counterexamples/certificates/certificate-convex-a2-n5-k3.json")).unwrap(),
    );
    let screen = sandbox.run("verify --seed 2", 0).stdout;
    assert!(screen.lines().count() <= 45 && !screen.contains(['{', '"']), "{screen}");
    assert!(screen.lines().all(|line| line.chars().count() <= 100) && screen.ends_with("as expected.\n"), "{screen}");
    let files = sandbox.list("counterexamples/found");
    let verified = sandbox.json("verify --html page.html", 0);
    assert_eq!(sandbox.list("counterexamples/found"), files);
    assert_eq!(items(&verified["claims"]).len(), teamcheck::claims().len());
    for row in items(&verified["claims"]) {
        let holds = row["expected"] == "held";
        assert_eq!(row["outcome"], row["expected"], "{row}");
        assert_eq!((row["closest"].is_string(), row["counterexample"].is_string()), (holds, !holds), "{row}");
        assert!(!holds || row["decided"].as_u64().unwrap() * 5 >= row["cases"].as_u64().unwrap() * 4, "{row}");
    }
    assert!(
        items(&verified["tightness"]).len() == 16
            && items(&verified["tightness"]).iter().all(|sequence| sequence["as_expected"] == true)
    );
    let certified = &verified["certificates"][0];
    assert_eq!(
        json!([certified["claim"], certified["n"], certified["k"], certified["a"]["exact"], certified["certified"]]),
        json!(["thm1", 5, 3, "2", true])
    );
    assert_eq!(sandbox.json("replay", 0)["confirmed"], sandbox.list("counterexamples/found").len() + 1);
    crate::pages::assert_page(
        &sandbox.read("page.html"),
        &["Figure 1", "thm1-as-printed is refuted", "greedy, step 1", "evidence along a sequence"],
        11,
    );
}

#[test]
fn a_refutation_prints_what_is_needed_to_check_it() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("verify thm1 thm1-as-printed --cases 3000 --out 'my findings'", 0).stdout;
    assert!(
        ["held on 2,9", "individuals; u is", "is false", "greedy   {", "optimum  {"]
            .iter()
            .all(|part| text.contains(part))
            && text.lines().filter(|row| row.starts_with("  thm1") && row.contains("all n and k")).count() == 1,
        "{text}"
    );
    let command = text.lines().find_map(|line| line.strip_prefix("  To check it: teamcheck ")).unwrap();
    assert!(sandbox.run(command, 0).stdout.contains("thm1-as-printed: violated"));
}

#[test]
fn a_run_that_checked_nothing_is_no_pass() {
    let sandbox = Sandbox::new();
    let row = &sandbox.json("verify thm5 --utility coverage --cases 100", 3)["claims"][0];
    assert_eq!(json!([row["outcome"], row["inapplicable"], row["closest"]]), json!(["inconclusive", 100, null]));
    assert_eq!(sandbox.json("search --expr 'n >= 0' --assume 'n > 50' --cases 100", 3)["outcome"], "inconclusive");
    assert_eq!(sandbox.json("search --expr 'ln(6) >= ln(2) + ln(3)' --cases 3", 3)["undecided"], 3);
    assert!(sandbox.run("verify prop1-sharper --utility modular --cases 500", 1).stdout.contains("UNEXPECTED"));
}

#[test]
fn threads_do_not_change_the_result() {
    for line in [
        "verify thm1 cor1 thm1-as-printed greedy-three-point --cases 6000 --seed 7",
        "verify eq8 eq8-convex-cost --cases 3000 --strategy random",
    ] {
        let results = [1, 5].map(|threads| {
            let sandbox = Sandbox::new();
            (sandbox.json(&format!("{line} --threads {threads}"), 0), sandbox.list("counterexamples/found"))
        });
        assert_eq!(results[0], results[1]);
    }
    let closest =
        |seed: u64| Sandbox::new().json(&format!("search thm1 --cases 300 --seed {seed}"), 0)["closest"].clone();
    assert_ne!(closest(1), closest(2));
}

#[test]
fn thm1_as_printed_shrinks_to_one_digit_integers() {
    for seed in 1..=20 {
        let summary = Search::new().seed(seed).threads(1).run(claim("thm1-as-printed").unwrap()).unwrap();
        let smallest = summary.counterexample().unwrap().instance();
        let text = smallest.to_json();
        let is_plain =
            !text.contains('/') && !text.as_bytes().windows(2).any(|pair| pair.iter().all(u8::is_ascii_digit));
        assert!(smallest.individuals() <= 3 && is_plain, "seed {seed}: {text}");
    }
}

#[test]
fn guided_search_reaches_a_tight_bound_and_never_passes_it() {
    let sharp = [
        ("u(greedy) >= 19/27 * u(opt)", Space::submodular().cost("cardinality").unwrap()),
        ("u(mean) >= 1/3 * u(opt)", Space::stochastic().production("best-shot").unwrap()),
    ];
    for (bound, space) in sharp {
        let search = Search::new().space(space.team_size(3..=3).unwrap()).cases(30_000);
        let outcome = |text: &str, strategy: Strategy| {
            search.clone().strategy(strategy).run(&Conjecture::new(text).unwrap()).unwrap().outcome()
        };
        assert_eq!(outcome(&format!("{bound} * 1.002"), Strategy::Guided), Outcome::Refuted, "{bound}");
        assert_eq!(outcome(bound, Strategy::Guided), Outcome::Held, "{bound}");
    }
}

#[test]
fn shrinking_keeps_the_hypotheses_and_what_was_chosen() {
    let sandbox = Sandbox::new();
    let found =
        sandbox.json("search --expr 'u(greedy) >= u(opt)' --assume 'n >= 5' --utility facility-location -k 3", 1);
    let smallest = sandbox.load(&found["counterexample"]);
    assert_eq!(
        json!([smallest["utility"]["kind"], smallest["cost"]["k"], items(&smallest["utility"]["values"]).len()]),
        json!(["facility-location", 3, 5])
    );

    // A smaller violation exists if the utility may stop being submodular.
    let found = sandbox.json("search --expr 'u(greedy) >= 0.8 * u(opt)' --utility table", 1);
    assert_eq!(sandbox.json(&format!("check {} --claim prop1", found["counterexample"]), 0)["verdict"], "holds");

    sandbox.write("big.json", sandbox.run("construct greedy -k 4", 0).stdout);
    let shrunk = sandbox.json("shrink big.json --expr 'u(greedy) >= 0.8 * u(opt)'", 1);
    assert_eq!(teamcheck::Instance::from_json(&shrunk["instance"].to_string()).unwrap().individuals(), 3);
    assert_eq!(sandbox.json("shrink big.json --claim thm1", 0)["counterexample"], Value::Null);
}

struct NobodyIsWorthAnything;

impl Claim for NobodyIsWorthAnything {
    fn id(&self) -> &str {
        "../own claim"
    }

    fn space(&self) -> Space {
        Space::submodular().utility("modular").unwrap()
    }

    fn test(&self, case: &Case) -> Result<(), Halt> {
        case.optima()?
            .iter()
            .for_each(|optimum| case.at_most(optimum.utility(), &0.into(), || Note::new("u* against 0")));
        Ok(())
    }
}

#[test]
fn a_claim_of_ones_own_is_shrunk_and_saved() {
    let (sandbox, summary) = (Sandbox::new(), Search::new().run(&NobodyIsWorthAnything).unwrap());
    let finding = summary.counterexample().unwrap();
    assert_eq!(as_json(finding.instance())["utility"]["weights"], json!([1]));
    assert_eq!(finding.save(sandbox.path("out")).unwrap().parent().unwrap(), sandbox.path("out"));
}

/// Starts a campaign, and waits until its journal has some blocks.
fn start(sandbox: &Sandbox, line: &str, out: &str) -> Child {
    let child = sandbox.command(&format!("{line} --out {out}")).spawn().unwrap();
    while !sandbox
        .list(out)
        .iter()
        .any(|name| name.ends_with(".journal") && sandbox.read(&format!("{out}/{name}")).lines().count() > 5)
    {
        std::thread::sleep(Duration::from_millis(1));
    }
    child
}

#[test]
fn four_merged_shards_equal_the_whole_even_after_a_kill() {
    let (sandbox, line) = (Sandbox::new(), "verify thm1 thm5 eq8-convex-cost --strategy random --cases 60000 --seed 3");
    let whole = sandbox.json(&format!("{line} --out result"), 0);
    let findings = sandbox.list("result");
    std::fs::remove_dir_all(sandbox.path("result")).unwrap();

    let mut doomed = start(&sandbox, &format!("{line} --threads 1 --shard 2/4"), "shards/2");
    doomed.kill().unwrap();
    doomed.wait().unwrap();
    let journal =
        format!("shards/2/{}", sandbox.list("shards/2").iter().find(|name| name.ends_with(".journal")).unwrap());
    // However far it got, its last line is now torn.
    sandbox.write(&journal, sandbox.read(&journal).as_bytes().split_last().unwrap().1);
    [1, 4].iter().for_each(|index| _ = sandbox.run(&format!("{line} --shard {index}/4 --out shards/{index}"), 0));
    let partial = sandbox.json("merge shards --out partial", 3);
    assert_eq!(json!([partial["missing"], partial["unfinished"]]), json!([["3/4"], ["2/4"]]));

    assert!(sandbox.run(&format!("{line} --shard 2/4 --out shards/2"), 0).stderr.contains("resumed"));
    sandbox.run(&format!("{line} --shard 3/4 --out shards/3"), 0);
    assert_eq!(sandbox.json("merge shards shards/1 --out result", 0)["claims"], whole["claims"]);
    assert_eq!(sandbox.list("result"), findings);

    sandbox
        .feed("verify thm1 thm5 eq8-convex-cost --strategy random --cases 60000 --seed 4 --shard 1/4 --out stray", "");
    sandbox.refuses("merge stray shards", &["stray", "shard 1/4 is mismatched", "seed is 4"]);
}

#[test]
fn a_shard_with_no_block_leaves_the_answer_to_the_others() {
    let sandbox = Sandbox::new();
    assert!(sandbox.run("search thm1 --cases 100 --shard 2/2", 0).stdout.contains("more shards than blocks"));
    assert_eq!(sandbox.json("merge counterexamples", 3)["outcome"], "inconclusive");
    sandbox.run("search thm1 --cases 100 --shard 1/2", 0);
    assert_eq!(sandbox.json("merge counterexamples", 0)["cases"], 100);
}

#[cfg(unix)]
#[test]
fn ctrl_c_reports_what_was_done_and_a_restart_goes_on() {
    use rustix::process::{Pid, Signal, kill_process};
    let (sandbox, line) = (Sandbox::new(), "search thm1 --cases 1e15 --json");
    let interrupted = || {
        let child = start(&sandbox, line, "out");
        std::thread::sleep(Duration::from_millis(300));
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(3));
        (serde_json::from_slice::<Value>(&output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
    };
    let (first, _) = interrupted();
    assert!(
        first["ending"] == "interrupted" && first["cases"].as_u64().unwrap() >= 2000 && first["closest"].is_string(),
        "{first}"
    );
    assert!(interrupted().1.contains("resumed"));
}

#[test]
fn a_time_limit_ends_a_search_without_a_case_limit() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.json("search thm1 --seconds 1", 0)["ending"], "out-of-time");
    assert_eq!(
        sandbox.list("counterexamples/found").iter().map(|name| name.rsplit_once('-').unwrap().0).collect_vec(),
        ["thm1-closest"]
    );
}

#[test]
fn completions_name_the_commands() {
    assert!(Sandbox::new().run("completions bash", 0).stdout.contains("worst-case"));
}
