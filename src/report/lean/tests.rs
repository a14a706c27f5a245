//! The wording of theorems and refusals, and then what Lean says to the proofs.

mod with_lean;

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
