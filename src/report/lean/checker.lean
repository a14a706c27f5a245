/-- A cell with `least` elements, and `extra` times an unknown number more. -/
structure Part where
  cell : Nat
  least : Int
  extra : Nat
/-- The sum of `g` over the elements. The last `depth` bits of a cell stand for elements that range. -/
def total (x : Nat → Nat) (depth : Nat) (g : Nat → K) : List Part → K
  | [] => 0
  | a :: parts => (a.least + (a.extra : K) * x (a.cell >>> depth)) * g a.cell + total x depth g parts
def Part.put (a : Part) : List Part → List Part
  | [] => [a]
  | b :: parts =>
    bif Nat.beq a.cell b.cell then ⟨b.cell, a.least + b.least, a.extra + b.extra⟩ :: parts
    else bif Nat.ble a.cell b.cell then a :: b :: parts else b :: a.put parts
def tidy (parts : List Part) : List Part := (parts.foldr Part.put []).filter fun a => a.extra != 0 || a.least != 0
theorem total_tidy (x depth) (g : Nat → K) (parts) : total x depth g (tidy parts) = total x depth g parts := by
  have put (a : Part) (l) : total x depth g (a.put l) = total x depth g (a :: l) := by
    induction l <;> simp only [Part.put, Bool.cond_eq_ite, Nat.beq_eq, apply_ite (total x depth g), total,
      Ring.intCast_add, Semiring.natCast_add] at * <;> grind only
  have drop (l : List Part) : total x depth g (l.filter fun a => a.extra != 0 || a.least != 0) = total x depth g l := by
    induction l with
    | nil => rfl
    | cons a l ih =>
      rw [List.filter_cons]; split <;> simp only [total, ih]
      have ⟨h₁, h₂⟩ : a.extra = 0 ∧ a.least = 0 := by simp_all
      rw [h₁, h₂, Ring.intCast_zero, Semiring.natCast_zero]; grind only
  rw [tidy, drop]; clear drop; induction parts <;> simp only [List.foldr, total, *]
theorem total_filter (x depth) (g : Nat → K) (test : Nat → Bool) (parts : List Part) :
    total x depth g (parts.filter (test ·.cell)) = total x depth (fun c => if test c then g c else 0) parts := by
  induction parts <;> simp only [List.filter_cons, List.filter_nil, apply_ite (total x depth g), total, *]; grind only
def everything : Set α := ⟨fun _ => True⟩
theorem sum_everything [Finite α] (X : Set α) (f g : α → K) (inside : ∀ e ∈ X, g e = f e) (outside : ∀ e, e ∉ X → g e = 0) :
    sumOver X f = sumOver everything g := by
  classical
  simp only [sumOver, members]
  induction Classical.choose (Finite.listed (α := α)) with
  | nil => rfl
  | cons a l ih => by_cases h : a ∈ X <;> simp_all [everything, AddCommMonoid.zero_add]
/-- The parts give the size of every cell. -/
def Sized (K) [Field K] [Finite α] (x : Nat → Nat) (depth : Nat) (sets : List (Set α)) (parts : List Part) : Prop :=
  ∀ g : Nat → K, ∑ e ∈ everything, g (cellOf e sets) = total x depth g parts
def SetTerm.parts (X : SetTerm) (parts : List Part) : List Part := parts.filter (X.covers ·.cell)
theorem Sized.sum [Finite α] {sets : List (Set α)} (h : Sized K x depth sets parts) (X : SetTerm) (g : Nat → K) :
    ∑ e ∈ X.set sets, g (cellOf e sets) = total x depth g (X.parts parts) := by
  rw [SetTerm.parts, total_filter x depth g (X.covers ·), ← h]
  apply sum_everything <;> simp +contextual [mem_set]
/-- Sets one element of this cell apart. -/
def mark (cell : Nat) (parts : List Part) : List Part :=
  tidy (⟨2 * cell + 1, 1, 0⟩ :: ⟨2 * cell, -1, 0⟩ :: parts.map fun a => { a with cell := 2 * a.cell })
