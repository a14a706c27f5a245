import Examples

/-!
# Theorem 4, claim 2, and Corollary 1 need both repairs of their conditions

The individuals have sure performances, and production counts them, but no value more than twice.
So every replication score is 2, while k different individuals produce k.
-/

namespace TeamSelection.Counterexamples
open Lean.Grind Examples

/-- (B) as printed, with f⁻¹(t) = max {y ≥ 0 | f(y) ≤ t}. That maximum exists wherever it is used. -/
def PrintedB (f : List Rat → Rat) : Prop :=
  ∀ xs, xs ≠ [] → (∀ x, x ∈ xs → 0 ≤ x) →
    ∃ y, 0 ≤ y ∧ f [y] ≤ f xs ∧ (∀ z, 0 ≤ z → f [z] ≤ f xs → z ≤ y) ∧ ∀ x, 0 ≤ x → f [y, x] ≤ f (xs ++ [x])

def Symmetric (f : List Rat → Rat) : Prop := ∀ xs ys, xs.Perm ys → f xs = f ys

/-- Individual `i` surely performs min(i, 19) / 19. -/
def value {n : Nat} (i : Fin n) : Rat := min (i.val : Rat) 19 / 19

theorem value_mem {n : Nat} (i : Fin n) : 0 ≤ value i ∧ value i ≤ 1 := by
  have : (0 : Rat) ≤ i.val := Rat.natCast_nonneg
  unfold value
  grind

def sure (n : Nat) (i : Fin n) : Distribution Rat := .sure (value i) (value_mem i).1

/-- Claim 2 fails at n = k = 9, and Corollary 1 at n = 38 and k = 19. -/
def BothFail (f : List Rat → Rat) : Prop :=
  ¬ UpperBound (utility f (sure 9)) 9 (replicationScore (utility f (sure 9)) 9) 4 ∧
  let u := utility f (sure 38)
  ∃ S O, TopScores (replicationScore u 19) 19 S ∧ Feasible 19 O ∧ u S < 1 / 9 * u O

/-- The number of performances, where no value counts more than twice. -/
def variety : List Rat → Rat
  | [] => 0
  | x :: xs => variety xs + if xs.count x < 2 then 1 else 0

/-- Has (M), (B) and (S) for the individuals, but loses (S) when a sure performance of 2 joins them. -/
def smooth (xs : List Rat) : Rat := max (bestShot xs) (variety xs)

/-- Has (M), (B) as printed and (S) for all distributions, but f(y) jumps from 1 to 19 at y = 19. -/
def jumping (xs : List Rat) : Rat := if 19 < bestShot xs then bestShot xs else min (variety xs) 19

theorem variety_submodular : MonotoneSubmodular variety where
  unordered _ _ h := by
    induction h with
    | cons x h ih => simp only [variety, ih, h.count_eq]
    | swap x y xs => simp only [variety, List.count_cons]; grind
    | _ => grind
  nonneg xs := by induction xs <;> grind [variety]
  monotone _ _ := by grind [variety]
  submodular _ _ _ := by simp only [variety, List.count_append]; grind

theorem variety_one (x : Rat) : variety [x] = 1 := by simp [variety]; grind

theorem variety_two (x y : Rat) : variety [x, y] = 2 := by simp only [variety, List.count_cons]; grind

theorem variety_grows {xs : List Rat} (h : xs ≠ []) (x : Rat) :
    1 ≤ variety xs ∧ 2 ≤ variety (xs ++ [x]) ∧ variety xs ≤ variety (xs ++ [x]) := by
  obtain ⟨a, xs, rfl⟩ := List.exists_cons_of_ne_nil h
  refine ⟨variety_one a ▸ variety_submodular.le_append_right [a] xs, ?_, variety_submodular.le_append_right _ _⟩
  rw [← variety_two x a, variety_submodular.unordered (a :: xs ++ [x]) _ List.perm_append_comm]
  exact variety_submodular.le_append_right [x, a] xs

theorem variety_replicate (k : Nat) (x : Rat) : variety (List.replicate (k + 2) x) = 2 := by
  induction k with
  | zero => exact variety_two x x
  | succ k ih => rw [List.replicate_succ, variety, ih, List.count_replicate_self]; grind

theorem both_fail {f : List Rat → Rat} (h : ∀ n (S : List (Fin n)) v,
    variety (S.map value) = v → v ≤ 19 → f (S.map value) = v) : BothFail f := by
  have same {n : Nat} (S : List (Fin n)) (v : Rat) (hv : variety (S.map value) = v ∧ v ≤ 19) :
      utility f (sure n) S = v := (utility_sure f value _ S).trans (h n S v hv.1 hv.2)
  have score {n : Nat} (k : Nat) (i : Fin n) : replicationScore (utility f (sure n)) (k + 2) i = 2 :=
    same _ 2 ⟨by rw [List.map_replicate, variety_replicate], by decide⟩
  refine ⟨fun upper => ?_, (List.finRange 38).drop 19, (List.finRange 38).take 19,
    ⟨by decide +kernel, by decide +kernel, fun i _ j _ => ?_⟩, by decide +kernel, ?_⟩
  · obtain ⟨i, -, le⟩ := upper (List.finRange 9) rfl
    rw [score 7, same _ 9 (by decide +kernel)] at le
    exact absurd le (by decide +kernel)
  · rw [score 17, score 17]
    exact Rat.le_refl
  · rw [same (.drop ..) 2 (by decide +kernel), same (.take ..) 19 (by decide +kernel)]
    decide +kernel

