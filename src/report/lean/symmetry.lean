/-- A set, in terms of a list of sets. An element that ranges goes to the front of that list, as a singleton. -/
inductive SetTerm
  | name (i : Nat) | empty | outer (X : SetTerm) | compl (X : SetTerm)
  | union (X Y : SetTerm) | inter (X Y : SetTerm) | diff (X Y : SetTerm)
def SetTerm.set (sets : List (Set α)) : SetTerm → Set α
  | name i => sets.getD i ∅
  | empty => ∅
  | outer X => X.set sets.tail
  | compl X => complement (X.set sets)
  | union X Y => X.set sets ∪ Y.set sets
  | inter X Y => X.set sets ∩ Y.set sets
  | diff X Y => X.set sets \ Y.set sets
/-- A number. Functions and parameters go by their places, and each divisor is made a parameter. -/
inductive Term
  | num (n : Nat) | param (i : Nat) | value (f : Nat) (X : SetTerm) | sum (X : SetTerm) (a : Term)
  | neg (a : Term) | add (a b : Term) | sub (a b : Term) | mul (a b : Term)
  | div (a : Term) (i : Nat) | pow (a : Term) (n : Nat)
def Term.eval [Finite α] (u : Nat → Set α → K) (p : Nat → K) (sets : List (Set α)) : Term → K
  | num n => OfNat.ofNat n
  | param i => p i
  | value f X => u f (X.set sets)
  | sum X a => ∑ e ∈ X.set sets, a.eval u p ({e} :: sets)
  | neg a => -a.eval u p sets
  | add a b => a.eval u p sets + b.eval u p sets
  | sub a b => a.eval u p sets - b.eval u p sets
  | mul a b => a.eval u p sets * b.eval u p sets
  | div a i => a.eval u p sets / p i
  | pow a n => a.eval u p sets ^ n
/-- In the values of the functions. -/
def Term.degree : Term → Nat
  | num _ | param _ => 0
  | value .. => 1
  | sum _ a | neg a | div a _ => a.degree
  | add a b | sub a b => max a.degree b.degree
  | mul a b => a.degree + b.degree
  | pow a _ => 2 * a.degree
inductive Fact
  | ge (a b : Term) | gt (a b : Term) | eq (a b : Term) | all (X : SetTerm) (fact : Fact)
def Fact.Holds [Finite α] (u : Nat → Set α → K) (p : Nat → K) (sets : List (Set α)) : Fact → Prop
  | ge a b => a.eval u p sets ≥ b.eval u p sets
  | gt a b => a.eval u p sets > b.eval u p sets
  | eq a b => a.eval u p sets = b.eval u p sets
  | all X fact => ∀ e ∈ X.set sets, fact.Holds u p ({e} :: sets)
def Fact.degree : Fact → Nat
  | ge a b | gt a b | eq a b => (a.sub b).degree
  | all _ fact => fact.degree

open Classical in
/-- An element's cell of the Venn diagram: bit i says whether it lies in set i. -/
def cellOf (e : α) : List (Set α) → Nat
  | [] => 0
  | X :: sets => 2 * cellOf e sets + if e ∈ X then 1 else 0
def SetTerm.covers (cell : Nat) : SetTerm → Bool
  | name i => Nat.beq (Nat.mod (Nat.shiftRight cell i) 2) 1
  | empty => false
  | outer X => X.covers (cell / 2)
  | compl X => !X.covers cell
  | union X Y => X.covers cell || Y.covers cell
  | inter X Y => X.covers cell && Y.covers cell
  | diff X Y => X.covers cell && !Y.covers cell
theorem cellOf_tail (e : α) (sets : List (Set α)) : cellOf e sets.tail = cellOf e sets / 2 := by
  cases sets <;> simp [cellOf]; split <;> omega
theorem mem_set {e : α} (X : SetTerm) (sets : List (Set α)) : e ∈ X.set sets ↔ X.covers (cellOf e sets) := by
  induction X generalizing sets with
  | name i =>
    show e ∈ sets.getD i ∅ ↔ Nat.beq (cellOf e sets >>> i % 2) 1
    induction i generalizing sets with
    | zero => cases sets <;> simp [cellOf]; split <;> simp [*]
    | succ i ih => rw [Nat.shiftRight_succ_inside, ← cellOf_tail, ← ih]; cases sets <;> rfl
  | _ => simp [SetTerm.set, SetTerm.covers, cellOf_tail, *]