theorem Sized.marked [Finite α] {sets : List (Set α)} (h : Sized K x depth sets parts) (e : α) :
    Sized K x (depth + 1) ({e} :: sets) (mark (cellOf e sets) parts) := fun g => by
  have double (l : List Part) : total x (depth + 1) g (l.map fun a => { a with cell := 2 * a.cell })
      = total x depth (fun c => g (2 * c)) l := by
    induction l <;> simp [total, Nat.shiftRight_succ_inside, *]
  have mem : e ∈ everything := trivial
  simp only [mark, total_tidy, total, double, ← h _, sum_remove mem, Ring.intCast_neg, Ring.intCast_one, Semiring.natCast_zero]
  rw [sum_congr (g := fun a => g (2 * cellOf a sets)) fun a ha => by simp [cellOf, show ¬a = e from ha.2]]
  simp only [cellOf, mem_single, ite_true]; grind only
def isOccupied (cell : Nat) (parts : List Part) : Bool :=
  0 < (parts.map fun a => bif Nat.beq a.cell cell then a.least else 0).sum
theorem total_extra (x depth) {g : Nat → K} (h : ∀ c, 0 ≤ g c) (parts : List Part) :
    0 ≤ total x depth g (parts.map ({ · with least := 0 })) := by
  induction parts with
  | nil => exact Std.le_refl _
  | cons a l ih =>
    have := OrderedRing.mul_nonneg (OrderedRing.mul_nonneg (OrderedRing.natCast_nonneg (R := K) (a := a.extra))
      (OrderedRing.natCast_nonneg (a := x (a.cell >>> depth)))) (h a.cell)
    simp only [List.map, total, Ring.intCast_zero, AddCommMonoid.zero_add]; grind only
theorem Sized.occupied [Finite α] {sets : List (Set α)} (h : Sized K x depth sets parts) (some : isOccupied cell parts) :
    ∃ e, cellOf e sets = cell := by
  let g (c) : K := if c = cell then 1 else 0
  have split (l : List Part) : total x depth g l = total x depth g (l.map ({ · with least := 0 }))
      + ((l.map fun a => bif Nat.beq a.cell cell then a.least else 0).sum : Int) := by
    induction l <;> simp only [total, List.map, List.sum_cons, List.sum_nil, Ring.intCast_add, Ring.intCast_zero,
      Bool.cond_eq_ite, Nat.beq_eq, apply_ite (Int.cast (R := K)), g] at * <;> grind only
  have := total_extra x depth (g := g) (by grind) parts
  have := OrderedRing.pos_intCast_of_pos (R := K) _ (of_decide_eq_true some)
  have ⟨e, _, he⟩ := meets_cell.1 (show 0 < ∑ e ∈ everything, g (cellOf e sets) by rw [h, split]; grind only)
  exact ⟨e, he⟩

def pair (a b : Nat) : Nat := Nat.shiftLeft (2 * b + 1) a
theorem pair_inj : pair a b = pair c d ↔ a = c ∧ b = d := by
  show (2 * b + 1) <<< a = (2 * d + 1) <<< c ↔ _
  induction a generalizing c with
  | zero => cases c <;> simp only [Nat.shiftLeft_succ, Nat.shiftLeft_zero, true_and] <;> omega
  | succ a ih => cases c with
    | zero => simp only [Nat.shiftLeft_succ, Nat.shiftLeft_zero]; omega
    | succ c => have := @ih c; simp only [Nat.shiftLeft_succ]; omega
def code : List Part → Nat
  | [] => 0
  | a :: parts => pair a.cell (pair a.least.toNat (pair (-a.least).toNat (pair a.extra (code parts)))) + 1
theorem code_inj : ∀ {l m}, code l = code m → l = m
  | [], [], _ => rfl
  | ⟨_, _, _⟩ :: l, ⟨_, _, _⟩ :: m, h => by
    simp only [code, Nat.add_right_cancel_iff, pair_inj] at h
    simp only [code_inj h.2.2.2.2, List.cons.injEq, Part.mk.injEq, and_true]; omega
/-- What the variables stand for: the unknown sizes, the parameters, their inverses, and the values of the functions. -/
structure Reads [Finite α] (val : Nat → K) (v : Nat → Set α → K) (p : Nat → K) (base : List (Set α)) (x : Nat → Nat) where
  extra : ∀ c, val (4 * c) = x c
  param : ∀ i, val (4 * i + 1) = p i
  inverse : ∀ i, val (4 * i + 2) = (p i)⁻¹
  value : ∀ f X parts, (∀ g : Nat → K, ∑ e ∈ X, g (cellOf e base) = total x 0 g parts) →
    val (4 * pair f (code parts) + 3) = v f X
