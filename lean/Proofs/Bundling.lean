import Proofs.Expectation
import Proofs.Scores

/-! The second claim of Theorem 4.

The paper takes a sure performance x* with f(x*) = 2 max s, which a bounded f may not have. Here x* is the greatest
bundle of an outcome of k - 1 replicas whose production is at most 2 max s. -/

namespace TeamSelection
open Lean.Grind Std
attribute [local instance] Semiring.natCast
set_option linter.unusedSectionVars false
variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] {α : Type}

variable {f : List K → K}

/-- What one more member adds to the performances `xs`, on average. -/
def gain (f : List K → K) (D : Distribution K) (xs : List K) : K := D.mean (fun x => f (xs ++ [x])) - f xs

theorem expected_gain (D : Distribution K) (team : List (Distribution K)) :
    expected (gain f D) team = expected f (team ++ [D]) - expected f team := by
  rw [expected_append, ← expected_sub]
  rfl

theorem ConditionS.gain_nonneg (hS : ConditionS f) (D : Distribution K) {xs : List K} (h : ∀ x, x ∈ xs → 0 ≤ x) :
    0 ≤ gain f D xs := by
  obtain ⟨team, sure⟩ := exists_sure_team xs h
  rw [← sure (gain f D), expected_gain]
  exact OrderedAdd.sub_nonneg_iff.2 (MonotoneSubmodular.le_append_right hS team [D])

