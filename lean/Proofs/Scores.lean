import Proofs.Basic

/-! Theorems 2 and 3, and the first claim of Theorem 4. -/

namespace TeamSelection
open Lean.Grind Std
attribute [local instance] Semiring.natCast
set_option linter.unusedSectionVars false
variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] {α : Type}

variable {u : List α → K} {k : Nat} {s : α → K} {c₁ c₂ : K}

theorem GoodScores.guarantee [DecidableEq α] {S O : List α} (good : GoodScores u k s c₁ c₂)
    (hu : MonotoneSubmodular u) (hS : TopScores s k S) (hO : Feasible k O) : c₂ / (c₁ + c₂) * u O ≤ u S := by
  obtain ⟨pos₁, pos₂, h, mono, lower, upper⟩ := good
  obtain ⟨i, hi, low⟩ := lower S hS.2.1
  -- Definition 1 speaks only of teams of k, so replicas of i fill up the rival's other members.
  let R := O.filter (· ∉ S)
  have size : R.length ≤ k := Nat.le_trans (List.length_filter_le _ O) hO.2
  obtain ⟨j, hj, high⟩ := upper (R ++ List.replicate (k - R.length) i) (by simp; omega)
  have order : s j ≤ s i := by
    rcases List.mem_append.1 hj with hj | hj
    · exact hS.2.2 i hi j (by simpa using (List.mem_filter.1 hj).2)
    · exact List.eq_of_mem_replicate hj ▸ Std.le_refl _
  have rest : u R ≤ c₁ * h (s i) :=
    Std.le_trans (hu.le_append_right _ _) (Std.le_trans high (scale (mono _ _ order) (Std.le_of_lt pos₁)))
  have split : u O ≤ u R + u S := Std.le_trans (hu.le_outsiders hO.1 S) (hu.subadditive S R)
  have pos : 0 < c₁ + c₂ := by clear mono; grind
  refine unscale pos ?_
  rw [← Semiring.mul_assoc, mul_div_cancel pos]
  have := scale low (Std.le_of_lt pos₁)
  have := scale rest (Std.le_of_lt pos₂)
  have := scale split (Std.le_of_lt pos₂)
  clear mono hj high size order low rest split
  grind

theorem GoodScores.of_bounds (pos₁ : 0 < c₁) (pos₂ : 0 < c₂) (lower : LowerBound u k s c₂)
    (upper : UpperBound u k s c₁) : GoodScores u k s c₁ c₂ :=
  ⟨pos₁, pos₂, id, fun _ _ h => h, lower, upper⟩

theorem GoodScores.replication (good : GoodScores u k s c₁ c₂) :
    LowerBound u k (replicationScore u k) (c₂ / c₁) ∧ UpperBound u k (replicationScore u k) (c₁ / c₂) := by
  obtain ⟨pos₁, pos₂, h, -, lower, upper⟩ := good
  have cancel {a b : K} (x : K) (hb : 0 < b) : a / b * (b * x) = a * x := by
    rw [← Semiring.mul_assoc, CommSemiring.mul_comm _ b, mul_div_cancel hb]
  refine ⟨fun S hS => ?_, fun S hS => ?_⟩
  · obtain ⟨i, hi, low⟩ := lower S hS
    obtain ⟨j, hj, high⟩ := upper (List.replicate k i) (by simp)
    cases List.eq_of_mem_replicate hj
    exact ⟨i, hi, Std.le_trans (scale high (Std.le_of_lt (div_pos pos₂ pos₁))) (by rwa [cancel _ pos₁])⟩
  · obtain ⟨i, hi, high⟩ := upper S hS
    obtain ⟨j, hj, low⟩ := lower (List.replicate k i) (by simp)
    cases List.eq_of_mem_replicate hj
    exact ⟨i, hi, Std.le_trans (by rwa [cancel _ pos₂]) (scale low (Std.le_of_lt (div_pos pos₁ pos₂)))⟩

namespace MonotoneSubmodular
variable (hu : MonotoneSubmodular u)
include hu

/-- Lines (a) and (b) of (18). -/
theorem replica_gain (k : Nat) (i : α) (Z : List α) : replicationScore u k i ≤ u Z + k * (u (i :: Z) - u Z) := by
  have := hu.gains_add_up Z (List.replicate k i) (u (i :: Z) - u Z) fun j hj =>
    List.eq_of_mem_replicate hj ▸ Std.le_refl _
  rw [List.length_replicate] at this
  exact Std.le_trans (hu.le_append_right _ Z) this

/-- The induction of (17) and (18). -/
theorem partial_team {m : K} (hk : 1 ≤ k) (hm : 0 ≤ m) (Z : List α) (size : Z.length ≤ k)
    (h : ∀ i, i ∈ Z → m ≤ replicationScore u k i) : Z.length * m ≤ 2 * k * u Z := by
  induction Z with
  | nil =>
    have := OrderedRing.mul_nonneg (cast_nonneg k) (hu.nonneg [])
    rw [List.length_nil, cast_zero]
    grind
  | cons i Z ih =>
    have size : Z.length ≤ k := Nat.le_of_succ_le size
    have h₁ := scale (c := (k : K) - 1) (ih size fun j hj => h j (by simp [hj])) (by have := one_le_cast (K := K) hk; grind)
    have h₂ := scale (Std.le_trans (h i (by simp)) (hu.replica_gain k i Z)) (cast_nonneg k)
    have h₃ := scale (cast_le size) hm
    refine unscale (cast_pos hk) ?_
    rw [List.length_cons, cast_succ]
    clear ih h
    generalize (k : K) = x at *
    generalize (Z.length : K) = y at *
    grind

theorem replication_lower (hk : 1 ≤ k) : LowerBound u k (replicationScore u k) (1 / 2) := by
  intro S hS
  obtain ⟨i, hi, least⟩ := exists_greatest (fun i => -replicationScore u k i) S (by grind)
  have h := hu.partial_team (m := replicationScore u k i) hk (hu.nonneg _) S (by omega) fun j hj => by
    have := least j hj; grind
  rw [hS] at h
  have : replicationScore u k i ≤ 2 * u S := unscale (cast_pos hk) (by clear least; grind)
  exact ⟨i, hi, by clear least h; grind⟩

/-- Line (c) of (20): the last of `t + 1` replicas adds at most its share. -/
theorem last_replica (i : α) (t : Nat) :
    (t + 1) * (u (List.replicate (t + 1) i) - u (List.replicate t i)) ≤ u (List.replicate (t + 1) i) := by
  induction t with
  | zero => have := hu.nonneg (List.replicate 0 i); rw [cast_zero]; grind
  | succ t ih =>
    have := scale (hu.submodular i (List.replicate t i) [i]) (cast_nonneg (t + 1))
    simp only [List.replicate_succ, List.singleton_append, cast_succ] at *
    grind

end MonotoneSubmodular

end TeamSelection