theorem exists_reading [Finite α] {v : Nat → Set α → K} {base : List (Set α)} (p x)
    (h : ∀ f X Y, Alike K base X Y → v f X = v f Y) : ∃ val, Reads val v p base x := by
  have value (n) : ∃ y, ∀ f X parts, (∀ g : Nat → K, ∑ e ∈ X, g (cellOf e base) = total x 0 g parts) →
      pair f (code parts) = n → y = v f X := Classical.byContradiction fun none => none ⟨0, fun f X l hX hn =>
    (none ⟨v f X, fun f' Y m hY hm => by
      obtain ⟨rfl, same⟩ := pair_inj.1 (hn.trans hm.symm)
      exact h _ _ _ fun g => by rw [hX, hY, code_inj same]⟩).elim⟩
  refine ⟨fun n => [(x (n / 4) : K), p (n / 4), (p (n / 4))⁻¹, (value (n / 4)).choose].getD (n % 4) 0,
    by simp, by simp [Nat.mul_add_div], by simp [Nat.mul_add_div], fun f X parts hX => ?_⟩
  rw [Nat.mul_add_mod]; exact (value _).choose_spec f X parts hX (by omega)

def sumParts (depth : Nat) (G : Nat → Poly) (parts : List Part) : Poly :=
  parts.foldr (fun a => (((Poly.term [4 * (a.cell >>> depth)] a.extra).add (.term [] a.least)).mul (G a.cell)).add) []
def valueAt (f : Nat) (parts : List Part) : Poly := .term [4 * pair f (code parts) + 3] 1
/-- The function whose value at the last element this is. Such terms are common, and need no parts. -/
def Term.single : Term → Option Nat
  | value f (.name 0) => some f
  | _ => none
def Term.poly (depth : Nat) (parts : List Part) : Term → Poly
  | num n => .term [] n
  | param i => .term [4 * i + 1] 1
  | value f X => valueAt f (tidy ((X.parts parts).map fun a => { a with cell := a.cell >>> depth }))
  | sum X a => sumParts depth (parts := X.parts parts) fun cell =>
    a.single.elim (a.poly (depth + 1) (mark cell parts)) (valueAt · [⟨cell >>> depth, 1, 0⟩])
  | neg a => (a.poly depth parts).neg
  | add a b => (a.poly depth parts).add (b.poly depth parts)
  | sub a b => (b.poly depth parts).neg.add (a.poly depth parts)
  | mul a b => (a.poly depth parts).mul (b.poly depth parts)
  | div a i => (a.poly depth parts).mul (.term [4 * i + 2] 1)
  | pow a n => (a.poly depth parts).pow n
section
variable [Finite α] {val : Nat → K} {v : Nat → Set α → K} {p : Nat → K} {base sets : List (Set α)} {x : Nat → Nat}
attribute [local simp] product Ring.intCast_one Ring.intCast_natCast Semiring.mul_one Semiring.one_mul
theorem eval_sumParts (reads : Reads val v p base x) (depth G parts) :
    (sumParts depth G parts).eval val = total x depth (fun c => (G c).eval val) parts := by
  unfold sumParts; induction parts <;> simp [total, Poly.eval, reads.extra, *]; grind only
theorem eval_poly (reads : Reads val v p base x) (a : Term) (sized : Sized K x depth sets parts)
    (rest : sets.drop depth = base) : (a.poly depth parts).eval val = a.eval v p sets := by
  have cells (sets : List (Set α)) (e n) : cellOf e (sets.drop n) = cellOf e sets >>> n := by
    induction n with
    | zero => rfl
    | succ n ih => rw [← List.tail_drop, cellOf_tail, ih]; rfl
  induction a generalizing depth sets parts with simp [Term.poly, Term.eval, valueAt]
  | num n => exact (Semiring.ofNat_eq_natCast n).symm
  | param i => exact reads.param i
  | value f X =>
    refine reads.value _ _ _ fun g => ?_
    simp only [← rest, cells, total_tidy, sized.sum X fun c => g (c >>> depth)]
    induction X.parts parts <;> simp only [List.map, total, Nat.shiftRight_zero, *]
  | sum X a ih =>
    rw [eval_sumParts reads, ← sized.sum]
    refine sum_congr fun e _ => ?_
    unfold Term.single; split
    · simp only [Option.elim, eval_term, product, Ring.intCast_one, Semiring.mul_one, Semiring.one_mul]
      refine reads.value _ {e} _ fun g => ?_
      simp only [sum_single, total, ← rest, cells, Ring.intCast_one, Semiring.natCast_zero]; grind only
    · exact ih (sized.marked e) rest
  | neg a ih | pow a n ih => rw [ih sized rest]
  | div a i ih => rw [ih sized rest, reads.inverse, Field.div_eq_mul_inv]
  | add a b iha ihb | mul a b iha ihb | sub a b iha ihb => rw [iha sized rest, ihb sized rest] <;> grind only

