import Proofs.Expectation

/-! Ways to show that a utility is monotone and submodular. -/

namespace TeamSelection
open Lean.Grind Std
attribute [local instance] Semiring.natCast
set_option linter.unusedSectionVars false
variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] {α : Type}

/-- Every non-negative, monotone, submodular set function meets the definition on lists. -/
theorem MonotoneSubmodular.of_set_function (v : (α → Prop) → K) (nonneg : ∀ A, 0 ≤ v A)
    (monotone : ∀ A B : α → Prop, (∀ i, A i → B i) → v A ≤ v B)
    (submodular : ∀ A B : α → Prop, v (fun i => A i ∨ B i) + v (fun i => A i ∧ B i) ≤ v A + v B) :
    MonotoneSubmodular fun S : List α => v (· ∈ S) where
  unordered _ _ h := by simp only [h.mem_iff]
  nonneg _ := nonneg _
  monotone i _ := monotone _ _ fun _ => List.mem_cons_of_mem i
  submodular i S T := by
    have := submodular (· ∈ i :: S) (· ∈ T ++ S)
    have := monotone (· ∈ i :: (T ++ S)) (fun j => j ∈ i :: S ∨ j ∈ T ++ S) (by clear this; grind)
    have := monotone (· ∈ S) (fun j => j ∈ i :: S ∧ j ∈ T ++ S) fun j hj => by simp [hj]
    clear nonneg monotone submodular
    grind

theorem expected_perm {f : List K → K} (symmetric : ∀ xs ys, xs.Perm ys → f xs = f ys)
    {S T : List (Distribution K)} (h : S.Perm T) : expected f S = expected f T := by
  induction h generalizing f with
  | nil => rfl
  | cons D _ ih => exact congrArg D.mean (funext fun x => ih fun _ _ h => symmetric _ _ (h.cons x))
  | swap D E S =>
    refine (E.mean_comm D _).trans (congrArg D.mean (funext fun x => congrArg E.mean (funext fun y => ?_)))
    exact congrArg (expected · S) (funext fun xs => symmetric _ _ (.swap ..))
  | trans _ _ first second => exact (first symmetric).trans (second symmetric)

theorem expected_cons_sub (f : List K → K) (D : Distribution K) (S : List (Distribution K)) :
    expected f (D :: S) - expected f S = D.mean fun x => expected (fun xs => f (x :: xs) - f xs) S := by
  simp only [expected_sub, D.mean_sub, D.mean_const, expected]

/-- (S) holds for all distributions if it holds for sure performances. -/
theorem ConditionS.of_sure {f : List K → K} (hf : MonotoneSubmodular f) : ConditionS f where
  unordered _ _ := expected_perm hf.unordered
  nonneg S := expected_const S (0 : K) ▸ expected_mono fun xs _ => hf.nonneg xs
  monotone D S := D.mean_const (expected f S) ▸ D.mean_mono (g := fun _ => expected f S)
    (h := fun x => expected (fun xs => f (x :: xs)) S) fun a _ => expected_mono fun xs _ => hf.monotone a.1 xs
  submodular D S T := by
    rw [expected_cons_sub, expected_cons_sub]
    refine D.mean_mono fun a _ => ?_
    rw [expected_append, ← expected_const T (expected (fun xs => f (a.1 :: xs) - f xs) S)]
    exact expected_mono fun ys _ => expected_mono fun xs _ => hf.submodular a.1 xs ys

theorem utility_sure (f : List K → K) (v : α → K) (h : ∀ i, 0 ≤ v i) (S : List α) :
    utility f (fun i => .sure (v i) (h i)) S = f (S.map v) := by
  unfold utility
  induction S generalizing f <;> simp only [List.map, expected, Distribution.mean_sure, *]

end TeamSelection
