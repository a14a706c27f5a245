import Proofs.Greedy

/-! From (9) to Theorem 1. -/

namespace TeamSelection
open Lean.Grind Std
attribute [local instance] Semiring.natCast
set_option linter.unusedSectionVars false
variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] {α : Type}

variable {exp : K → K}

/-- Two textbook facts about the real exponential give `ExpLike`. -/
theorem ExpLike.of_exponential (add : ∀ x y, exp (x + y) = exp x * exp y) (tangent : ∀ x, 1 + x ≤ exp x) :
    ExpLike exp := by
  have pos (x : K) (hx : 0 ≤ x) : 0 < exp x := by have := tangent x; clear add tangent; grind
  refine ⟨pos, fun x y hx h => ?_, fun x y _ _ => Std.le_of_eq (add x y), fun x hx => ?_⟩
  · have more : 1 < exp (y - x) := by have := tangent (y - x); clear add tangent pos; grind
    have := OrderedRing.mul_lt_mul_of_pos_left more (pos x hx)
    rwa [← add, Semiring.mul_one, show x + (y - x) = y by clear add tangent pos this; grind] at this
  · have one : exp 0 ≤ 1 := unscale (pos 0 (Std.le_refl _)) <| by
      rw [← add, Semiring.add_zero, Semiring.mul_one]; exact Std.le_refl _
    have := scale (tangent (-x)) (Std.le_of_lt (pos x hx))
    rw [← add, AddCommGroup.add_neg_cancel] at this
    clear add tangent pos
    grind