/-- How a fact about each element is used: summed over a set, or for one element of a cell. -/
inductive Use
  | over (X : SetTerm) | one (cell : Nat)
/-- A polynomial that is at least 0, with whether it is above 0. -/
def Signed (val : Nat → K) (row : Poly × Bool) : Prop := 0 ≤ row.1.eval val ∧ (row.2 → 0 < row.1.eval val)
theorem signed_zero : Signed val ([], false) := ⟨Std.le_refl _, nofun⟩
def Fact.row (reversed : Bool) (uses : List Use) (depth : Nat) (parts : List Part) : Fact → Poly × Bool
  | ge a b => ((a.sub b).poly depth parts, false)
  | gt a b => ((a.sub b).poly depth parts, true)
  | eq a b => ((bif reversed then b.sub a else a.sub b).poly depth parts, false)
  | all X fact => match uses with
    | [] => ([], false)
    | .over Y :: uses =>
      (sumParts depth (fun cell => (fact.row reversed uses (depth + 1) (mark cell parts)).1) ((Y.inter X).parts parts), false)
    | .one cell :: uses =>
      bif X.covers cell && isOccupied cell parts then fact.row reversed uses (depth + 1) (mark cell parts) else ([], false)
theorem signed_row (reads : Reads val v p base x) {fact : Fact} (h : fact.Holds v p sets)
    (sized : Sized K x depth sets parts) (rest : sets.drop depth = base) (reversed uses) :
    Signed val (fact.row reversed uses depth parts) := by
  induction fact generalizing depth sets parts uses with
  | ge a b | gt a b | eq a b =>
    cases reversed <;> simp only [Signed, Fact.row, eval_poly reads _ sized rest, cond, Term.eval, Fact.Holds] at h ⊢ <;>
      grind only
  | all X fact ih => match uses with
    | [] => exact signed_zero
    | .over Y :: uses =>
      refine ⟨?_, nofun⟩
      simp only [Fact.row]; rw [eval_sumParts reads, ← sized.sum]
      exact sum_nonneg fun e he => (ih (h e he.2) (sized.marked e) rest uses).1
    | .one cell :: uses =>
      simp only [Fact.row, Bool.cond_eq_ite, Bool.and_eq_true]; split
      · rename_i ok
        obtain ⟨e, rfl⟩ := sized.occupied ok.2
        exact ih (h e ((mem_set ..).2 ok.1)) (sized.marked e) rest uses
      · exact signed_zero
end

inductive Premise
  | fact (place : Nat) (reversed : Bool) (uses : List Use)
  | law (place : Nat) (X Y : SetTerm) (uses : List Use)
  | size (X : SetTerm)
/-- The tree of cases. A leaf has weighted products of inequalities that add up to 0 > 0. -/
inductive Cases
  | contradiction (steps : List (Nat × List Premise))
  | size (cell : Nat) (least more : Cases)
  | element (name : Nat) (inCell : Nat → Cases)
  | sign (divisor : Nat) (positive negative zero : Cases)
def Cases.among (cases : List (Nat × Cases)) (cell : Nat) : Cases := (cases.lookup cell).getD (.contradiction [])
abbrev Law := SetTerm → SetTerm → Fact
structure Known where
  facts : List Fact
  laws : List Law
  /-- Each parameter that stands for a divisor, with that divisor. -/
  divisors : List (Nat × Term)
  /-- The sets that are singletons. -/
  elements : List Nat
  nonZero : List Nat := []
structure Known.Holds [Finite α] (known : Known) (u : Nat → Set α → K) (p : Nat → K) (sets : List (Set α)) : Prop where
  facts : Each (·.Holds u p sets) known.facts
  laws : Each (fun law => ∀ X Y sets, (law X Y).Holds u p sets) known.laws
  divisors : Each (fun d => p d.1 = d.2.eval u p sets) known.divisors
  elements : Each (fun i => ∃ e, (SetTerm.name i).set sets = {e}) known.elements
  nonZero : Each (p · ≠ 0) known.nonZero