/-- A permutation of the ground set, with its inverse. -/
structure Shuffle (α : Type) where
  to : α → α
  back : α → α
  to_back : ∀ e, to (back e) = e
  back_to : ∀ e, back (to e) = e
theorem Shuffle.ext {π σ : Shuffle α} (h : ∀ e, π.to e = σ.to e) : π = σ := by
  have : π.back = σ.back := funext fun e => by rw [← σ.back_to (π.back e), ← h, π.to_back]
  cases π; cases σ; congr; exact funext h
def Shuffle.comp (π σ : Shuffle α) : Shuffle α :=
  ⟨π.to ∘ σ.to, σ.back ∘ π.back, by simp [Shuffle.to_back], by simp [Shuffle.back_to]⟩
def Shuffle.inv (π : Shuffle α) : Shuffle α := ⟨π.back, π.to, π.back_to, π.to_back⟩
def Shuffle.move (π : Shuffle α) (X : Set α) : Set α := ⟨fun e => π.to e ∈ X⟩
theorem move_single (π : Shuffle α) (e : α) : π.move {e} = {π.back e} :=
  set_ext fun a => ⟨fun (h : _ = e) => h ▸ (π.back_to a).symm, fun (h : a = _) => h ▸ π.to_back e⟩
theorem move_set (π : Shuffle α) (X : SetTerm) (sets : List (Set α)) :
    X.set (sets.map π.move) = π.move (X.set sets) := by
  have same (e) : cellOf e (sets.map π.move) = cellOf (π.to e) sets := by
    induction sets <;> simp only [List.map, cellOf, *]; rfl
  exact set_ext fun e => by rw [mem_set, same, ← mem_set]; rfl
theorem sum_move [Finite α] (π : Shuffle α) (X : Set α) (f : α → K) :
    sumOver (π.move X) f = ∑ e ∈ X, f (π.back e) := by
  rw [sum_list (l := (members X).map π.back), List.map_map]; rfl
  · exact (nodup_members X).map _ fun a b h same => h (by rw [← π.to_back a, same, π.to_back])
  · simp only [List.mem_map, mem_members]
    exact fun e => ⟨fun h => ⟨_, h, π.back_to e⟩, fun ⟨a, h, same⟩ => show π.to e ∈ X by rwa [← same, π.to_back]⟩
local instance [Finite α] : Finite (Shuffle α) := by
  classical
  have ⟨all, _, complete⟩ := Finite.listed (α := α)
  have cover (l : List α) : ∀ P : Shuffle α → Prop, (∀ π σ, P π → P σ → ∀ e, e ∉ l → π.to e = σ.to e) →
      ∃ L : List (Shuffle α), ∀ π, P π → π ∈ L := by
    induction l with
    | nil =>
      intro P h
      by_cases some : ∃ σ, P σ
      · exact ⟨[some.choose], fun π hπ => List.mem_singleton.2 (Shuffle.ext fun e => h _ _ hπ some.choose_spec e nofun)⟩
      · exact ⟨[], fun π hπ => (some ⟨π, hπ⟩).elim⟩
    | cons a l ih =>
      intro P h
      have each (b) := ih (fun π => P π ∧ π.to a = b) fun π σ hπ hσ e he => by have := h π σ hπ.1 hσ.1 e; grind
      exact ⟨all.flatMap fun b => (each b).choose,
        fun π hπ => List.mem_flatMap.2 ⟨_, complete _, (each _).choose_spec π ⟨hπ, rfl⟩⟩⟩
  have once (L : List (Shuffle α)) : ∃ M : List (Shuffle α), M.Nodup ∧ ∀ π ∈ L, π ∈ M := by
    induction L with
    | nil => exact ⟨[], .nil, nofun⟩
    | cons π L ih => have ⟨M, _⟩ := ih; exact ⟨if π ∈ M then M else π :: M, by grind⟩
  have ⟨L, hL⟩ := cover all (fun _ => True) fun _ _ _ _ e h => (h (complete e)).elim
  have ⟨M, nodup, hM⟩ := once L
  exact ⟨M, nodup, fun π => hM π (hL π trivial)⟩
/-- The permutations within the cells. -/
def shuffles (sets : List (Set α)) : Set (Shuffle α) := ⟨fun π => ∀ e, cellOf (π.to e) sets = cellOf e sets⟩
/-- The two sets have equally many elements in each cell. -/
def Alike (K) [Field K] [Finite α] (sets : List (Set α)) (X Y : Set α) : Prop :=
  ∀ g : Nat → K, ∑ e ∈ X, g (cellOf e sets) = ∑ e ∈ Y, g (cellOf e sets)
