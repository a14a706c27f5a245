//! The wording of theorems and refusals, and then what Lean says to the proofs.

use super::prelude::file;
use crate::api::{Context, Status};
use crate::language::{FunctionClass, Statement};
use crate::proof::statement::{Decision, prove, prove_for};

/// The class, the claim and the hypotheses, with ` ; ` between them.
fn read(text: &str) -> Statement {
    let lines: Vec<String> = text.split(" ; ").map(Into::into).collect();
    let class = FunctionClass::NAMES.iter().find(|(name, _)| *name == lines[0]).unwrap().1;
    Statement::read(&lines[1], &lines[2..], class).unwrap()
}

fn proved(text: &str) -> Decision {
    let decision = prove(&read(text)).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert!(decision.is_proved(), "{text}");
    decision
}

/// The theorem up to its proof, on one line.
fn header(text: &str) -> String {
    let file = proved(text).lean().unwrap();
    let (_, theorem) = file.split_once("\ntheorem statement\n").unwrap();
    theorem.split_once(" := by\n").unwrap().0.split_whitespace().collect::<Vec<_>>().join(" ")
}

const GREEDY: &str =
    "polymatroid ; u({g} | S) >= (u(O) - u(S)) / k ; |O| <= k ; k >= 1 ; u({g} | S) >= u(e | S) for e in O";
const MATROID: &str = "polymatroid ; u(S) >= ? * u(O) ; u(O | S) <= u(S)";

#[test]
fn the_theorem_has_the_statements_names_and_hypotheses_and_no_others() {
    assert_eq!(
        header(GREEDY),
        "{α K : Type} [Finite α] [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] \
         (u : Set α → K) (normalised : Normalised u) (monotone : Monotone u) (submodular : Submodular u) \
         (O S : Set α) (g : α) (k : K) (h1 : size O ≤ k) (h2 : k ≥ 1) (h3 : ∀ e ∈ O, gain u {g} S ≥ gain u {e} S) \
         : gain u {g} S ≥ (u O - u S) / k"
    );
}

#[test]
fn each_class_has_its_own_definition() {
    for (class, properties) in [
        ("polymatroid", "Normalised Monotone Submodular"),
        ("monotone", "NonNegative Monotone Submodular"),
        ("submodular", "NonNegative Submodular"),
        ("symmetric", "NonNegative Submodular Symmetric"),
        ("subadditive", "Normalised Monotone Subadditive"),
        ("modular", "Modular"),
    ] {
        let assumed: String = properties.split(' ').map(|one| format!("({} : {one} u) ", one.to_lowercase())).collect();
        let header = header(&format!("{class} ; u(A) >= 0"));
        assert!(header.ends_with(&format!("(u : Set α → K) {assumed}(A : Set α) : u A ≥ 0")), "{header}");
    }
}

#[test]
fn relations_of_sets_and_elements_keep_their_meaning() {
    let header = header(
        "polymatroid ; u({x}) <= u(A) ; x in A ; y not in A ; x != y ; A >= B ; disjoint(B, C, {y}) ; B != {} ; 1/2 <= 0.75",
    );
    let expected = "(h1 : x ∈ A) (h2 : y ∉ A) (h3 : x ≠ y) (h4 : A ⊇ B) (h5 : B ∩ C = (∅ : Set α)) \
        (h5' : B ∩ {y} = (∅ : Set α)) (h5'' : C ∩ {y} = (∅ : Set α)) (h6 : (size B : K) ≥ 1) \
        (h7 : (1 / 2 : K) ≤ 3 / 4) : u {x} ≤ u A";
    assert!(header.ends_with(expected), "{header}");
}

const AWKWARD_NAMES: &str =
    "polymatroid ; u(K + fun + Set) <= α * gain + u(Set) + u(S_{i-1}) + λ ; u(K + fun) <= α * gain ; λ >= h1 ; h1 >= 0";

