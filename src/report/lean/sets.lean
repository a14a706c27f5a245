theorem set_ext {X Y : Set α} (h : ∀ e, e ∈ X ↔ e ∈ Y) : X = Y :=
  congrArg Set.mk (funext fun e => propext (h e))
@[local simp, local grind =] theorem mem_mk {p : α → Prop} : e ∈ Set.mk p ↔ p e := .rfl
@[local simp, local grind =] theorem mem_empty {e : α} : e ∈ (∅ : Set α) ↔ False := .rfl
@[local simp, local grind =] theorem mem_single {a e : α} : e ∈ ({a} : Set α) ↔ e = a := .rfl
@[local simp, local grind =] theorem mem_union {X Y : Set α} : e ∈ X ∪ Y ↔ e ∈ X ∨ e ∈ Y := .rfl
@[local simp, local grind =] theorem mem_inter {X Y : Set α} : e ∈ X ∩ Y ↔ e ∈ X ∧ e ∈ Y := .rfl
@[local simp, local grind =] theorem mem_diff {X Y : Set α} : e ∈ X \ Y ↔ e ∈ X ∧ e ∉ Y := .rfl
@[local simp, local grind =] theorem mem_complement {X : Set α} : e ∈ complement X ↔ e ∉ X := .rfl

theorem within_of_eq {X Y : Set α} (h : X = Y) : X ⊆ Y := fun _ he => h ▸ he

theorem within_of_mem {X : Set α} (h : e ∈ X) : ({e} : Set α) ⊆ X := fun _ he => (show _ = e from he) ▸ h

theorem same_by_cells {P : α → Prop} (cells : ∀ e, P e) {X Y : Set α} (h : ∀ e, P e → (e ∈ X ↔ e ∈ Y)) : X = Y :=
  set_ext fun e => h e (cells e)
theorem within_by_cells {P : α → Prop} (cells : ∀ e, P e) {X Y : Set α} (h : ∀ e, P e → e ∈ X → e ∈ Y) : X ⊆ Y :=
  fun e => h e (cells e)
