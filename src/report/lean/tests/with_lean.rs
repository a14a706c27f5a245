//! These need `lean` on the PATH, and the folder of shared cases in TEAMCHECK_SHARED.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use itertools::Itertools;
use serde_json::Value;

use super::{AWKWARD_NAMES, GREEDY, MATROID, file, proved};
use crate::language::Statement;
use crate::model::Interrupt;
use crate::number::Rational;
use crate::proof::statement::{Decision, Finish, decide, prove, random_statement};

/// Whether Lean passes the file, and what it prints.
fn lean(text: &str) -> (bool, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Export.lean");
    std::fs::write(&path, text).unwrap();
    let output = Command::new("lean").arg(path).output().expect("lean must be on the PATH");
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

/// How many theorems it says rest on the standard axioms alone.
fn sound_theorems(output: &str) -> usize {
    let lists = output.split("statement' depends on axioms: [").skip(1).filter_map(|rest| rest.split(']').next());
    let is_standard = |axiom: &str| ["propext", "Classical.choice", "Quot.sound"].contains(&axiom.trim());
    lists.filter(|axioms| axioms.split(',').all(is_standard)).count()
}

/// Theorems that share one copy of the lemmas.
fn together(theorems: &[String]) -> String {
    let own = |(place, theorem)| format!("namespace Case{place}\n{theorem}end Case{place}\n");
    file(&theorems.iter().enumerate().map(own).join("\n"))
}

fn accepts(theorems: &[String]) {
    let (passes, output) = lean(&together(theorems));
    assert!(passes && !output.contains("warning"), "{output}");
    assert_eq!(sound_theorems(&output), theorems.len(), "{output}");
    println!("Lean accepts {} theorems", theorems.len());
}

/// Only what the manual excludes may be refused.
fn exported(decision: &Decision) -> Option<String> {
    let (theorem, reading) = (decision.lean_theorem(decision.constant()), decision.reading());
    let is_excluded = reading.contains("sample(") || reading.contains("coverage");
    assert!(theorem.is_ok() || is_excluded, "{reading}: {theorem:?}");
    theorem.ok()
}

fn cases(path: &Path) -> Vec<String> {
    let cases: Vec<Value> = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    let is_true = |case: &&Value| {
        let answer = case["answer"].as_str().unwrap();
        answer == "proved" || answer.parse::<Rational>().is_ok()
    };
    let decided = |case: &Value| {
        let assumed: Option<Vec<String>> = serde_json::from_value(case["assume"].clone()).unwrap();
        let class = serde_json::from_value(case["class"].clone()).unwrap_or_default();
        prove(&Statement::read(case["statement"].as_str().unwrap(), &assumed.unwrap_or_default(), class).unwrap())
            .unwrap()
    };
    let decisions = cases.iter().filter(is_true).map(decided).collect_vec();
    let theorems = decisions.iter().filter_map(exported).collect_vec();
    println!("{}: {} of {} proved statements", path.display(), theorems.len(), decisions.len());
    assert!(2 * theorems.len() > decisions.len());
    theorems
}

/// What the other cases have little of.
const CORNERS: [&str; 19] = [
    AWKWARD_NAMES,
    "polymatroid ; F(F) + f(true) <= 2 * c * c(true) + 2 * u(F + true) ; c is modular ; c >= 0",
    "polymatroid ; I(X;Z) <= I(X;Y) ; X -> Y -> Z",
    "polymatroid ; I(A;B;C|D) == I(A;B|D) - I(A;B|C,D)",
    "polymatroid ; u(A) + u(B & C) + 0.25 >= (2/3)^2 * u(B) + 2^(-3) ; A == B ; disjoint(B, C, D)",
    "submodular ; u(A + B) + u({}) <= u(A) + u(B) ; A & B == {}",
    "modular ; u(A) + u(B - A) + 1 >= ? * u(C) ; 2 u(C) <= u(A + B) ; u(A & B) == u(C - A)",
    "polymatroid ; u(A) >= (1 - (1 - 1/16)^16) * u(x) ; x in A",
    "submodular ; u(A - B - C) + u(B & C & A) + u((A & B) - C) + u((A & C) - B) >= u(A)",
    "polymatroid ; sum(1 for e in A) / 2 <= max(|A|, 1/2)",
    "subadditive ; u(S) <= sum(u(e) for e in S)",
    "polymatroid ; u({x} + {y}) <= u(A) ; x in A ; y in A - B ; x != y",
    "polymatroid ; u(A) / k^2 <= k^(-1) * u(A) / (1 / (1 / k)) + u({}) ; k <= -1",
    "polymatroid ; u(A) / k <= u(A) / (1 + 1 / (k * k)) ; k <= -1",
    "polymatroid ; sum(u(A - e) for e in A) == sum(u(e) for e in A) ; |A| == 2",
    "polymatroid ; mean(u(i + j) for i in A for j in A) <= u(A) ; |A| >= 1",
    "polymatroid ; sum(min(u(e), t, u(B)) for e in A) <= t * |A|",
    "polymatroid ; min(u(x) + max(u(e) for e in A) for x in B) <= u(A) + u(B) ; |A| >= 1 ; |B| >= 1",
    "polymatroid ; u(B) <= 1 ; u(e) + u(B) < 1 + u(A & {e}) for e in A ; |A| >= 1",
];

#[test]
#[ignore = "needs Lean"]
fn lean_accepts_the_known_statements() {
    let shared = std::env::var("TEAMCHECK_SHARED").expect("TEAMCHECK_SHARED must name the shared folder");
    let paths = ["statements.json", "lemmas.json"].map(|name| Path::new(&shared).join("cases").join(name));
    let published = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/published-lemmas.json");
    let corners = CORNERS.map(|text| exported(&proved(text)).unwrap());
    accepts(&paths.iter().chain([&published]).flat_map(|path| cases(path)).chain(corners).collect_vec());
}

#[test]
#[ignore = "needs Lean"]
fn lean_accepts_random_lemmas() {
    // The limit only turns some answers into "undecided".
    let decided = |seed| {
        Interrupt::default()
            .within(Some(Duration::from_secs(1)))
            .during(|| decide(&random_statement(seed), Finish::Rough))
    };
    let decisions = (0..150).filter_map(|seed| decided(seed).ok());
    let theorems = decisions.filter(Decision::is_proved).filter_map(|decision| exported(&decision)).collect_vec();
    assert!(theorems.len() >= 20);
    accepts(&theorems);
}

#[test]
#[ignore = "needs Lean"]
fn lean_accepts_a_whole_file_and_rejects_a_raised_constant() {
    for text in [MATROID, &GREEDY.replace(">= (u(O) - u(S)) / k", ">= ? * (u(O) - u(S)) / k")] {
        let decision = proved(text);
        // The constant is raised in the theorem and throughout its proof, so only the certificate is at fault.
        let raised = decision.lean_theorem(Some(&(decision.constant().unwrap() + Rational::new(1, 1000)))).unwrap();
        // The example shows that there are such a ground set and such numbers.
        let whole = decision.lean().unwrap() + "example := @statement Unit Rat ⟨[()], by simp, by simp⟩ _ _ _ _ _ _\n";
        let (passes, output) = lean(&format!("{whole}namespace Raised\n{raised}"));
        let first_error =
            output.lines().find(|line| line.contains(": error")).and_then(|line| line.rsplit(".lean:").next());
        let line: usize = first_error.unwrap().split(':').next().unwrap().parse().unwrap();
        assert!(!passes && line > whole.lines().count() && sound_theorems(&output) == 1, "{output}");
        assert!(output.contains("`grind` failed") || output.contains("is false"), "{output}");
    }
}