/-- A lower bound on e⁻ˣ gives one on e⁻ˣ⁻ʸ. -/
theorem ExpLike.extend (he : ExpLike exp) {q x y : K} (hx : 0 ≤ x) (hy : 0 ≤ y) (hy' : 0 ≤ 1 - y) (hq : 0 ≤ q)
    (h : q * exp x ≤ 1) : q * (1 - y) * exp (x + y) ≤ 1 := by
  have h₁ := scale (he.add x y hx hy) (OrderedRing.mul_nonneg hq hy')
  have h₂ := scale (he.tangent y hy) (OrderedRing.mul_nonneg hq (Std.le_of_lt (he.pos x hx)))
  grind

theorem ExpLike.decay (he : ExpLike exp) {k : Nat} (hk : 1 ≤ k) (t : Nat) :
    0 ≤ (1 - 1 / (k : K)) ^ t ∧ (1 - 1 / (k : K)) ^ t * exp (t / k) ≤ 1 := by
  induction t with
  | zero =>
    have := he.tangent 0 (Std.le_refl _)
    rw [Semiring.pow_zero, cast_zero, Field.div_eq_mul_inv, Semiring.zero_mul]
    grind
  | succ t ih =>
    rw [Semiring.pow_succ, cast_succ, show ((t : K) + 1) / k = t / k + 1 / k by clear ih; grind]
    exact ⟨OrderedRing.mul_nonneg ih.1 (decay_nonneg hk), he.extend (div_nonneg (cast_nonneg t) (cast_nonneg k))
      (Std.le_of_lt (one_div_pos (cast_pos hk))) (decay_nonneg hk) ih.1 ih.2⟩

theorem ExpLike.weaken (he : ExpLike exp) {q x best : K} (hx : 0 ≤ x) (hb : 0 ≤ best) (h : q * exp x ≤ 1) :
    (1 - 1 / exp x) * best ≤ (1 - q) * best := by
  have : q ≤ 1 / exp x := unscale (he.pos x hx) (by rw [mul_div_cancel (he.pos x hx)]; grind)
  have := scale this hb
  generalize 1 / exp x = r at *
  grind

theorem exists_floor {z : K} {k : Nat} (hk : 1 ≤ k) (h₀ : 0 ≤ z) (h₁ : z ≤ k) :
    ∃ t : Nat, t < k ∧ t ≤ z ∧ z ≤ t + 1 := by
  induction hk with
  | refl => exact ⟨0, by omega, by rwa [cast_zero], by rwa [← cast_succ]⟩
  | @step k _ ih =>
    by_cases h : z ≤ k
    · obtain ⟨t, ht, rest⟩ := ih h
      exact ⟨t, by omega, rest⟩
    · exact ⟨k, by omega, by clear ih; grind, by rwa [← cast_succ]⟩

/-- (10) and (11), at the share `x` of `k`. -/
theorem ExpLike.interpolate (he : ExpLike exp) {k : Nat} {best cost p x : K} (hk : 1 ≤ k) (hb : 0 ≤ best)
    (h : ∀ t, t ≤ k → (1 - (1 - 1 / (k : K)) ^ t) * best - t / k * cost ≤ p) (h₀ : 0 ≤ x) (h₁ : x ≤ 1) :
    (1 - 1 / exp x) * best - x * cost ≤ p := by
  obtain ⟨t, ht, low, high⟩ := exists_floor (z := k * x) hk (OrderedRing.mul_nonneg (cast_nonneg k) h₀)
    (by simpa only [Semiring.mul_one] using scale h₁ (cast_nonneg k))
  obtain ⟨θ, θ₀, θ₁, rfl⟩ : ∃ θ : K, 0 ≤ θ ∧ 0 ≤ 1 - θ ∧ x = t / k + θ * (1 / k) := by
    clear h
    refine ⟨k * x - t, by grind, by grind, ?_⟩
    have : (k : K) ≠ 0 := by have := cast_pos (K := K) hk; grind
    clear low high
    grind
  have share := Std.le_of_lt (one_div_pos (cast_pos (K := K) hk))
  have rest : 0 ≤ 1 - θ * (1 / (k : K)) := by
    have a := decay_nonneg (K := K) hk
    have b := OrderedRing.mul_nonneg θ₁ share
    clear h low high h₀ h₁
    generalize 1 / (k : K) = r at *
    grind
  have curve := he.weaken h₀ hb <| he.extend (div_nonneg (cast_nonneg t) (cast_nonneg k))
    (OrderedRing.mul_nonneg θ₀ share) rest (he.decay hk t).1 (he.decay hk t).2
  have left := scale (h t (by omega)) θ₁
  have right := scale (h (t + 1) ht) θ₀
  rw [Semiring.pow_succ, cast_succ, Field.div_eq_mul_inv (_ + _), Semiring.right_distrib,
    ← Field.div_eq_mul_inv, ← Field.div_eq_mul_inv] at right
  clear h low high h₀ h₁ rest share
  generalize (1 - 1 / exp _) * best = goal at *
  generalize (1 - 1 / (k : K)) ^ t = q at *
  generalize 1 / (k : K) = r at *
  generalize (t : K) / k = s at *
  grind

namespace GreedyOutput
variable [DecidableEq α] {u : List α → K} {c : Nat → K} {limit : Nat} {G O : List α}
  (hG : GreedyOutput (profit u c) limit G) (hu : MonotoneSubmodular u) (hc : ConvexCost c limit)
  (hO : Feasible limit O) (he : ExpLike exp)
include hG hu hc hO he

theorem smooth_bound {x : K} (h₀ : 0 ≤ x) (h₁ : x ≤ 1) :
    (1 - 1 / exp x) * u O - x * c O.length ≤ profit u c G := by
  cases O with
  | cons i O => exact he.interpolate (by simp) (hu.nonneg _) (fun _ => hG.finite_bound hu hc hO) h₀ h₁
  | nil =>
    have := hG.profit_nonneg hc
    have := OrderedRing.mul_nonneg (Std.le_of_lt (one_div_pos (he.pos x h₀))) (hu.nonneg [])
    rw [List.length_nil, hc.zero]
    generalize 1 / exp x = r at *
    grind

theorem small_ratio (cost : 0 < c O.length) (gain : 0 < profit u c O) (small : u O / c O.length ≤ exp 1)
    {l : K} (h₀ : 0 ≤ l) (log : exp l = u O / c O.length) :
    (1 - l / (u O / c O.length - 1)) * profit u c O ≤ profit u c G := by
  have h₁ : l ≤ 1 := by
    have := he.increasing 1 l OrderedRing.zero_le_one
    rw [← log] at small
    clear log
    grind
  refine Std.le_trans (Std.le_of_eq ?_) (hG.smooth_bound hu hc hO he h₀ h₁)
  rw [log]
  rw [profit] at gain ⊢
  have : c O.length ≠ 0 ∧ u O ≠ 0 ∧ u O - c O.length ≠ 0 := by clear log small; grind
  clear log small gain cost h₀ h₁
  grind

theorem large_ratio (cost : 0 < c O.length) (gain : 0 < profit u c O) :
    (1 - 1 / exp 1 * (u O / c O.length / (u O / c O.length - 1))) * profit u c O ≤ profit u c G := by
  refine Std.le_trans (Std.le_of_eq ?_) (hG.smooth_bound hu hc hO he OrderedRing.zero_le_one (Std.le_refl _))
  rw [profit] at gain ⊢
  have : c O.length ≠ 0 ∧ u O - c O.length ≠ 0 := by grind
  clear gain cost
  generalize 1 / exp 1 = r
  grind

theorem no_cost (cost : c O.length = 0) : (1 - 1 / exp 1) * profit u c O ≤ profit u c G := by
  refine Std.le_trans (Std.le_of_eq ?_) (hG.smooth_bound hu hc hO he OrderedRing.zero_le_one (Std.le_refl _))
  rw [profit, cost]
  grind

end GreedyOutput

end TeamSelection