#[test]
fn keywords_and_names_that_are_taken_stay_apart() {
    let header = header(AWKWARD_NAMES);
    assert!(header.starts_with("{α' K' : Type}"), "{header}");
    assert!(header.contains("(K «S_{i-1}» «Set'» «fun» : Set α') («gain'» h1 α «λ» : K') (h1' : "), "{header}");
}

#[test]
fn only_what_is_used_is_written() {
    let (basic, lemma) = (proved(MATROID).lean().unwrap(), proved(GREEDY).lean().unwrap());
    assert!(basic.contains("def Submodular") && !basic.contains("def sumOver") && basic.lines().count() < 150);
    assert!(lemma.contains("def gainsLaw") && !lemma.contains("def lossesLaw") && !lemma.contains("def maxOver"));
    assert!(!file("").contains("def "));
}

#[test]
fn what_is_not_exported_says_why_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lemma.lean");
    let context = Context::new().lean(Some(path.clone()));
    for (text, why, status) in [
        ("coverage ; I(A;B;C) >= 0", "no coverage functions", Status::BadInput),
        ("polymatroid ; u(sample(A, 1/2)) >= u(A) / 2", "`sample(A, 1/2)` is a random set", Status::BadInput),
        ("polymatroid ; u(A) >= (1 - 1/e) * u(A)", "`e` is irrational", Status::BadInput),
        ("polymatroid ; max(u(i + j) for i in A for j in A) >= 0 ; |A| >= 1", "several elements", Status::BadInput),
        ("polymatroid ; u(A) >= ((2/3)^3)^6 * u(A)", "a power above 16", Status::BadInput),
        ("modular ; u(A + B + C + D + E + G + J) >= u(A)", "128 cells", Status::BadInput),
        ("polymatroid ; u(A) >= u(B)", "refuted", Status::Violation),
    ] {
        let answer = context.prove(&read(text)).unwrap();
        assert!(answer.json["lean_refused"].as_str().unwrap().contains(why), "{}", answer.json);
        assert_eq!((answer.status(), path.exists()), (status, false), "{text}");
    }
    let rows = context.prove_for(&read("polymatroid ; k * u(A) >= 0"), "k", &[1.into(), 2.into()]).unwrap();
    assert_eq!((rows.status(), path.exists()), (Status::BadInput, false));

    let answer = context.prove(&read(MATROID)).unwrap();
    assert_eq!(answer.status(), Status::AsExpected);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), answer.value().lean().unwrap());
}

#[test]
fn a_sweep_exports_its_formula() {
    let statement = read("polymatroid ; max(u(e) for e in O) >= ? * u(O) ; |O| == k");
    let file = prove_for(&statement, "k", &[1, 2, 3, 4].map(Into::into)).unwrap().lean().unwrap();
    assert!(file.contains("(h1 : size O = k)\n    (h2 : k ≥ 1)\n    : max[e ∈ O] u {e} ≥ 1 / k * u O := by"));
}

/// These need `lean` on the PATH, and the folder of shared cases in TEAMCHECK_SHARED.
mod with_lean {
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
    use crate::report::lean::cases::REJECTED;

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
        "polymatroid ; sum(min(u(e), u(A), 1) for e in A) <= |A|",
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
            let whole =
                decision.lean().unwrap() + "example := @statement Unit Rat ⟨[()], by simp, by simp⟩ _ _ _ _ _ _\n";
            let (passes, output) = lean(&format!("{whole}namespace Raised\n{raised}"));
            let first_error =
                output.lines().find(|line| line.contains(": error")).and_then(|line| line.rsplit(".lean:").next());
            let line: usize = first_error.unwrap().split(':').next().unwrap().parse().unwrap();
            assert!(!passes && line > whole.lines().count() && sound_theorems(&output) == 1, "{output}");
            assert!(output.contains("`grind` failed") || output.contains(REJECTED), "{output}");
        }
    }
}
