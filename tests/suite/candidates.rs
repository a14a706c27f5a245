//! Other people's selectors, as closures and as programs.

use itertools::Itertools;
use teamcheck::{Candidate, Conjecture, Instance, Method, Outcome, Search, Summary, solve};

fn search(select: impl Fn(&Instance) -> Option<Vec<usize>> + Send + Sync + 'static) -> Summary {
    let conjecture =
        Conjecture::new("u(candidate) >= (1 - 1/e) * u(opt)").unwrap().candidate(Candidate::from_fn(select));
    Search::new().cases(1500).run(&conjecture).unwrap()
}

#[test]
fn a_right_selector_holds_and_one_that_declines_is_inconclusive() {
    assert_eq!(
        search(|instance| Some(solve(instance, Method::Auto).ok()?.greedy().team().members().collect())).outcome(),
        Outcome::Held
    );
    assert_eq!(search(|_| None).outcome(), Outcome::Inconclusive);
}

#[test]
fn each_kind_of_fault_is_found_and_shrunk() {
    type Selector = fn(&Instance) -> Option<Vec<usize>>;
    let faulty: [(Selector, &str, usize); 5] = [
        (|_| Some(vec![0]), "u(candidate) >=", 2),
        (|_| Some(vec![0, 0]), "names 0 twice", 1),
        (|instance| Some(vec![instance.individuals()]), "numbered from 0", 1),
        (|instance| Some((0..instance.individuals()).collect()), "the cost forbids", 2),
        (|instance| if instance.individuals() >= 3 { panic!("too many for me") } else { None }, "too many for me", 3),
    ];
    for (select, words, individuals) in faulty {
        let summary = search(select);
        let finding = summary.counterexample().unwrap();
        assert!(finding.report().reason().contains(words), "{finding:?}");
        assert_eq!(finding.instance().individuals(), individuals, "{finding:?}");
    }
}

#[test]
fn one_fault_does_not_hide_another() {
    let summary = search(|instance| Some(if instance.individuals() % 2 == 0 { vec![0, 0] } else { vec![] }));
    assert_eq!(
        summary.findings().iter().map(|finding| finding.report().lhs().is_some()).dedup().collect_vec(),
        [true, false]
    );
}

#[cfg(unix)]
mod programs {
    use crate::support::Sandbox;

    const SEARCH: &str = "search --expr 'u(candidate) >= u(opt) / 2' --utility modular -n 3 --cases 50 --threads 1";

    #[test]
    fn replay_runs_a_program_only_when_it_is_named_again() {
        let sandbox = Sandbox::new();
        sandbox.write("lazy.sh", "touch started; while read -r line; do echo '[]'; done");
        let found = sandbox.json(&format!("{SEARCH} --candidate 'sh lazy.sh'"), 1);
        assert_eq!(sandbox.load(&found["counterexample"])["finding"]["candidate"]["command"], "sh lazy.sh");
        std::fs::remove_file(sandbox.path("started")).unwrap();
        sandbox.run("replay", 0);
        sandbox.run(&format!("check {}", found["counterexample"]), 1);
        assert!(!sandbox.path("started").exists());

        sandbox.write("mended.sh", "while read -r line; do echo '[0]'; done");
        assert!(
            sandbox
                .run(&format!("replay {} --candidate 'sh mended.sh'", found["counterexample"]), 1)
                .stdout
                .contains("is now holds")
        );
    }

    #[test]
    fn crashes_hangs_and_nonsense_are_findings_with_stderr() {
        for (script, fault) in [("exit 7", "crash"), ("sleep 100", "hang"), ("echo hello", "bad-answer")] {
            let sandbox = Sandbox::new();
            sandbox.write("bad.sh", format!("echo 'last words' >&2; read -r line; {script}"));
            let timeout = if fault == "hang" { 1 } else { 60 };
            let finding =
                &sandbox.json(&format!("{SEARCH} --candidate 'sh bad.sh' --timeout {timeout}"), 1)["findings"][0];
            assert!(
                finding["fault"] == fault && finding["reason"].as_str().unwrap().contains("last words"),
                "{finding}"
            );
            assert_eq!(sandbox.load(&finding["path"])["utility"]["weights"], serde_json::json!([0]));
            assert!(sandbox.run("replay", 3).stdout.contains("give --candidate"));
        }
    }

    #[test]
    fn ending_cleanly_after_an_answer_is_no_crash() {
        let sandbox = Sandbox::new();
        let search = SEARCH.replace("u(opt) / 2", "0");
        for (script, fault) in [("echo '[]'", None), ("echo '[]'; exit 7", Some("crash")), ("exit 0", Some("crash"))] {
            sandbox.write("once.sh", format!("read -r line; {script}"));
            let found = sandbox.json(&format!("{search} --candidate 'sh once.sh'"), i32::from(fault.is_some()));
            assert_eq!(found["findings"][0]["fault"].as_str(), fault, "{script}");
        }
    }

    #[test]
    fn no_shell_reads_the_command() {
        let sandbox = Sandbox::new();
        sandbox.run(&format!("{SEARCH} --candidate 'echo $(touch made) > written'"), 1);
        assert!(!sandbox.path("made").exists() && !sandbox.path("written").exists());
        sandbox.refuses(&format!("{SEARCH} --candidate ./absent"), &["cannot start", "./absent"]);
    }
}