theorem bestShot_le {n : Nat} (S : List (Fin n)) : bestShot (S.map value) ≤ min (variety (S.map value)) 1 := by
  induction S with
  | nil => simp only [List.map, bestShot, variety]; grind
  | cons i S ih =>
    have := (variety_grows (List.cons_ne_nil (value i) (S.map value)) 0).1
    have := (value_mem i).2
    simp only [List.map, bestShot]
    grind

theorem smooth_sure (n : Nat) : utility smooth (sure n) = fun S => variety (S.map value) :=
  funext fun S => (utility_sure smooth value _ S).trans (by have := bestShot_le S; grind [smooth])

theorem smooth_bundles {xs : List Rat} (h : xs ≠ []) :
    1 ≤ smooth xs ∧ ∀ x, smooth [smooth xs, x] ≤ smooth (xs ++ [x]) := by
  refine ⟨by have := variety_grows h 0; grind [smooth], fun x => ?_⟩
  have := variety_grows h x
  simp only [smooth, bestShot_append, variety_two, bestShot]
  grind

theorem smooth_one (y : Rat) : smooth [y] = max y 1 := by simp only [smooth, bestShot, variety_one]; grind

/-- (S) for the individuals and their replicas is not enough. -/
theorem own_distributions_not_enough :
    Symmetric smooth ∧ (∀ n, MonotoneSubmodular (utility smooth (sure n))) ∧
      ConditionM smooth ∧ ConditionB smooth ∧ PrintedB smooth ∧ BothFail smooth := by
  refine ⟨fun xs ys h => ?_, fun n => smooth_sure n ▸ variety_submodular.map value, fun _ _ _ _ _ _ => ?_,
    fun xs h _ => ?_, fun xs h _ => ?_, both_fail fun _ S => by have := bestShot_le S; grind [smooth]⟩
  · simp only [smooth, bestShot_submodular.unordered _ _ h, variety_submodular.unordered _ _ h]
  · simp only [smooth_one]; simp only [smooth, bestShot, variety_two]; grind
  · have := (smooth_bundles h).1
    exact ⟨smooth xs, by grind, by grind [smooth_one], fun x _ => (smooth_bundles h).2 x⟩
  · have := (smooth_bundles h).1
    exact ⟨smooth xs, by grind, by grind [smooth_one], by grind [smooth_one], fun x _ => (smooth_bundles h).2 x⟩

theorem jumping_submodular : MonotoneSubmodular jumping where
  unordered _ _ h := by simp only [jumping, bestShot_submodular.unordered _ _ h, variety_submodular.unordered _ _ h]
  nonneg xs := by have := variety_submodular.nonneg xs; grind [jumping]
  monotone x xs := by have := variety_submodular.monotone x xs; simp only [jumping, bestShot]; grind
  submodular x xs ys := by
    have := variety_submodular.monotone x xs
    have := variety_submodular.submodular x xs ys
    have := variety_submodular.le_append_left xs ys
    have := bestShot_submodular.le_append_left xs ys
    simp only [jumping, bestShot]
    grind (splits := 20)

theorem jumping_one (y : Rat) : jumping [y] = if 19 < y then y else 1 := by
  simp only [jumping, bestShot, variety_one]; grind

theorem jumping_two (x y : Rat) : jumping [x, y] = if 19 < max x y then max x y else 2 := by
  simp only [jumping, bestShot, variety_two]; grind

/-- (B) as printed is not enough, where f(f⁻¹(t)) < t. -/
theorem printed_B_not_enough :
    Symmetric jumping ∧ ConditionS jumping ∧ ConditionM jumping ∧ PrintedB jumping ∧ BothFail jumping := by
  refine ⟨jumping_submodular.unordered, .of_sure jumping_submodular, fun _ _ _ _ _ _ => ?_, fun xs h _ => ?_,
    both_fail fun _ S => by have := bestShot_le S; grind [jumping]⟩
  · simp only [jumping_one, jumping_two]; grind
  · have := (variety_grows h 0).1
    simp only [jumping_one, jumping_two]
    simp only [jumping, bestShot_append, bestShot]
    refine ⟨max (bestShot xs) 19, by grind, by grind, by grind, fun x _ => ?_⟩
    have := variety_grows h x
    grind

end TeamSelection.Counterexamples
