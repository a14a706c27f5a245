import Proofs.Basic

/-! Proposition 1, and the bound (9) on the profit at which greedy stops. -/

namespace TeamSelection
open Lean.Grind Std
attribute [local instance] Semiring.natCast
set_option linter.unusedSectionVars false
variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] {α : Type}

theorem decay_nonneg {k : Nat} (hk : 1 ≤ k) : 0 ≤ 1 - 1 / (k : K) := by
  refine unscale (cast_pos hk) ?_
  have := one_le_cast (K := K) hk
  have : k * (1 - 1 / (k : K)) = k - 1 := by have := mul_div_cancel (a := (1 : K)) (cast_pos hk); grind
  grind

/-- A gain `d` of at least a `k`th of the gap to `best` shrinks the gap by the factor `1 - 1/k`. -/
theorem gap_shrinks {k t : Nat} {best now d : K} (hk : 1 ≤ k)
    (h : (1 - (1 - 1 / (k : K)) ^ t) * best ≤ now) (hd : best ≤ now + k * d) :
    (1 - (1 - 1 / (k : K)) ^ (t + 1)) * best ≤ now + d := by
  have h₁ := scale h (decay_nonneg hk)
  have h₂ := scale hd (Std.le_of_lt (one_div_pos (cast_pos hk)))
  have h₃ : 1 / (k : K) * (now + k * d) = 1 / (k : K) * now + d := by
    have := mul_div_cancel (a := (1 : K)) (cast_pos hk); grind
  rw [h₃] at h₂
  rw [Semiring.pow_succ]
  clear h hd h₃
  generalize (1 - 1 / (k : K)) ^ t = q at *
  generalize 1 / (k : K) = r at *
  grind

theorem greedy_utility [DecidableEq α] {u : List α → K} {c : Nat → K} {k : Nat} {S O : List α}
    (hu : MonotoneSubmodular u) (hS : Greedy (profit u c) S) (hk : 1 ≤ k) (hO : Feasible k O) :
    (1 - (1 - 1 / (k : K)) ^ S.length) * u O ≤ u S := by
  induction S with
  | nil => have := hu.nonneg []; simp only [List.length_nil, Semiring.pow_zero]; grind
  | cons i S ih =>
    have rival := hu.rival_le (S := S) (d := u (i :: S) - u S) hO (by have := hu.monotone i S; grind)
      fun j hj => by have := hS.2.2 j hj; simp only [profit, List.length_cons] at this; grind
    have := gap_shrinks hk (ih hS.1) rival
    rwa [show u S + (u (i :: S) - u S) = u (i :: S) by grind] at this

namespace ConvexCost
variable {c : Nat → K} {limit : Nat} (hc : ConvexCost c limit)
include hc

theorem price_rises {s t : Nat} (h : s ≤ t) (ht : t < limit) : c (s + 1) - c s ≤ c (t + 1) - c t := by
  induction h with
  | refl => exact Std.le_refl _
  | step _ ih => exact Std.le_trans (ih (by omega)) (hc.convex _ ht)

theorem price_nonneg {t : Nat} (ht : t < limit) : 0 ≤ c (t + 1) - c t := by
  have := hc.price_rises (Nat.zero_le t) ht
  have := hc.nonneg 1 (by omega)
  have := hc.zero
  grind

theorem le_price {s t : Nat} (h : s ≤ t) (ht : t < limit) : c s ≤ s * (c (t + 1) - c t) := by
  induction s with
  | zero => rw [hc.zero, cast_zero]; grind
  | succ s ih =>
    have h₁ := ih (by omega)
    have h₂ := hc.price_rises (s := s) (by omega) ht
    rw [cast_succ]
    clear ih
    grind

theorem below_chord {t k : Nat} (h : t ≤ k) (hk : k ≤ limit) : k * c t ≤ t * c k := by
  induction h with
  | refl => exact Std.le_refl _
  | @step k h ih =>
    have h₁ := ih (by omega)
    have h₂ := hc.le_price h hk
    simp only [Nat.succ_eq_add_one, cast_succ]
    clear ih
    grind

end ConvexCost

namespace GreedyOutput
variable {u : List α → K} {c : Nat → K} {limit : Nat} {G O : List α}

