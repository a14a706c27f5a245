import Proofs.Conditions
import Theorems

/-!
# Each theorem's hypotheses can be met

Every `…_applies` below is obtained from its theorem, so the instance meets all the hypotheses.
The numbers are rational, and (1 + x/2)² stands in for the exponential, with e = 9/4.
-/

namespace TeamSelection.Examples
open Lean.Grind

instance decidableGreedy {n : Nat} (p : List (Fin n) → Rat) : ∀ S, Decidable (Greedy p S)
  | [] => isTrue trivial
  | _ :: S => have := decidableGreedy p S; inferInstanceAs (Decidable (_ ∧ _))

instance {n k : Nat} (S : List (Fin n)) : Decidable (Feasible k S) := inferInstanceAs (Decidable (_ ∧ _))

instance {n k : Nat} (s : Fin n → Rat) (S : List (Fin n)) : Decidable (TopScores s k S) :=
  inferInstanceAs (Decidable (_ ∧ _))

/-! ## Greedy, on a coverage function where it misses the optimum {1, 2} -/

/-- Four items of worth 1: individual 0 covers the first two, and 1 and 2 cover one of those and one more. -/
def cover (S : List (Fin 3)) : Rat :=
  (if 0 ∈ S ∨ 1 ∈ S then 1 else 0) + (if 0 ∈ S ∨ 2 ∈ S then 1 else 0) +
    (if 1 ∈ S then 1 else 0) + (if 2 ∈ S then 1 else 0)

theorem cover_submodular : MonotoneSubmodular cover := by
  have add {u v : List (Fin 3) → Rat} (hu : MonotoneSubmodular u) (hv : MonotoneSubmodular v) :
      MonotoneSubmodular fun S => u S + v S :=
    ⟨fun S T h => by rw [hu.1 S T h, hv.1 S T h], fun S => by have := hu.2 S; have := hv.2 S; grind,
      fun i S => by have := hu.3 i S; have := hv.3 i S; grind,
      fun i S T => by have := hu.4 i S T; have := hv.4 i S T; grind⟩
  have item (a b : Fin 3) : MonotoneSubmodular fun S => if a ∈ S ∨ b ∈ S then (1 : Rat) else 0 := by
    clear add
    exact ⟨fun S T h => by simp only [h.mem_iff], by grind, by grind, by grind⟩
  unfold cover
  simpa only [or_self] using add (add (add (item 0 1) (item 0 2)) (item 1 1)) (item 2 2)

def exp (x : Rat) : Rat := (1 + x / 2) ^ 2

theorem exp_like : ExpLike exp where
  pos x hx := by have := Rat.mul_nonneg hx hx; unfold exp; grind
  increasing x y hx h := by
    have := Rat.mul_nonneg (a := y - x) (b := y + x) (by grind) (by grind)
    unfold exp; grind
  add x y hx hy := by
    have xy := Rat.mul_nonneg hx hy
    have := Rat.mul_nonneg xy hx
    have := Rat.mul_nonneg xy hy
    have := Rat.mul_nonneg xy xy
    unfold exp; grind
  tangent x hx := by
    have xx := Rat.mul_nonneg hx hx
    have := Rat.mul_nonneg xx hx
    unfold exp; grind

def steep (t : Nat) : Rat := t * (t + 7) / 8
def mild (t : Nat) : Rat := t * t / 4
def free (_ : Nat) : Rat := 0

theorem convex_of {c : Nat → Rat} {limit : Nat} (h : c 0 = 0 ∧ ∀ t, t ≤ limit →
    0 ≤ c t ∧ c (t + 1) - c t ≤ c (t + 2) - c (t + 1)) : ConvexCost c limit :=
  ⟨h.1, fun t ht => (h.2 t ht).1, fun t ht => (h.2 t (by omega)).2⟩

theorem output_of {p : List (Fin 3) → Rat} {limit : Nat} {G : List (Fin 3)}
    (h : Greedy p G ∧ G.length ≤ limit ∧ (∀ t, t < G.length → p (G.drop t).tail < p (G.drop t)) ∧
      (G.length < limit → ∀ j, j ∉ G → p (j :: G) ≤ p G)) : GreedyOutput p limit G :=
  ⟨h.1, h.2.1, fun i S ⟨later, hG⟩ => by subst hG; simpa using h.2.2.1 later.length (by simp), h.2.2.2⟩

/-- With equality: 3/4 · 4 = 3. -/
theorem proposition1_applies : (1 - (1 - 1 / 2) ^ 2) * cover [1, 2] ≤ cover [1, 0] :=
  (proposition1 Rat 3 2 2 cover mild [1, 0] [1, 2] cover_submodular (by decide +kernel) rfl (by decide) (by decide)).1