macro "venn " cells:ident : tactic => `(tactic| (
  first | apply same_by_cells $cells | apply within_by_cells $cells
  intro
  try simp only [mem_empty, mem_union, mem_inter, mem_diff]
  all_goals grind (splits := 1000) (ematch := 0) -ring -linarith -order only))

theorem submodular_step {u : Set α → K} (h : Submodular u) {X Y Z M : Set α} (join : X ∪ Y = Z) (meet : X ∩ Y = M) :
    u X + u Y ≥ u Z + u M := join ▸ meet ▸ h X Y

theorem submodular_within {u : Set α → K} (h : Submodular u) (mono : Monotone u) {X Y Z M : Set α}
    (join : X ∪ Y = Z) (meet : M ⊆ X ∩ Y) : u X + u Y ≥ u Z + u M := by
  have := join ▸ h X Y; have := mono _ _ meet; grind only

theorem unless_above {a b : K} (h : a > b → False) : a ≤ b := by grind only

theorem unless_apart {a b : K} (below : a < b → False) (above : a > b → False) : a = b := by grind only

theorem nonneg_of_monotone {u : Set α → K} (h₀ : Normalised u) (h : Monotone u) : NonNegative u :=
  fun X => (show u ∅ = 0 from h₀) ▸ h ∅ X nofun

theorem add_step {a b total : K} (weight : Nat) (h : a ≤ b) (rest : 0 ≤ total) :
    0 ≤ OfNat.ofNat weight * (b - a) + total := by
  have := OrderedRing.mul_nonneg (OrderedRing.ofNat_nonneg (R := K) weight) (show 0 ≤ b - a by grind)
  generalize OfNat.ofNat weight * (b - a) = step at *
  grind
theorem conclude {a b total : K} (weight : Nat) (h : 0 ≤ total)
    (same : total = (OfNat.ofNat weight + 1) * (b - a)) : a ≤ b := by
  have hw := OrderedRing.ofNat_nonneg (R := K) weight
  generalize (OfNat.ofNat weight : K) = w at *
  have := @OrderedRing.mul_neg_of_pos_of_neg K _ _ _ _ _ _ (w + 1) (b - a)
  grind

theorem mem_members [Finite α] {X : Set α} : e ∈ members X ↔ e ∈ X := by
  simp [members, (Classical.choose_spec (Finite.listed (α := α))).2 e]
theorem nodup_members [Finite α] (X : Set α) : (members X).Nodup :=
  (Classical.choose_spec Finite.listed).1.filter _

def Each (P : β → Prop) : List β → Prop
  | [] => True
  | a :: l => P a ∧ Each P l
theorem each_iff {P : β → Prop} : Each P l ↔ ∀ a ∈ l, P a := by induction l <;> simp [Each, *]

theorem maximum_spec : ∀ {l : List K}, l ≠ [] → maximum l ∈ l ∧ ∀ a ∈ l, a ≤ maximum l
  | [a], _ => by simp [maximum]
  | a :: b :: l, _ => by have := @maximum_spec (b :: l) nofun; rw [maximum]; grind; nofun

theorem minimum_spec : ∀ {l : List K}, l ≠ [] → minimum l ∈ l ∧ ∀ a ∈ l, minimum l ≤ a
  | [a], _ => by simp [minimum]
  | a :: b :: l, _ => by have := @minimum_spec (b :: l) nofun; rw [minimum]; grind; nofun

theorem max_cases (l : List K) (some : l ≠ []) (h : Each (fun m => maximum l = m → (∀ a ∈ l, m ≥ a) → False) l) :
    False := each_iff.1 h _ (maximum_spec some).1 rfl (maximum_spec some).2

theorem min_cases (l : List K) (some : l ≠ []) (h : Each (fun m => minimum l = m → (∀ a ∈ l, m ≤ a) → False) l) :
    False := each_iff.1 h _ (minimum_spec some).1 rfl (minimum_spec some).2

theorem attained [Finite α] {best : List K → K} {beats : K → K → Prop}
    (spec : ∀ {l}, l ≠ [] → best l ∈ l ∧ ∀ a ∈ l, beats (best l) a) (X : Set α) (f : α → K) :
    size X ≤ (0 : K) ∨ ∃ a, a ∈ X ∧ best ((members X).map f) = f a ∧ ∀ e ∈ X, beats (f a) (f e) := by
  by_cases h : members X = []
  · simp [size, sumOver, h]
  · have ⟨h₁, h₂⟩ := @spec ((members X).map f) (by simpa)
    have ⟨a, ha, same⟩ := List.mem_map.1 h₁
    exact .inr ⟨a, mem_members.1 ha, same.symm, fun e he => same ▸ h₂ _ (List.mem_map_of_mem (mem_members.2 he))⟩

theorem max_attained [Finite α] (X : Set α) (f : α → K) :
    size X ≤ (0 : K) ∨ ∃ a, a ∈ X ∧ maxOver X f = f a ∧ ∀ e ∈ X, f a ≥ f e := attained maximum_spec X f

theorem min_attained [Finite α] (X : Set α) (f : α → K) :
    size X ≤ (0 : K) ∨ ∃ a, a ∈ X ∧ minOver X f = f a ∧ ∀ e ∈ X, f a ≤ f e := attained minimum_spec X f

theorem sum_perm {l m : List K} (h : l.Perm m) : l.sum = m.sum := by
  induction h <;> grind
theorem sum_list [Finite α] {X : Set α} {l : List α} (hl : l.Nodup) (h : ∀ e, e ∈ X ↔ e ∈ l) (f : α → K) :
    sumOver X f = (l.map f).sum :=
  sum_perm (((List.perm_ext_iff_of_nodup (nodup_members X) hl).2 fun e => mem_members.trans (h e)).map f)
theorem sum_empty [Finite α] (f : α → K) : sumOver ∅ f = 0 := sum_list List.nodup_nil (by simp) f
theorem sum_insert [Finite α] {X : Set α} (h : a ∉ X) (f : α → K) : sumOver ({a} ∪ X) f = f a + sumOver X f :=
  sum_list (l := a :: members X) (by simp [mem_members, nodup_members, h]) (by simp [mem_members]) f
theorem set_induction [Finite α] {P : Set α → Prop} (empty : P ∅) (insert : ∀ a X, a ∉ X → P X → P ({a} ∪ X))
    (X : Set α) : P X := by
  have (l : List α) : l.Nodup → ∀ X, (∀ e, e ∈ X ↔ e ∈ l) → P X := by
    induction l with
    | nil => exact fun _ X h => set_ext (X := ∅) (Y := X) (by simp [h]) ▸ empty
    | cons a l ih =>
      intro hl X h
      have ⟨new, hl⟩ := List.nodup_cons.1 hl
      exact set_ext (X := {a} ∪ ⟨(· ∈ l)⟩) (Y := X) (by simp [h]) ▸ insert a _ new (ih hl _ fun _ => .rfl)
  exact this _ (nodup_members X) X fun _ => mem_members.symm
theorem sum_congr [Finite α] {X : Set α} {f g : α → K} (h : ∀ e ∈ X, f e = g e) : sumOver X f = sumOver X g :=
  congrArg List.sum (List.map_congr_left fun e he => h e (mem_members.1 he))
theorem sum_add [Finite α] (X : Set α) (f g : α → K) : ∑ e ∈ X, (f e + g e) = sumOver X f + sumOver X g := by
  unfold sumOver; induction members X <;> simp only [List.map, List.sum_cons, List.sum_nil] <;> grind
theorem sum_mul [Finite α] (X : Set α) (c : K) (f : α → K) : ∑ e ∈ X, c * f e = c * sumOver X f := by
  unfold sumOver; induction members X <;> simp only [List.map, List.sum_cons, List.sum_nil] <;> grind
theorem sum_nonneg [Finite α] {X : Set α} {f : α → K} : (∀ e ∈ X, 0 ≤ f e) → 0 ≤ sumOver X f := by
  induction X using set_induction with
  | empty => simp [sum_empty]
  | insert a X h ih => rw [sum_insert h]; intro all; have := all a; have := ih fun e he => all e (.inr he); grind
theorem sum_remove [Finite α] {X : Set α} (h : a ∈ X) (f : α → K) : sumOver X f = f a + sumOver (X \ {a}) f := by
  rw [← sum_insert (by simp), set_ext (X := {a} ∪ X \ {a}) (Y := X) (by grind)]
theorem sum_pos [Finite α] {X : Set α} {f : α → K} (all : ∀ e ∈ X, 0 ≤ f e) (h : a ∈ X) (pos : 0 < f a) :
    0 < sumOver X f := by
  have := sum_nonneg (X := X \ {a}) fun e he => all e he.1
  rw [sum_remove h]; grind
theorem sum_zero [Finite α] {X : Set α} {f : α → K} (h : ∀ e ∈ X, f e = 0) : sumOver X f = 0 := by
  rw [sum_congr (g := fun e => 0 * f e) (by grind), sum_mul, Semiring.zero_mul]
theorem sum_single [Finite α] (a : α) (f : α → K) : sumOver {a} f = f a := by
  rw [sum_list (l := [a]) (by simp) (by simp)]; exact Semiring.add_zero _

open Classical in
theorem either [Finite α] (P : Set α) (f g : α → K) :
    (fun e => if e ∈ P then f e else g e) = fun e => size ({e} ∩ P) * f e + size ({e} \ P) * g e := by
  funext e; split
  · rw [set_ext (X := {e} ∩ P) (Y := {e}) (by grind), set_ext (X := {e} \ P) (Y := ∅) (by grind)]
    simp only [size, sum_single, sum_empty]; grind only
  · rw [set_ext (X := {e} ∩ P) (Y := ∅) (by grind), set_ext (X := {e} \ P) (Y := {e}) (by grind)]
    simp only [size, sum_single, sum_empty]; grind only

theorem max_split [Finite α] (f g : α → K) : ∃ P : Set α,
    (fun e => maximum [f e, g e]) = (fun e => size ({e} ∩ P) * f e + size ({e} \ P) * g e) ∧
    (∀ e ∈ P, f e ≥ g e) ∧ ∀ e ∈ complement P, g e ≥ f e :=
  ⟨⟨fun e => f e ≥ g e⟩, either ⟨fun e => f e ≥ g e⟩ f g, fun _ h => h, fun _ h => Std.le_of_not_ge h⟩

theorem min_split [Finite α] (f g : α → K) : ∃ P : Set α,
    (fun e => minimum [f e, g e]) = (fun e => size ({e} ∩ P) * f e + size ({e} \ P) * g e) ∧
    (∀ e ∈ P, f e ≤ g e) ∧ ∀ e ∈ complement P, g e ≤ f e :=
  ⟨⟨fun e => f e ≤ g e⟩, either ⟨fun e => f e ≤ g e⟩ f g, fun _ h => h, fun _ h => Std.le_of_not_ge h⟩

theorem gains_bound [Finite α] {u : Set α → K} (h : Submodular u) (X Y : Set α) :
    ∑ e ∈ X, (u ({e} ∪ Y) - u Y) ≥ u (X ∪ Y) - u Y := by
  induction X using set_induction with
  | empty => rw [sum_empty, set_ext (X := ∅ ∪ Y) (Y := Y) (by simp)]; grind
  | insert a X new ih =>
    have := h ({a} ∪ Y) (X ∪ Y)
    rw [set_ext (X := {a} ∪ Y ∪ (X ∪ Y)) (Y := {a} ∪ X ∪ Y) (by grind),
      set_ext (X := ({a} ∪ Y) ∩ (X ∪ Y)) (Y := Y) (by grind)] at this
    rw [sum_insert new]; grind

theorem losses_bound [Finite α] {u : Set α → K} (h : Submodular u) (X Y : Set α) :
    u Y - u (Y \ X) ≥ ∑ e ∈ X, (u Y - u (Y \ {e})) := by
  induction X using set_induction with
  | empty => rw [sum_empty, set_ext (X := Y \ ∅) (Y := Y) (by simp)]; grind
  | insert a X new ih =>
    have := h (Y \ {a}) (Y \ X)
    rw [set_ext (X := Y \ {a} ∪ Y \ X) (Y := Y) (by grind),
      set_ext (X := Y \ {a} ∩ (Y \ X)) (Y := Y \ ({a} ∪ X)) (by grind)] at this
    rw [sum_insert new]; grind

theorem singletons_bound [Finite α] {u : Set α → K} (h₀ : Normalised u) (h : Subadditive u) (X : Set α) :
    ∑ e ∈ X, u {e} ≥ u X := by
  induction X using set_induction with
  | empty => rw [sum_empty, h₀]; exact Std.le_refl _
  | insert a X new ih => have := h {a} X; rw [sum_insert new]; grind

def added [Finite α] (w : Set α → K) (X : Set α) : K := ∑ e ∈ X, w {e}
theorem weights [Finite α] {u : Set α → K} (h : Modular u) : ∃ w, NonNegative w ∧ u = added w :=
  have ⟨w, nonneg, same⟩ := h
  ⟨u, fun X => same X ▸ sum_nonneg fun e _ => nonneg e, funext fun X => by simp only [added, same, sum_single]⟩