def linearRow (parts : List Part) (reversed : Bool) (uses : List Use) : Option Fact → Poly × Bool
  | some fact => bif Nat.ble fact.degree 1 then fact.row reversed uses 0 parts else ([], false)
  | none => ([], false)
def Premise.row (known : Known) (parts : List Part) : Premise → Poly × Bool
  | fact place reversed uses => linearRow parts reversed uses known.facts[place]?
  | law place X Y uses => linearRow parts false uses <|
    known.laws[place]?.map fun law => uses.foldr (fun _ => .all (.compl .empty)) (law X Y)
  | size X => (sumParts 0 (fun _ => .term [] 1) ((X.parts parts).map ({ · with least := 0 })), false)
def addSteps (row : Premise → Poly × Bool) (steps : List (Nat × List Premise)) : Poly × Bool :=
  steps.foldr (init := ([], false)) fun step sum =>
    let all := step.2.foldr (fun one all => (all.1.mul (row one).1, (row one).2 && all.2)) (Poly.term [] step.1, step.1 != 0)
    (all.1.add sum.1, all.2 || sum.2)
theorem signed_steps {val : Nat → K} (h : ∀ one, Signed val (row one)) (steps) : Signed val (addSteps row steps) := by
  have add {a b} (ha : Signed val a) (hb : Signed val b) : Signed val (a.1.add b.1, a.2 || b.2) := by
    simp only [Signed, eval_add] at *; grind only
  induction steps with
  | nil => exact signed_zero
  | cons step _ ih =>
    refine add ?_ ih
    induction step.2 with
    | nil =>
      simp only [Signed, List.foldr, eval_term, product, Semiring.mul_one, Ring.intCast_natCast]
      exact ⟨OrderedRing.natCast_nonneg, fun _ => OrderedRing.pos_natCast_of_pos _ (by grind only)⟩
    | cons one _ ih =>
      simp only [Signed, List.foldr, eval_mul, Bool.and_eq_true]
      exact ⟨OrderedRing.mul_nonneg ih.1 (h one).1, fun both => OrderedRing.mul_pos (ih.2 both.2) ((h one).2 both.1)⟩
def withDivisor (known : Known) (parts : List Part) (earlier : List Equation) (d : Nat × Term) : List Equation :=
  let own := (Term.param d.1).poly 0 parts
  let all := ⟨4 * d.1 + 1, .term [] 1, ((Term.param d.1).sub d.2).poly 0 parts⟩ :: earlier
  bif Nat.ble d.2.degree 1 then
    bif known.nonZero.contains d.1 || (reduce all own).isUnit
    then ⟨4 * d.1 + 2, own, (((Term.param d.1).div d.1).sub (.num 1)).poly 0 parts⟩ :: all else all
  else earlier
def withEquation (parts : List Part) (earlier : List Equation) : Fact → List Equation
  | .eq a b => match reduce earlier ((a.sub b).poly 0 parts) with
    | ([y], c) :: P =>
      bif Nat.ble (a.sub b).degree 1 && P.all (·.1.length ≤ 1) && (Poly.term [] c).isUnit
      then earlier ++ [⟨y, .term [] c, ([y], c) :: P⟩] else earlier
    | _ => earlier
  | _ => earlier
def isAbsurd (parts : List Part) (equations : List Equation) : Fact → Bool
  | .eq a b => Nat.ble (a.sub b).degree 1 && (reduce equations ((a.sub b).poly 0 parts)).isUnit
  | _ => false
def contradicts (known : Known) (parts : List Part) (steps : List (Nat × List Premise)) : Bool :=
  let equations := known.facts.foldl (withEquation parts) (known.divisors.foldl (withDivisor known parts) [])
  let sum := addSteps (·.row known parts) steps
  sum.2 && (reduce equations sum.1).isEmpty || known.facts.any (isAbsurd parts equations)