theorem earlier {p : List α → K} (hG : GreedyOutput p limit G) {t : Nat} (ht : t ≤ G.length) :
    ∃ S, S.length = t ∧ Greedy p S ∧ p S ≤ p G := by
  obtain ⟨greedy, -, raised, -⟩ := hG
  induction G with
  | nil => exact ⟨[], by grind, trivial, Std.le_refl _⟩
  | cons i G ih =>
    by_cases h : t ≤ G.length
    · obtain ⟨S, h₁, h₂, h₃⟩ := ih h greedy.1 fun j S hS => raised j S (hS.trans (List.suffix_cons i G))
      exact ⟨S, h₁, h₂, Std.le_trans h₃ (Std.le_of_lt (raised i G (List.suffix_refl _)))⟩
    · exact ⟨i :: G, by grind, greedy, Std.le_refl _⟩

theorem profit_nonneg (hG : GreedyOutput (profit u c) limit G) (hc : ConvexCost c limit) :
    u [] ≤ profit u c G := by
  obtain ⟨S, hS, -, h⟩ := hG.earlier (Nat.zero_le _)
  rw [List.length_eq_zero_iff.1 hS, profit, List.length_nil, hc.zero] at h
  grind

/-- The middle line of (9) bounds the final profit, also for the steps that greedy does not take. -/
theorem every_step [DecidableEq α] (hG : GreedyOutput (profit u c) limit G) (hu : MonotoneSubmodular u)
    (hc : ConvexCost c limit) {k t : Nat} (hk : 1 ≤ k) (hO : Feasible k O) (ht : t ≤ limit) :
    (1 - (1 - 1 / (k : K)) ^ t) * u O ≤ profit u c G + c t := by
  by_cases h : t ≤ G.length
  · obtain ⟨S, rfl, greedy, le⟩ := hG.earlier h
    refine Std.le_trans (greedy_utility hu greedy hk hO) ?_
    rw [profit] at le
    grind
  · have short : G.length < limit := by omega
    have price := hc.price_nonneg short
    have rival := hu.rival_le (S := G) hO price fun j hj => by
      have := hG.stopped short j hj; simp only [profit, List.length_cons] at this; grind
    suffices ∀ s, G.length ≤ s → s ≤ limit →
        u G ≤ profit u c G + c s ∧ (1 - (1 - 1 / (k : K)) ^ s) * u O ≤ profit u c G + c s from
      (this t (by omega) ht).2
    intro s hs
    induction hs with
    | refl =>
      rw [show profit u c G + c G.length = u G by rw [profit]; grind]
      exact fun _ => ⟨Std.le_refl _, greedy_utility hu hG.greedy hk hO⟩
    | @step s hs ih =>
      intro hl
      obtain ⟨h₁, h₂⟩ := ih (by omega)
      have rises := hc.price_rises hs hl
      refine ⟨by clear ih h₂ rival; grind, Std.le_trans (gap_shrinks (d := c (G.length + 1) - c G.length) hk h₂ ?_) ?_⟩
      all_goals clear ih h₂; grind

theorem finite_bound [DecidableEq α] (hG : GreedyOutput (profit u c) limit G) (hu : MonotoneSubmodular u)
    (hc : ConvexCost c limit) (hO : Feasible limit O) {t : Nat} (ht : t ≤ O.length) :
    (1 - (1 - 1 / (O.length : K)) ^ t) * u O - t / O.length * c O.length ≤ profit u c G := by
  by_cases hk : 1 ≤ O.length
  · have h₁ := hG.every_step hu hc hk ⟨hO.1, Nat.le_refl _⟩ (Nat.le_trans ht hO.2)
    have h₂ : c t ≤ t / O.length * c O.length := unscale (cast_pos hk) <| by
      rw [← Semiring.mul_assoc, mul_div_cancel (cast_pos hk)]
      exact hc.below_chord ht hO.2
    generalize (1 - (1 - 1 / (O.length : K)) ^ t) * u O = x at *
    generalize t / O.length * c O.length = y at *
    grind
  · have := Std.le_trans (hu.nonneg []) (hG.profit_nonneg hc)
    rw [show t = 0 by omega, show O.length = 0 by omega, hc.zero, Semiring.pow_zero, Semiring.mul_zero]
    grind

end GreedyOutput

end TeamSelection