theorem meets_cell [Finite α] {X : Set α} {sets : List (Set α)} {cell : Nat} :
    0 < ∑ e ∈ X, (if cellOf e sets = cell then 1 else 0 : K) ↔ ∃ e ∈ X, cellOf e sets = cell := by
  refine ⟨fun h => Classical.byContradiction fun none => ?_, fun ⟨e, he, h⟩ => sum_pos (by grind) he (by grind)⟩
  rw [sum_zero (by grind)] at h; grind
theorem shuffle_of_alike [Finite α] {sets : List (Set α)} (X Y : Set α) (h : Alike K sets X Y) :
    ∃ π ∈ shuffles sets, π.move Y = X := by
  classical
  have partner {X Y a} (h : Alike K sets X Y) (ha : a ∈ X) : ∃ b ∈ Y, cellOf b sets = cellOf a sets :=
    meets_cell.1 (h (fun cell => if cell = cellOf a sets then 1 else 0) ▸ meets_cell.2 ⟨a, ha, rfl⟩)
  induction X using set_induction generalizing Y with
  | empty =>
    exact ⟨⟨id, id, fun _ => rfl, fun _ => rfl⟩, fun _ => rfl,
      set_ext fun e => ⟨fun he => (partner (fun g => (h g).symm) he).choose_spec.1, nofun⟩⟩
  | insert a X new ih =>
    have ⟨b, hb, same⟩ := partner h (.inl rfl)
    obtain ⟨π, hπ, rfl⟩ := ih (Y \ {b}) fun g => by have := h g; rw [sum_insert new, sum_remove hb] at this; grind
    let swap (e) := if e = b then π.to a else if e = π.to a then b else e
    have twice (e) : swap (swap e) = e := by grind
    have new : ¬(π.to a ∈ Y ∧ π.to a ≠ b) := new
    refine ⟨.comp ⟨swap, swap, twice, twice⟩ π, fun e => ?_, set_ext fun e => ?_⟩
    · have := hπ a; have := hπ e; show cellOf (swap (π.to e)) sets = _; grind
    · have := π.back_to a; have := π.back_to e
      show swap (π.to e) ∈ Y ↔ e = a ∨ π.to e ∈ Y ∧ π.to e ≠ b; grind

theorem eval_plain [Finite α] (u v : Nat → Set α → K) (p : Nat → K) (π : Shuffle α) (a : Term) (h : a.degree = 0)
    (sets : List (Set α)) : a.eval u p (sets.map π.move) = a.eval v p sets := by
  induction a generalizing sets with
  | sum X a ih => simp only [Term.eval, move_set, sum_move, ← ih h, List.map, move_single]
  | _ => simp_all [Term.eval, Term.degree, Nat.mul_eq_zero]