theorem not_contradicts [Finite α] {u : Nat → Set α → K} {sets : List (Set α)} {known : Known}
    (h : known.Holds u p sets) (sized : Sized K x 0 sets parts) (ok : contradicts known parts steps) : False := by
  have ⟨v, alike, keeps⟩ := symmetrise u p sets
  have ⟨val, reads⟩ := exists_reading p x alike
  have poly (a : Term) := eval_poly reads a sized rfl
  have linear (reversed uses) (fact : Option Fact) (holds : ∀ one, fact = some one → one.Holds u p sets) :
      Signed val (linearRow parts reversed uses fact) := by
    cases fact <;> simp only [linearRow, Bool.cond_eq_ite, Nat.ble_eq, signed_zero]
    split
    · exact signed_row reads (keeps _ ‹_› (holds _ rfl)) sized rfl ..
    · exact signed_zero
  have rows (one : Premise) : Signed val (one.row known parts) := by
    cases one with
    | fact => exact linear _ _ _ fun _ same => each_iff.1 h.facts _ (List.mem_of_getElem? same)
    | law place X Y uses =>
      refine linear _ _ _ fun _ same => ?_
      obtain ⟨law, found, rfl⟩ := Option.map_eq_some_iff.1 same
      exact List.foldrRecOn (motive := fun fact : Fact => ∀ sets, fact.Holds u p sets) uses (fun _ => .all (.compl .empty))
        (each_iff.1 h.laws _ (List.mem_of_getElem? found) X Y) (fun _ ih _ _ _ _ _ => ih _) sets
    | size X =>
      refine ⟨?_, nofun⟩
      simp only [Premise.row, eval_sumParts reads, eval_term, product, Ring.intCast_one, Semiring.mul_one]
      exact total_extra _ _ (fun _ => OrderedRing.zero_le_one) _
  have zero {a b : Term} (mem : .eq a b ∈ known.facts) (linear : (a.sub b).degree ≤ 1) : ((a.sub b).poly 0 parts).eval val = 0 :=
    (poly (a.sub b)).trans (AddCommGroup.sub_eq_zero_iff.2 (keeps (.eq a b) linear (each_iff.1 h.facts _ mem)))
  let All (l : List Equation) := ∀ q ∈ l, q.Holds val
  suffices all : All (known.facts.foldl (withEquation parts) (known.divisors.foldl (withDivisor known parts) [])) by
    simp only [contradicts, Bool.or_eq_true, Bool.and_eq_true, List.isEmpty_iff, List.any_eq_true] at ok
    obtain ⟨strict, sum⟩ | ⟨fact, mem, absurd⟩ := ok
    · exact Std.ne_of_lt ((signed_steps rows steps).2 strict) ((reduce_zero all _).1 (congrArg (Poly.eval val) sum)).symm
    · cases fact <;> simp only [isAbsurd, Bool.and_eq_true, Nat.ble_eq, Bool.false_eq_true] at absurd
      exact unit_ne_zero absurd.2 ((reduce_zero all _).2 (zero mem absurd.1))
  clear ok rows linear
  refine List.foldlRecOn (motive := All) _ _ (List.foldlRecOn (motive := All) _ _ nofun ?_) ?_
  · intro earlier ih d hd
    simp only [withDivisor, Bool.cond_eq_ite, Nat.ble_eq]; split
    · have same := keeps (.eq (.param d.1) d.2) (Nat.max_le.2 ⟨Nat.zero_le _, ‹_›⟩) (each_iff.1 h.divisors d hd)
      have all : All (⟨4 * d.1 + 1, .term [] 1, ((Term.param d.1).sub d.2).poly 0 parts⟩ :: earlier) :=
        List.forall_mem_cons.2 ⟨⟨unit_ne_zero rfl, (poly _).trans (AddCommGroup.sub_eq_zero_iff.2 same)⟩, ih⟩
      split
      · have ne : p d.1 ≠ 0 := (Bool.or_eq_true_iff.1 ‹_›).elim (fun own => each_iff.1 h.nonZero _ (by simpa using own))
          fun unit zero => unit_ne_zero unit ((reduce_zero all _).2 ((poly (.param d.1)).trans zero))
        refine List.forall_mem_cons.2 ⟨?_, all⟩
        simp only [Equation.Holds, poly, Term.eval]; grind only
      · exact all
    · exact ih
  · intro earlier ih fact mem
    cases fact <;> try exact ih
    rename_i a b
    rw [withEquation]; split <;> try exact ih
    rename_i y c P same
    simp only [Bool.cond_eq_ite, Bool.and_eq_true, Nat.ble_eq]; split
    · rename_i ok
      refine List.forall_mem_append.2 ⟨ih, List.forall_mem_singleton.2 ⟨unit_ne_zero ok.2, ?_⟩⟩
      exact same ▸ (reduce_zero ih _).2 (zero mem ok.1.1)
    · exact ih

def Known.given (known : Known) (fact : Fact) (nonZero : List Nat) : Known :=
  { known with facts := known.facts ++ [fact], nonZero := nonZero ++ known.nonZero }