/-- Greedy stops after one hire, at profit 1 against 7/4. The bound at t = 1 is 7/8. -/
theorem theorem1_finite_applies :
    (1 - (1 - 1 / 2) ^ 1) * cover [1, 2] - 1 / 2 * steep 2 ≤ profit cover steep [0] :=
  theorem1_finite Rat 3 3 cover steep [0] [1, 2] cover_submodular (convex_of (by decide +kernel))
    (output_of (by decide +kernel)) (by decide) 1 (by decide)

/-- a = 16/9 ≤ e, and log a = 2/3. -/
theorem theorem1_applies_below_e :
    (1 - 2 / 3 / (cover [1, 2] / steep 2 - 1)) * profit cover steep [1, 2] ≤ profit cover steep [0] :=
  ((theorem1 Rat 3 3 cover steep [0] [1, 2] exp cover_submodular (convex_of (by decide +kernel))
    (output_of (by decide +kernel)) (by decide) exp_like).1 (by decide +kernel) (by decide +kernel)).1
    (by decide +kernel) (2 / 3) (by decide +kernel) (by decide +kernel)

/-- a = 4 ≥ e, and greedy's profit is 2 against 3. -/
theorem theorem1_applies_above_e :
    (1 - 1 / exp 1 * (cover [1, 2] / mild 2 / (cover [1, 2] / mild 2 - 1))) * profit cover mild [1, 2] ≤
      profit cover mild [1, 0] :=
  ((theorem1 Rat 3 3 cover mild [1, 0] [1, 2] exp cover_submodular (convex_of (by decide +kernel))
    (output_of (by decide +kernel)) (by decide) exp_like).1 (by decide +kernel) (by decide +kernel)).2
    (by decide +kernel)

/-- A cardinality bound of 2, so a = ∞. -/
theorem theorem1_applies_without_cost : (1 - 1 / exp 1) * profit cover free [1, 2] ≤ profit cover free [1, 0] :=
  (theorem1 Rat 3 2 cover free [1, 0] [1, 2] exp cover_submodular (convex_of (by decide +kernel))
    (output_of (by decide +kernel)) (by decide) exp_like).2 rfl

/-! ## Test scores, under best-shot production -/

def bestShot : List Rat → Rat
  | [] => 0
  | x :: xs => max x (bestShot xs)

theorem bestShot_nonneg (xs : List Rat) : 0 ≤ bestShot xs := by
  induction xs <;> grind [bestShot]

theorem bestShot_append (xs ys : List Rat) : bestShot (xs ++ ys) = max (bestShot xs) (bestShot ys) := by
  have := bestShot_nonneg ys
  induction xs <;> simp only [List.nil_append, List.cons_append, bestShot] <;> grind

theorem bestShot_submodular : MonotoneSubmodular bestShot where
  unordered _ _ h := by induction h <;> grind [bestShot]
  nonneg := bestShot_nonneg
  monotone _ _ := by grind [bestShot]
  submodular _ _ _ := by simp only [bestShot, bestShot_append]; grind

theorem bestShot_M : ConditionM bestShot := fun _ _ _ _ _ _ => by simp only [bestShot]; grind

theorem bestShot_B : ConditionB bestShot := fun xs _ _ =>
  have := bestShot_nonneg xs
  ⟨bestShot xs, this, by simp only [bestShot]; grind, fun _ _ => by simp only [bestShot, bestShot_append]; grind⟩

/-- A sure 1, and two long shots that are worth 3 and 4 with probabilities 1/5 and 1/8. -/
def people : Fin 3 → Distribution Rat
  | 0 => ⟨[(1, 1)], by decide +kernel, by decide +kernel⟩
  | 1 => ⟨[(3, 1 / 5), (0, 4 / 5)], by decide +kernel, by decide +kernel⟩
  | 2 => ⟨[(4, 1 / 8), (0, 7 / 8)], by decide +kernel, by decide +kernel⟩

abbrev u : List (Fin 3) → Rat := utility bestShot people

theorem u_submodular : MonotoneSubmodular u := MonotoneSubmodular.map (ConditionS.of_sure bestShot_submodular) people

theorem u_values : u [0, 1] = 7 / 5 ∧ u [0, 2] = 11 / 8 ∧ u [1, 2] = 41 / 40 ∧ replicationScore u 2 1 = 27 / 25 := by
  decide +kernel

def meanScore (i : Fin 3) : Rat := (people i).mean id

theorem mean_scores_good : GoodScores u 2 meanScore 2 1 :=
  have pairs : ∀ a b, (∃ i, i ∈ [a, b] ∧ 1 * meanScore i ≤ u [a, b]) ∧
      ∃ i, i ∈ [a, b] ∧ u [a, b] ≤ 2 * meanScore i := by decide +kernel
  .of_bounds (by decide) (by decide) (fun | [a, b], _ => (pairs a b).1) fun | [a, b], _ => (pairs a b).2

theorem theorem2_applies : 1 / (2 + 1) * u [0, 2] ≤ u [0, 1] :=
  theorem2 Rat 3 2 u meanScore 2 1 [0, 1] [0, 2] u_submodular mean_scores_good (by decide +kernel) (by decide)