/-- One sure performance, worth at most `level`, to which a newcomer adds no more than to any of these outcomes. -/
theorem exists_star (hM : ConditionM f) (hB : ConditionB f) (level : K) (low : List (List K)) (some : low ≠ [])
    (h : ∀ xs, xs ∈ low → xs ≠ [] ∧ (∀ x, x ∈ xs → 0 ≤ x) ∧ f xs ≤ level) :
    ∃ z, 0 ≤ z ∧ f [z] ≤ level ∧ ∀ xs, xs ∈ low → ∀ D, gain f D [z] ≤ gain f D xs := by
  have bundle (xs : {xs // xs ∈ low}) := hB xs.1 (h _ xs.2).1 (h _ xs.2).2.1
  obtain ⟨y, hy⟩ := Classical.axiomOfChoice bundle
  obtain ⟨top, -, greatest⟩ := exists_greatest y low.attach (by simpa)
  refine ⟨y top, (hy top).1, (hy top).2.1 ▸ (h _ top.2).2.2, fun xs hxs D => ?_⟩
  obtain ⟨nonneg, same, bundled⟩ := hy ⟨xs, hxs⟩
  have (ys : List K) : gain f D ys = D.mean fun x => f (ys ++ [x]) - f ys := by
    rw [D.mean_sub, D.mean_const, gain]
  rw [this, this]
  refine D.mean_mono fun a ha => ?_
  have value := (D.nonneg a ha).1
  refine Std.le_trans (hM _ _ a.1 nonneg (greatest ⟨xs, hxs⟩ (by simp)) value) ?_
  have le := bundled a.1 value
  rw [same]
  clear this h bundle hy greatest bundled
  grind

/-- (20), with Markov's inequality in the form 1[f ≤ 2m] ≥ 1 - f/(2m). -/
theorem ConditionS.star_gain (hS : ConditionS f) {D : Distribution K} {t : Nat} {m d : K} (hm : 0 < m) (hd : 0 ≤ d)
    (score : expected f (List.replicate (t + 1) D) ≤ m)
    (h : ∀ xs, xs ∈ outcomes (List.replicate t D) → f xs ≤ 2 * m → d ≤ gain f D xs) : (t + 1) * d ≤ 2 * m := by
  have markov : expected (fun _ => 2 * m * d) (List.replicate t D) ≤
      expected (fun xs => 2 * m * gain f D xs + d * f xs) (List.replicate t D) := expected_mono fun xs hxs => by
    have nonneg := (of_mem_outcomes hxs).2
    by_cases low : f xs ≤ 2 * m
    · obtain ⟨team, sure⟩ := exists_sure_team xs nonneg
      have := OrderedRing.mul_nonneg hd (sure f ▸ MonotoneSubmodular.nonneg hS team)
      have := scale (h xs hxs low) (Std.le_of_lt hm)
      clear h sure nonneg
      grind
    · have := OrderedRing.mul_nonneg (Std.le_of_lt hm) (hS.gain_nonneg D nonneg)
      have := scale (Std.le_of_lt (Std.not_le.1 low)) hd
      clear h nonneg
      grind
  rw [expected_const, expected_linear, expected_gain, ← List.replicate_succ'] at markov
  have last := MonotoneSubmodular.last_replica hS D t
  have fewer := scale (Std.le_trans (MonotoneSubmodular.monotone hS D (List.replicate t D)) score) hd
  clear h
  generalize expected f (List.replicate (t + 1) D) = all at *
  generalize expected f (List.replicate t D) = before at *
  have : d ≤ 2 * (all - before) := unscale hm (by clear last; grind)
  have := scale this (cast_nonneg (t + 1))
  rw [cast_succ] at this
  clear markov fewer
  grind

theorem team_le_four (hS : ConditionS f) (hM : ConditionM f) (hB : ConditionB f) {t : Nat} {m : K} (ht : 1 ≤ t)
    (hm : 0 < m) (team : List (Distribution K)) (size : team.length = t + 1)
    (score : ∀ D, D ∈ team → expected f (List.replicate (t + 1) D) ≤ m) : expected f team ≤ 4 * m := by
  classical
  let low := (team.flatMap fun D => outcomes (List.replicate t D)).filter (f · ≤ 2 * m)
  have mem (xs) : xs ∈ low ↔ (∃ D, D ∈ team ∧ xs ∈ outcomes (List.replicate t D)) ∧ f xs ≤ 2 * m := by
    simp only [low, List.mem_filter, List.mem_flatMap, decide_eq_true_eq]
  have some : low ≠ [] := fun none => by
    obtain ⟨D, hD⟩ := List.exists_mem_of_length_eq_add_one size
    have high : expected (fun _ => 2 * m) (List.replicate t D) ≤ expected f (List.replicate t D) :=
      expected_mono fun xs hxs => Std.le_of_lt <| Std.not_le.1 fun le =>
        List.ne_nil_of_mem ((mem xs).2 ⟨⟨D, hD, hxs⟩, le⟩) none
    rw [expected_const] at high
    have := Std.le_trans high (Std.le_trans (MonotoneSubmodular.monotone hS D _) (score D hD))
    clear mem score high none
    grind
  obtain ⟨z, hz, worth, least⟩ := exists_star hM hB (2 * m) low some fun xs hxs => by
    obtain ⟨⟨D, -, hxs⟩, le⟩ := (mem xs).1 hxs
    have ⟨length, nonneg⟩ := of_mem_outcomes hxs
    exact ⟨List.ne_nil_of_length_pos (by rwa [length, List.length_replicate]), nonneg, le⟩
  have pos : (0 : K) < (t + 1 : Nat) := cast_pos (by omega)
  have sure (g : List K → K) : expected g [.sure z hz] = g [z] := Distribution.mean_sure ..
  have gains := MonotoneSubmodular.gains_add_up hS [.sure z hz] team (2 * m / (t + 1 : Nat)) fun D hD => by
    rw [MonotoneSubmodular.unordered hS _ ([.sure z hz] ++ [D]) (.swap ..), ← expected_gain, sure]
    refine unscale pos ?_
    rw [mul_div_cancel pos, cast_succ]
    exact hS.star_gain hm (hS.gain_nonneg D (by simpa)) (score D hD) fun xs hxs le =>
      least xs ((mem xs).2 ⟨⟨D, hD, hxs⟩, le⟩) D
  rw [size, mul_div_cancel pos, sure] at gains
  have := Std.le_trans (MonotoneSubmodular.le_append_right hS team _) gains
  clear mem score least sure some gains pos
  grind

theorem replication_upper (hS : ConditionS f) (hM : ConditionM f) (hB : ConditionB f) (F : α → Distribution K)
    {k : Nat} (hk : 1 ≤ k) : UpperBound (utility f F) k (replicationScore (utility f F) k) 4 := by
  intro S size
  have hu : MonotoneSubmodular (utility f F) := MonotoneSubmodular.map hS F
  obtain ⟨i, hi, top⟩ := exists_greatest (replicationScore (utility f F) k) S (by grind)
  refine ⟨i, hi, ?_⟩
  obtain ⟨t, rfl⟩ : ∃ t, k = t + 1 := ⟨k - 1, by omega⟩
  have nonneg : 0 ≤ replicationScore (utility f F) (t + 1) i := hu.nonneg _
  generalize replicationScore (utility f F) (t + 1) i = m at *
  by_cases main : 1 ≤ t ∧ 0 < m
  · refine team_le_four hS hM hB main.1 main.2 (S.map F) (by simpa) (List.forall_mem_map.2 fun j hj => ?_)
    simpa only [replicationScore, utility, List.map_replicate] using top j hj
  -- Where k = 1 or every score is 0, subadditivity is enough.
  have alone (j) (hj : j ∈ S) : utility f F [j] ≤ m :=
    Std.le_trans (hu.le_append_right [j] (List.replicate t j)) (top j hj)
  have empty := Std.le_trans (hu.monotone i []) (alone i hi)
  have sum := hu.gains_add_up [] S m fun j hj => by
    have := alone j hj; have := hu.nonneg []; clear top alone; grind
  rw [List.append_nil, size, cast_succ] at sum
  clear top alone
  obtain rfl | rfl : t = 0 ∨ m = 0 := by clear sum; grind
  · rw [cast_zero] at sum; grind
  · grind

end TeamSelection