def Cases.check (known : Known) (parts : List Part) : Cases → Bool
  | contradiction steps => contradicts known parts steps
  | size cell least more =>
    least.check known (tidy (parts.map fun a => bif Nat.beq a.cell cell then { a with extra := 0 } else a)) &&
    more.check known (parts.map fun a => bif Nat.beq a.cell cell then { a with least := a.least + a.extra } else a)
  | element name inCell =>
    let own := ((SetTerm.name name).parts parts).map (·.cell)
    known.elements.contains name && own.all fun cell =>
      own.any (fun other => other != cell && isOccupied other parts) ||
      (inCell cell).check known (tidy (⟨cell, 1, 0⟩ :: (SetTerm.name name).compl.parts parts))
  | sign i positive negative zero =>
    positive.check (known.given (.gt (.param i) (.num 0)) [i]) parts &&
    negative.check (known.given (.gt (.num 0) (.param i)) [i]) parts &&
    zero.check (known.given (.eq (.param i) (.num 0)) []) parts
theorem not_check [Finite α] {u : Nat → Set α → K} {sets : List (Set α)} {known : Known} {cases : Cases}
    (h : known.Holds u p sets) (sized : Sized K x 0 sets parts) (ok : cases.check known parts) : False := by
  induction cases generalizing known x parts with simp only [Cases.check, Bool.and_eq_true] at ok
  | contradiction => exact not_contradicts h sized ok
  | size cell least more ih₁ ih₂ =>
    cases hx : x cell with
    | zero =>
      refine ih₁ h (x := x) (fun g => ?_) ok.1
      rw [sized, total_tidy]; clear sized ok ih₁ ih₂
      induction parts with
      | nil => rfl
      | cons a l ih => by_cases same : a.cell = cell <;>
        simp [total, Bool.cond_eq_ite, ih, same, hx, Semiring.natCast_zero, Semiring.mul_zero]
    | succ n =>
      refine ih₂ h (x := fun c => if c = cell then n else x c) (fun g => ?_) ok.2
      rw [sized]; clear sized ok ih₁ ih₂
      induction parts with
      | nil => rfl
      | cons a l ih =>
        by_cases same : a.cell = cell <;>
          simp [total, Bool.cond_eq_ite, ih, same, hx, Semiring.natCast_succ, Ring.intCast_add, Ring.intCast_natCast]
        grind only
  | element name inCell ih =>
    have ⟨e, single⟩ := each_iff.1 h.elements name (by simpa using ok.1)
    have own (g : Nat → K) := sized.sum (.name name) g
    simp only [single, sum_single] at own
    have home : cellOf e sets ∈ ((SetTerm.name name).parts parts).map (·.cell) := Classical.byContradiction fun none => by
      have zero (l : List Part) : cellOf e sets ∉ l.map (·.cell) →
          total x 0 (fun c => if c = cellOf e sets then (1 : K) else 0) l = 0 := by
        induction l <;> simp only [total, List.map, List.mem_cons] <;> grind only
      have := (own _).trans (zero _ none); grind only
    obtain other | ok := Bool.or_eq_true_iff.1 (List.all_eq_true.1 ok.2 _ home)
    · simp only [List.any_eq_true, List.mem_map, SetTerm.parts, List.mem_filter, Bool.and_eq_true, bne_iff_ne] at other
      obtain ⟨_, ⟨a, ⟨_, inside⟩, rfl⟩, differs, occupied⟩ := other
      have ⟨b, hb⟩ := sized.occupied occupied
      rw [← hb, ← mem_set, single, mem_single] at inside
      exact differs (inside ▸ hb.symm)
    · refine ih _ h (x := x) (fun g => ?_) ok
      rw [total_tidy, total, ← sized.sum, SetTerm.set, single, sum_remove (show e ∈ everything from trivial),
        set_ext (X := everything \ {e}) (Y := complement {e}) (by simp [everything])]
      simp only [Ring.intCast_one, Semiring.natCast_zero]; grind only
  | sign i positive negative zero ih₁ ih₂ ih₃ =>
    have given {fact : Fact} {l} (holds : fact.Holds u p sets) (ne : ∀ i ∈ l, p i ≠ 0) : (known.given fact l).Holds u p sets :=
      ⟨each_iff.2 (List.forall_mem_append.2 ⟨each_iff.1 h.facts, List.forall_mem_singleton.2 holds⟩), h.laws, h.divisors,
        h.elements, each_iff.2 (List.forall_mem_append.2 ⟨ne, each_iff.1 h.nonZero⟩)⟩
    obtain sign | sign | sign := LinearOrder.trichotomy 0 (p i)
    · exact ih₁ (given (fact := .gt (.param i) (.num 0)) sign (by simpa using (Std.ne_of_lt sign).symm)) sized ok.1.1
    · exact ih₃ (given (fact := .eq (.param i) (.num 0)) sign.symm (by simp)) sized ok.2
    · exact ih₂ (given (fact := .gt (.num 0) (.param i)) sign (by simpa using Std.ne_of_lt sign)) sized ok.1.2