theorem theorem3_applies : GoodScores u 2 (replicationScore u 2) (2 / 1) (1 / 2) :=
  (theorem3 Rat 3 2 u meanScore 2 1 mean_scores_good).1

theorem theorem4_claim1_applies : LowerBound u 2 (replicationScore u 2) (1 / 2) :=
  theorem4_claim1 Rat 3 2 u (by decide) u_submodular

theorem theorem4_claim2_applies : UpperBound u 2 (replicationScore u 2) 4 :=
  theorem4_claim2 Rat 3 2 bestShot people (by decide) (.of_sure bestShot_submodular) bestShot_M bestShot_B

theorem corollary1_applies : 1 / 9 * u [0, 2] ≤ u [0, 1] :=
  corollary1 Rat 3 2 bestShot people [0, 1] [0, 2] (by decide) (.of_sure bestShot_submodular) bestShot_M bestShot_B
    (by decide +kernel) (by decide)

/-! ## A bounded production function, for which the paper's x* does not exist -/

def total : List Rat → Rat
  | [] => 0
  | x :: xs => max x 0 + total xs

/-- Total production with g(x) = min(x, 1). The sure individual has score 1, and f never reaches 2. -/
def capped (xs : List Rat) : Rat := min (total xs) 1

theorem total_nonneg (xs : List Rat) : 0 ≤ total xs := by
  induction xs <;> grind [total]

theorem total_append (xs ys : List Rat) : total (xs ++ ys) = total xs + total ys := by
  induction xs <;> simp only [List.nil_append, List.cons_append, total] <;> grind

theorem capped_submodular : MonotoneSubmodular capped where
  unordered _ _ h := congrArg (min · 1) (by induction h <;> grind [total])
  nonneg xs := by have := total_nonneg xs; grind [capped]
  monotone _ _ := by simp only [capped, total]; grind
  submodular _ _ ys := by have := total_nonneg ys; simp only [capped, total, total_append]; grind

theorem theorem4_claim2_applies_bounded :
    UpperBound (utility capped people) 2 (replicationScore (utility capped people) 2) 4 :=
  theorem4_claim2 Rat 3 2 capped people (by decide) (.of_sure capped_submodular)
    (fun _ _ _ _ _ _ => by simp only [capped, total]; grind) fun xs _ _ =>
    have := total_nonneg xs
    ⟨total xs, this, by simp only [capped, total]; grind, fun _ _ => by simp only [capped, total, total_append]; grind⟩

/-! ## Success-probability, with a g that attains every level -/

/-- g(x) = x, kept within [0, 1]. -/
def chance (x : Rat) : Rat := min (max x 0) 1

def failure : List Rat → Rat
  | [] => 1
  | x :: xs => (1 - chance x) * failure xs

def success (xs : List Rat) : Rat := 1 - failure xs

theorem chance_mem (x : Rat) : 0 ≤ chance x ∧ 0 ≤ 1 - chance x := by grind [chance]

theorem failure_mem (xs : List Rat) : 0 ≤ failure xs ∧ 0 ≤ 1 - failure xs := by
  induction xs with
  | nil => grind [failure]
  | cons x xs ih =>
    have := Rat.mul_nonneg (chance_mem x).1 ih.1
    have := Rat.mul_nonneg (chance_mem x).2 ih.1
    simp only [failure]; grind

theorem failure_append (xs ys : List Rat) : failure (xs ++ ys) = failure xs * failure ys := by
  induction xs <;> simp only [List.nil_append, List.cons_append, failure] <;> grind

theorem success_submodular : MonotoneSubmodular success where
  unordered _ _ h := congrArg (1 - ·) (by induction h <;> grind [failure])
  nonneg xs := (failure_mem xs).2
  monotone x xs := by
    have := Rat.mul_nonneg (chance_mem x).1 (failure_mem xs).1
    simp only [success, failure]; grind
  submodular x xs ys := by
    have := Rat.mul_nonneg (Rat.mul_nonneg (chance_mem x).1 (failure_mem xs).1) (failure_mem ys).2
    simp only [success, failure, failure_append]; grind

theorem success_M : ConditionM success := fun x x' y _ _ _ => by
  have := Rat.mul_nonneg (b := chance x' - chance x) (chance_mem y).1 (by grind [chance])
  simp only [success, failure]; grind

theorem success_B : ConditionB success := fun xs _ _ => by
  have := failure_mem xs
  have level : chance (1 - failure xs) = 1 - failure xs := by grind [chance]
  refine ⟨1 - failure xs, this.2, ?_, fun _ _ => ?_⟩ <;> simp only [success, failure, failure_append, level] <;> grind

theorem theorem4_claim2_applies_success :
    UpperBound (utility success people) 2 (replicationScore (utility success people) 2) 4 :=
  theorem4_claim2 Rat 3 2 success people (by decide) (.of_sure success_submodular) success_M success_B

end TeamSelection.Examples