/-- The mean of each function over the permutations within the cells meets the same linear facts. -/
theorem symmetrise [Finite α] (u : Nat → Set α → K) (p : Nat → K) (base : List (Set α)) :
    ∃ v : Nat → Set α → K, (∀ f X Y, Alike K base X Y → v f X = v f Y) ∧
      ∀ fact : Fact, fact.degree ≤ 1 → fact.Holds u p base → fact.Holds v p base := by
  let G := shuffles base
  have one : (⟨id, id, fun _ => rfl, fun _ => rfl⟩ : Shuffle α) ∈ G := fun _ => rfl
  have count : (0 : K) < ∑ _π ∈ G, 1 := sum_pos (by grind) one (by grind)
  obtain ⟨w, pos, unit⟩ : ∃ w : K, 0 < w ∧ ∑ _π ∈ G, w * 1 = 1 :=
    ⟨_, Field.IsOrdered.inv_pos_iff.2 count, by rw [sum_mul]; exact Field.inv_mul_cancel (by grind)⟩
  let E (F : Shuffle α → K) := ∑ π ∈ G, w * F π
  have add (F H) : E (fun π => F π + H π) = E F + E H := by simp only [E, Semiring.left_distrib, sum_add]
  have mul (c F) : E (fun π => c * F π) = c * E F := by simp only [E, sum_mul]; grind
  have const (c) : E (fun _ => c) = c := by simpa only [Semiring.mul_one, show E _ = 1 from unit] using mul c fun _ => 1
  have neg (F) : E (fun π => -F π) = -E F := by simpa only [Ring.neg_mul, Semiring.one_mul] using mul (-1) F
  have sum (X : Set α) (F : α → Shuffle α → K) : E (fun π => ∑ e ∈ X, F e π) = ∑ e ∈ X, E (F e) := by
    induction X using set_induction with
    | empty => simp only [sum_empty, const]
    | insert a X new ih => simp only [sum_insert new, add, ih]
  let v (f X) := E fun π => u f (π.move X)
  have mean (a : Term) (h : a.degree ≤ 1) (sets) : E (fun π => a.eval u p (sets.map π.move)) = a.eval v p sets := by
    induction a generalizing sets with simp only [Term.degree, Nat.max_le] at h
    | value => simp only [Term.eval, move_set, v]
    | sum X a ih => simp only [Term.eval, move_set, sum_move, sum, ← ih h, List.map, move_single]
    | mul a b iha ihb =>
      obtain plain | plain : a.degree = 0 ∨ b.degree = 0 := by omega
      · simp only [Term.eval, eval_plain u v p _ a plain, mul, ihb (by omega)]
      · simp only [Term.eval, eval_plain u v p _ b plain, CommSemiring.mul_comm _ (b.eval ..), mul, iha (by omega)]
    | div a i ih => simp only [Term.eval, Field.div_eq_mul_inv, CommSemiring.mul_comm _ (p i)⁻¹, mul, ih h]
    | pow a n => simp only [Term.eval, eval_plain u v p _ a (by omega), const]
    | _ => simp only [Term.eval, Ring.sub_eq_add_neg, const, neg, add, *]
  refine ⟨v, fun f X Y h => ?_, fun fact linear h => ?_⟩
  · obtain ⟨σ, hσ, rfl⟩ := shuffle_of_alike X Y h
    let after : Shuffle (Shuffle α) :=
      ⟨σ.inv.comp, σ.comp, fun _ => Shuffle.ext fun _ => σ.back_to _, fun _ => Shuffle.ext fun _ => σ.to_back _⟩
    have same : after.move G = G := set_ext fun π => forall_congr' fun e => by
      rw [← hσ (Shuffle.to _ e)]; show cellOf (σ.to (σ.back _)) _ = _ ↔ _; rw [σ.to_back]
    exact (same ▸ sum_move after G fun π => w * u f (π.move Y)).symm
  · have fixed : ∀ π ∈ G, fact.Holds u p (base.map π.move) := fun π hπ => by
      suffices base.map π.move = base by rwa [this]
      refine List.ext_getElem (by simp) fun i _ hi => set_ext fun e => ?_
      have := mem_set (e := π.to e) (.name i) base
      rw [hπ e, ← mem_set] at this
      simpa [SetTerm.set, hi, Shuffle.move] using this
    suffices ∀ sets, (∀ π ∈ G, fact.Holds u p (sets.map π.move)) → fact.Holds v p sets from this _ fixed
    clear h fixed
    have gap {a b : K} : (a ≥ b → 0 ≤ w * (a - b)) ∧ (a > b → 0 < w * (a - b)) :=
      ⟨fun _ => OrderedRing.mul_nonneg (by grind only) (by grind only), fun _ => OrderedRing.mul_pos pos (by grind only)⟩
    induction fact with intro sets h
    | ge a b =>
      exact OrderedAdd.sub_nonneg_iff.1 <| (show _ = _ - _ from mean (a.sub b) linear sets) ▸
        sum_nonneg fun π hπ => gap.1 (h π hπ)
    | gt a b =>
      exact OrderedAdd.sub_pos_iff.1 <| (show _ = _ - _ from mean (a.sub b) linear sets) ▸
        sum_pos (fun π hπ => gap.1 (Std.le_of_lt (h π hπ))) one (gap.2 (h _ one))
    | eq a b =>
      have ⟨ha, hb⟩ := Nat.max_le.1 linear
      exact (mean a ha sets).symm.trans (.trans (sum_congr fun π hπ => congrArg _ (h π hπ)) (mean b hb sets))
    | all X fact ih =>
      refine fun e he => ih linear _ fun π hπ => ?_
      rw [List.map, move_single]
      exact h π hπ _ (by rw [move_set]; show π.to _ ∈ X.set sets; rwa [π.to_back])