/-- The cells of the Venn diagram of so many sets that these inclusions do not leave empty. -/
def openCells (count : Nat) (inclusions : List (SetTerm × SetTerm)) : List Nat :=
  (List.range (2 ^ count)).filter fun cell => inclusions.all fun pair => !pair.1.covers cell || pair.2.covers cell
/-- What is known cannot all hold, if the certificate passes. -/
theorem impossible [Finite α] (functions : List (Set α → K)) (parameters : List K) (sets : List (Set α))
    (count : Nat) (inclusions : List (SetTerm × SetTerm)) (known : Known) (cases : Cases) (counted : sets.length = count)
    (included : Each (fun pair => pair.1.set sets ⊆ pair.2.set sets) inclusions)
    (h : known.Holds (functions.getD · fun _ => 0) (parameters.getD · 0) sets)
    (ok : cases.check known ((openCells count inclusions).map (⟨·, 0, 1⟩))) : False := by
  have inside (e : α) : cellOf e sets ∈ openCells count inclusions := by
    refine List.mem_filter.2 ⟨List.mem_range.2 (counted ▸ ?_), List.all_eq_true.2 fun pair mem => ?_⟩
    · clear h included counted; induction sets <;> simp only [cellOf, List.length] <;> grind only
    · have := each_iff.1 included pair mem e; rw [mem_set, mem_set] at this; grind only
  have nodup : (openCells count inclusions).Nodup := List.nodup_range.filter _
  refine not_check h (x := fun c => ((members everything).map (cellOf · sets)).count c) (fun g => ?_) ok
  generalize openCells count inclusions = cells at inside nodup
  have more (a : Nat) (l : List Nat) : total (fun c => (a :: l).count c) 0 g (cells.map (⟨·, 0, 1⟩))
      = (if a ∈ cells then g a else 0) + total (fun c => l.count c) 0 g (cells.map (⟨·, 0, 1⟩)) := by
    clear inside
    induction cells with
    | nil => exact (Semiring.add_zero _).symm
    | cons c cells ih =>
      have ⟨new, nodup⟩ := List.nodup_cons.1 nodup
      simp only [List.map, total, ih nodup]
      by_cases same : a = c <;> simp [same, new, Semiring.natCast_succ, Semiring.natCast_one] <;> grind only
  unfold sumOver
  induction members (everything (α := α)) with
  | nil =>
    clear inside nodup more
    induction cells <;> simp_all [total, Semiring.natCast_zero, Ring.intCast_zero]; grind only
  | cons a l ih => simp only [List.map, List.sum_cons, more, inside, ite_true, ih]

def nonNegativeLaw (f : Nat) : Law := fun X _ => .ge (.value f X) (.num 0)

def monotoneLaw (f : Nat) : Law := fun X Y => .ge (.value f (X.union Y)) (.value f X)

def submodularLaw (f : Nat) : Law := fun X Y =>
  .ge (.add (.value f X) (.value f Y)) (.add (.value f (X.union Y)) (.value f (X.inter Y)))

def gainsLaw (f : Nat) : Law := fun X Y =>
  .ge (.sum X (.sub (.value f (.union (.name 0) Y.outer)) (.value f Y.outer))) (.sub (.value f (X.union Y)) (.value f Y))

def lossesLaw (f : Nat) : Law := fun X Y =>
  .ge (.sub (.value f Y) (.value f (Y.diff X))) (.sum X (.sub (.value f Y.outer) (.value f (Y.outer.diff (.name 0)))))

def symmetricLaw (f : Nat) : Law := fun X _ => .eq (.value f X) (.value f X.compl)

def subadditiveLaw (f : Nat) : Law := fun X Y => .ge (.add (.value f X) (.value f Y)) (.value f (X.union Y))

def singletonsLaw (f : Nat) : Law := fun X _ => .ge (.sum X (.value f (.name 0))) (.value f X)
