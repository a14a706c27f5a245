import Statements

/-! Ordered fields, and monotone submodular functions. -/

namespace TeamSelection
open Lean.Grind Std
attribute [local instance] Semiring.natCast
set_option linter.unusedSectionVars false
variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] {α : Type}

theorem scale {a b c : K} (h : a ≤ b) (hc : 0 ≤ c) : c * a ≤ c * b :=
  OrderedRing.mul_le_mul_of_nonneg_left h hc

theorem unscale {a b c : K} (hc : 0 < c) (h : c * a ≤ c * b) : a ≤ b :=
  (Field.IsOrdered.mul_le_mul_iff_of_pos_left hc).1 h

theorem one_div_pos {a : K} (h : 0 < a) : 0 < 1 / a := by
  have := Field.IsOrdered.inv_pos_iff.2 h
  grind

theorem div_pos {a b : K} (ha : 0 < a) (hb : 0 < b) : 0 < a / b := by
  rw [Field.div_eq_mul_inv]
  exact OrderedRing.mul_pos ha (Field.IsOrdered.inv_pos_iff.2 hb)

theorem div_nonneg {a b : K} (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a / b := by
  rw [Field.div_eq_mul_inv]
  exact OrderedRing.mul_nonneg ha (Field.IsOrdered.inv_nonneg_iff.2 hb)

theorem mul_div_cancel {a b : K} (hb : 0 < b) : b * (a / b) = a := by
  have : b ≠ 0 := by grind
  grind

theorem cast_zero : ((0 : Nat) : K) = 0 := Semiring.natCast_zero

theorem cast_succ (t : Nat) : ((t + 1 : Nat) : K) = t + 1 := Semiring.natCast_succ t

theorem cast_nonneg (t : Nat) : (0 : K) ≤ t := OrderedRing.natCast_nonneg

theorem cast_le {s t : Nat} (h : s ≤ t) : (s : K) ≤ t := OrderedRing.natCast_le_natCast_of_le s t h

theorem one_le_cast {k : Nat} (h : 1 ≤ k) : (1 : K) ≤ k := by
  simpa only [Semiring.natCast_one] using cast_le (K := K) h

theorem cast_pos {k : Nat} (h : 1 ≤ k) : (0 : K) < k := OrderedRing.pos_natCast_of_pos k h

theorem exists_greatest (g : α → K) (S : List α) (h : S ≠ []) : ∃ i, i ∈ S ∧ ∀ j, j ∈ S → g j ≤ g i := by
  induction S with
  | nil => contradiction
  | cons a S ih =>
    by_cases hS : S = []
    · exact ⟨a, by simp, by grind⟩
    · obtain ⟨i, hi, top⟩ := ih hS
      by_cases g a ≤ g i
      · exact ⟨i, by simp [hi], by grind⟩
      · exact ⟨a, by simp, by grind⟩

namespace MonotoneSubmodular
variable {u : List α → K} (hu : MonotoneSubmodular u)
include hu

theorem le_append_left (S T : List α) : u S ≤ u (T ++ S) := by
  induction T with
  | nil => exact Std.le_refl _
  | cons i T ih => exact Std.le_trans ih (hu.monotone i _)

theorem le_append_right (S T : List α) : u S ≤ u (S ++ T) :=
  hu.unordered (T ++ S) _ List.perm_append_comm ▸ hu.le_append_left S T

theorem le_of_subset [DecidableEq α] {O T : List α} (hO : O.Nodup) (h : O ⊆ T) : u O ≤ u T := by
  suffices ∃ R, (O ++ R).Perm T from this.elim fun R hR => hu.unordered _ _ hR ▸ hu.le_append_right O R
  induction O generalizing T with
  | nil => exact ⟨T, .refl _⟩
  | cons i O ih =>
    obtain ⟨R, hR⟩ := ih (T := T.erase i) (List.nodup_cons.1 hO).2 fun j hj =>
      (List.mem_erase_of_ne (by grind)).2 (h (by simp [hj]))
    exact ⟨R, (hR.cons i).trans (List.perm_cons_erase (h (by simp))).symm⟩

theorem le_outsiders [DecidableEq α] {O : List α} (hO : O.Nodup) (S : List α) :
    u O ≤ u (O.filter (· ∉ S) ++ S) :=
  hu.le_of_subset hO fun j hj => by by_cases j ∈ S <;> simp [*]

theorem gains_add_up (S T : List α) (d : K) (h : ∀ i, i ∈ T → u (i :: S) - u S ≤ d) :
    u (T ++ S) ≤ u S + T.length * d := by
  induction T with
  | nil => simp only [List.nil_append, List.length_nil, cast_zero]; grind
  | cons i T ih =>
    have h₁ := ih fun j hj => h j (by simp [hj])
    have h₂ := h i (by simp)
    have h₃ := hu.submodular i S T
    simp only [List.cons_append, List.length_cons, cast_succ]
    clear ih h
    grind

theorem subadditive (S T : List α) : u (T ++ S) ≤ u T + u S := by
  induction T with
  | nil => have := hu.nonneg []; grind
  | cons i T ih =>
    have := hu.submodular i T S
    rw [hu.unordered (S ++ T) _ List.perm_append_comm,
      hu.unordered (i :: (S ++ T)) _ (List.perm_append_comm.cons i)] at this
    grind

/-- If no outsider adds more than `d` to `S`, no team of `k` beats it by more than `k d`. -/
theorem rival_le [DecidableEq α] {k : Nat} {S O : List α} {d : K} (hO : Feasible k O) (hd : 0 ≤ d)
    (h : ∀ j, j ∉ S → u (j :: S) - u S ≤ d) : u O ≤ u S + k * d := by
  have h₁ := hu.le_outsiders hO.1 S
  have h₂ := hu.gains_add_up S (O.filter (· ∉ S)) d fun j hj => h j (by simpa using (List.mem_filter.1 hj).2)
  have h₃ := scale (cast_le (K := K) (Nat.le_trans (List.length_filter_le (· ∉ S) O) hO.2)) hd
  generalize O.filter (· ∉ S) = R at *
  grind

theorem map {β : Type} (F : β → α) : MonotoneSubmodular fun S => u (S.map F) where
  unordered _ _ h := hu.unordered _ _ (h.map F)
  nonneg _ := hu.nonneg _
  monotone _ _ := hu.monotone _ _
  submodular i S T := by simpa using hu.submodular (F i) (S.map F) (T.map F)

end MonotoneSubmodular

end TeamSelection
