/-- Monomials in order, with their coefficients. A monomial lists its variables, which are numbered. -/
abbrev Poly := List (List Nat × Int)
attribute [local instance] Semiring.natCast Ring.intCast
def product (val : Nat → K) : List Nat → K
  | [] => 1
  | x :: m => val x * product val m
def Poly.eval (val : Nat → K) : Poly → K
  | [] => 0
  | t :: P => t.2 * product val t.1 + eval val P
def order : List Nat → List Nat → Ordering
  | [], [] => .eq
  | [], _ => .gt
  | _, [] => .lt
  | x :: m, y :: n => bif Nat.beq x y then order m n else bif Nat.ble x y then .lt else .gt
def withVariable (x : Nat) : List Nat → List Nat
  | [] => [x]
  | y :: m => bif Nat.ble x y then x :: y :: m else y :: withVariable x m
/-- Puts a term in its place, and lets `rest` add to what follows it. -/
def Poly.put (m : List Nat) (c : Int) (rest : Poly → Poly) : Poly → Poly
  | [] => (m, c) :: rest []
  | (n, d) :: P => match order m n with
    | .lt => (m, c) :: rest ((n, d) :: P)
    | .eq => bif c + d == 0 then rest P else (n, c + d) :: rest P
    | .gt => (n, d) :: put m c rest P
def Poly.term (m : List Nat) (c : Int) : Poly := bif c == 0 then [] else [(m, c)]
def Poly.add (P : Poly) : Poly → Poly := P.foldr (fun t => put t.1 t.2) id
def Poly.neg (P : Poly) : Poly := P.map fun t => (t.1, -t.2)
def Poly.mul (P Q : Poly) : Poly := P.foldr (fun s => add (Q.map fun t => (s.1.foldr withVariable t.1, s.2 * t.2))) []
def Poly.pow (P : Poly) : Nat → Poly
  | 0 => term [] 1
  | n + 1 => (pow P n).mul P
theorem eval_put {val : Nat → K} {rest : Poly → Poly} (more : ∀ P, (rest P).eval val = r + P.eval val) (m c) (P : Poly) :
    (P.put m c rest).eval val = c * product val m + r + P.eval val := by
  have same (m n) : order m n = .eq → m = n := by fun_induction order m n <;> grind [Nat.beq_eq]
  fun_induction Poly.put m c rest P
  case case3 n d P h _ =>
    have := Ring.intCast_add (α := K) c d
    by_cases zero : c + d = 0 <;> simp only [same _ _ h, Bool.cond_eq_ite, beq_iff_eq, zero, ite_true, ite_false, Poly.eval, more]
    · rw [zero, Ring.intCast_zero] at this; grind only
    · grind only
  all_goals simp only [Poly.eval, *] <;> grind only
@[local simp] theorem eval_term (val : Nat → K) (m c) : (Poly.term m c).eval val = c * product val m := by
  by_cases h : c = 0 <;>
    simp [Poly.term, Poly.eval, Bool.cond_eq_ite, h, Ring.intCast_zero, Semiring.zero_mul, Semiring.add_zero]
@[local simp] theorem eval_add (val : Nat → K) (P Q : Poly) : (P.add Q).eval val = P.eval val + Q.eval val := by
  induction P generalizing Q with
  | nil => exact (AddCommMonoid.zero_add _).symm
  | cons t P ih => exact eval_put ih ..
@[local simp] theorem eval_neg (val : Nat → K) (P : Poly) : P.neg.eval val = -P.eval val := by
  unfold Poly.neg; induction P <;> simp only [List.map, Poly.eval, Ring.intCast_neg, *] <;> grind only
@[local simp] theorem eval_mul (val : Nat → K) (P Q : Poly) : (P.mul Q).eval val = P.eval val * Q.eval val := by
  have one (x m) : product val (withVariable x m) = val x * product val m := by
    induction m <;> simp only [withVariable, Bool.cond_eq_ite, product] <;> grind only [product]
  have both (m n : List Nat) : product val (m.foldr withVariable n) = product val m * product val n := by
    induction m <;> simp only [List.foldr, product, *] <;> grind only
  have inner (m : List Nat) (c : Int) :
      Poly.eval val (Q.map fun t => (m.foldr withVariable t.1, c * t.2)) = c * product val m * Q.eval val := by
    induction Q <;> simp only [List.map, Poly.eval, Ring.intCast_mul, *] <;> grind only
  unfold Poly.mul; induction P <;> simp only [List.foldr, eval_add, Poly.eval, *] <;> grind only
@[local simp] theorem eval_pow (val : Nat → K) (P : Poly) (n) : (P.pow n).eval val = P.eval val ^ n := by
  induction n <;> simp [Poly.pow, product, Ring.intCast_one, Semiring.mul_one, Semiring.pow_zero, Semiring.pow_succ, *]

/-- The equation `zero = 0`, in which the variable `x` has the coefficient `lead`. -/
structure Equation where
  x : Nat
  lead : Poly
  zero : Poly
def Equation.Holds (val : Nat → K) (q : Equation) : Prop := q.lead.eval val ≠ 0 ∧ q.zero.eval val = 0
/-- Takes the variable out. The value only gains a factor other than 0. -/
def Equation.eliminate (q : Equation) : Nat → Poly → Poly
  | 0, P => P
  | fuel + 1, P => match P.filter (·.1.any (Nat.beq q.x)) with
    | [] => P
    | part => q.eliminate fuel ((Poly.mul (part.map fun t => (t.1.erase q.x, -t.2)) q.zero).add (q.lead.mul P))
def reduce (equations : List Equation) (P : Poly) : Poly := equations.foldl (fun P q => q.eliminate 10000 P) P
theorem reduce_zero {val : Nat → K} {equations : List Equation} (h : ∀ q ∈ equations, q.Holds val) (P : Poly) :
    (reduce equations P).eval val = 0 ↔ P.eval val = 0 := by
  have one (q : Equation) (h : q.Holds val) (fuel P) : (q.eliminate fuel P).eval val = 0 ↔ P.eval val = 0 := by
    fun_induction Equation.eliminate q fuel P <;> try rfl
    rename_i ih
    rw [ih, eval_add, eval_mul, eval_mul, h.2, Semiring.mul_zero, AddCommMonoid.zero_add]
    exact ⟨fun zero => (Field.of_mul_eq_zero zero).resolve_left h.1, fun zero => by rw [zero, Semiring.mul_zero]⟩
  induction equations generalizing P with
  | nil => rfl
  | cons q rest ih => exact (ih (fun _ hq => h _ (.tail _ hq)) _).trans (one q (h q (.head _)) _ _)
def Poly.isUnit : Poly → Bool
  | [([], c)] => c != 0
  | _ => false
theorem unit_ne_zero {val : Nat → K} {P : Poly} (h : P.isUnit) : P.eval val ≠ 0 := by
  unfold Poly.isUnit at h; split at h
  · rename_i c
    have := OrderedRing.pos_intCast_of_pos (R := K) c
    have := OrderedRing.neg_intCast_of_neg (R := K) c
    simp only [Poly.eval, product]; grind only
  · cases h
