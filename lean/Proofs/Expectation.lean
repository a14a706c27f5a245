import Proofs.Basic

/-! Expectations over independent performances. -/

namespace TeamSelection
open Lean.Grind Std
attribute [local instance] Semiring.natCast
set_option linter.unusedSectionVars false
variable {K : Type} [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K] {α : Type}

def Distribution.sure (x : K) (h : 0 ≤ x) : Distribution K :=
  ⟨[(x, 1)], by grind, by simp; grind⟩

theorem weighted_linear (atoms : List (K × K)) (a b : K) (g h : K → K) :
    (atoms.map fun p => p.2 * (a * g p.1 + b * h p.1)).sum =
      a * (atoms.map fun p => p.2 * g p.1).sum + b * (atoms.map fun p => p.2 * h p.1).sum := by
  induction atoms <;> simp only [List.map, List.sum_nil, List.sum_cons] <;> grind

namespace Distribution
variable (D : Distribution K)

theorem mean_sure (x : K) (h : 0 ≤ x) (g : K → K) : (sure x h).mean g = g x := by
  simp [mean, sure]; grind

theorem mean_linear (a b : K) (g h : K → K) :
    D.mean (fun x => a * g x + b * h x) = a * D.mean g + b * D.mean h :=
  weighted_linear ..

theorem mean_const (a : K) : D.mean (fun _ => a) = a := by
  have (atoms : List (K × K)) : (atoms.map fun p => p.2 * a).sum = (atoms.map (·.2)).sum * a := by
    induction atoms <;> simp only [List.map, List.sum_nil, List.sum_cons] <;> grind
  rw [mean, this, D.total, Semiring.one_mul]

theorem mean_sub (g h : K → K) : D.mean (fun x => g x - h x) = D.mean g - D.mean h := by
  have := D.mean_linear 1 (-1) g h
  simpa only [Ring.neg_mul, Semiring.one_mul, ← Ring.sub_eq_add_neg] using this

theorem mean_mono {g h : K → K} (le : ∀ a, a ∈ D.atoms → g a.1 ≤ h a.1) : D.mean g ≤ D.mean h := by
  have nonneg := D.nonneg
  unfold mean
  generalize D.atoms = atoms at *
  induction atoms with
  | nil => exact Std.le_refl _
  | cons a atoms ih =>
    exact OrderedAdd.add_le_add (scale (le a (by simp)) (nonneg a (by simp)).2)
      (ih (fun b hb => le b (by simp [hb])) fun b hb => nonneg b (by simp [hb]))

theorem mean_comm (E : Distribution K) (g : K → K → K) :
    D.mean (fun x => E.mean (g x)) = E.mean fun y => D.mean (g · y) := by
  show (D.atoms.map fun a => a.2 * E.mean (g a.1)).sum = E.mean fun y => (D.atoms.map fun a => a.2 * g a.1 y).sum
  induction D.atoms with
  | nil => exact (E.mean_const 0).symm
  | cons a atoms ih =>
    have := E.mean_linear a.2 1 (g a.1) fun y => (atoms.map fun a => a.2 * g a.1 y).sum
    simp only [Semiring.one_mul] at this
    simp only [List.map, List.sum_cons, ih, this]

end Distribution

/-- The vectors of performances that a team can show. -/
def outcomes : List (Distribution K) → List (List K)
  | [] => [[]]
  | D :: rest => D.atoms.flatMap fun a => (outcomes rest).map (a.1 :: ·)

theorem of_mem_outcomes {team : List (Distribution K)} {xs : List K} (h : xs ∈ outcomes team) :
    xs.length = team.length ∧ ∀ x, x ∈ xs → 0 ≤ x := by
  induction team generalizing xs with
  | nil => simp_all [outcomes]
  | cons D team ih =>
    simp only [outcomes, List.mem_flatMap, List.mem_map] at h
    obtain ⟨a, ha, ys, hys, rfl⟩ := h
    exact ⟨by simp [(ih hys).1], List.forall_mem_cons.2 ⟨(D.nonneg a ha).1, (ih hys).2⟩⟩

theorem expected_mono {team : List (Distribution K)} {g h : List K → K}
    (le : ∀ xs, xs ∈ outcomes team → g xs ≤ h xs) : expected g team ≤ expected h team := by
  induction team generalizing g h with
  | nil => exact le [] (by simp [outcomes])
  | cons D team ih =>
    exact D.mean_mono fun a ha => ih fun xs hxs =>
      le _ (List.mem_flatMap.2 ⟨a, ha, List.mem_map.2 ⟨xs, hxs, rfl⟩⟩)

theorem expected_const (team : List (Distribution K)) (a : K) : expected (fun _ => a) team = a := by
  induction team <;> simp only [expected, Distribution.mean_const, *]

theorem expected_linear (team : List (Distribution K)) (a b : K) (g h : List K → K) :
    expected (fun xs => a * g xs + b * h xs) team = a * expected g team + b * expected h team := by
  induction team generalizing g h <;> simp only [expected, Distribution.mean_linear, *]

theorem expected_sub (team : List (Distribution K)) (g h : List K → K) :
    expected (fun xs => g xs - h xs) team = expected g team - expected h team := by
  induction team generalizing g h <;> simp only [expected, Distribution.mean_sub, *]

theorem expected_append (S T : List (Distribution K)) (f : List K → K) :
    expected f (S ++ T) = expected (fun xs => expected (fun ys => f (xs ++ ys)) T) S := by
  induction S generalizing f <;> simp only [expected, List.nil_append, List.cons_append, *]

theorem exists_sure_team (xs : List K) (h : ∀ x, x ∈ xs → 0 ≤ x) :
    ∃ team : List (Distribution K), ∀ f, expected f team = f xs := by
  induction xs with
  | nil => exact ⟨[], fun _ => rfl⟩
  | cons x xs ih =>
    obtain ⟨team, ih⟩ := ih fun y hy => h y (by simp [hy])
    exact ⟨.sure x (h x (by simp)) :: team, fun f => by simp only [expected, Distribution.mean_sure, ih]⟩

end TeamSelection
