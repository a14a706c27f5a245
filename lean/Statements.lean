/-!
# The statements of Vojnović and Yun, *On the Team Selection Problem* (MSR-TR-2016-7)

`Theorems.lean` proves each of them for every ordered field `K`, so for the real numbers.
The individuals are `Fin n`. A team is a list: `i :: S` is `S` with `i` added, `S.Nodup` says that
nobody occurs twice, and further occurrences are replicas. Where the paper has an optimal team, these
statements have any feasible team `O`, so they cover every optimum.
-/

namespace TeamSelection
open Lean.Grind Std
attribute [local instance] Semiring.natCast

section Definitions
variable {K : Type} [Field K] [LE K] [LT K] {α : Type}

/-! ## Utility, cost and greedy (sections 3 and 4) -/

/-- Condition (S), for teams with replicas too. A set function `v` is the case `u S = v (· ∈ S)`. -/
structure MonotoneSubmodular (u : List α → K) : Prop where
  unordered : ∀ S T, S.Perm T → u S = u T
  nonneg : ∀ S, 0 ≤ u S
  monotone : ∀ i S, u S ≤ u (i :: S)
  submodular : ∀ i S T, u (i :: (T ++ S)) - u (T ++ S) ≤ u (i :: S) - u S

/-- A team of `t ≤ limit` costs `c t`, and a larger one costs ∞, as in (7). Repair: `c 0 = 0`. -/
structure ConvexCost (c : Nat → K) (limit : Nat) : Prop where
  zero : c 0 = 0
  nonneg : ∀ t, t ≤ limit → 0 ≤ c t
  convex : ∀ t, t + 2 ≤ limit → c (t + 1) - c t ≤ c (t + 2) - c (t + 1)

def profit (u : List α → K) (c : Nat → K) (S : List α) : K := u S - c S.length

/-- A set of at most `limit` individuals. -/
def Feasible (limit : Nat) (S : List α) : Prop := S.Nodup ∧ S.length ≤ limit

/-- Each hire, listed latest first, was a best one for `p`, under some tie-break. -/
def Greedy (p : List α → K) : List α → Prop
  | [] => True
  | i :: S => Greedy p S ∧ i ∉ S ∧ ∀ j, j ∉ S → p (j :: S) ≤ p (i :: S)

/-- Greedy can end at `G`: each hire raised `p`, and no further one would. -/
structure GreedyOutput (p : List α → K) (limit : Nat) (G : List α) : Prop where
  greedy : Greedy p G
  allowed : G.length ≤ limit
  raised : ∀ i S, (i :: S).IsSuffix G → p S < p (i :: S)
  stopped : G.length < limit → ∀ j, j ∉ G → p (j :: G) ≤ p G

/-- All that is asked of the exponential. The real one has equality in `add`, and `tangent` is 1 - x ≤ e⁻ˣ. -/
structure ExpLike (exp : K → K) : Prop where
  pos : ∀ x, 0 ≤ x → 0 < exp x
  increasing : ∀ x y, 0 ≤ x → x < y → exp x < exp y
  add : ∀ x y, 0 ≤ x → 0 ≤ y → exp (x + y) ≤ exp x * exp y
  tangent : ∀ x, 0 ≤ x → (1 - x) * exp x ≤ 1

/-! ## Test scores (section 5) -/

/-- `S` holds `k` individuals of highest score, under some tie-break. -/
def TopScores (s : α → K) (k : Nat) (S : List α) : Prop :=
  S.Nodup ∧ S.length = k ∧ ∀ i, i ∈ S → ∀ j, j ∉ S → s j ≤ s i

/-- The lower bound of (14), c₂ min s ≤ u(S). Repair, here and below: multisets of exactly `k`. -/
def LowerBound (u : List α → K) (k : Nat) (s : α → K) (c₂ : K) : Prop :=
  ∀ S : List α, S.length = k → ∃ i, i ∈ S ∧ c₂ * s i ≤ u S

/-- The upper bound of (14), u(S) ≤ c₁ max s. -/
def UpperBound (u : List α → K) (k : Nat) (s : α → K) (c₁ : K) : Prop :=
  ∀ S : List α, S.length = k → ∃ i, i ∈ S ∧ u S ≤ c₁ * s i

/-- Definition 1. -/
def GoodScores (u : List α → K) (k : Nat) (s : α → K) (c₁ c₂ : K) : Prop :=
  0 < c₁ ∧ 0 < c₂ ∧ ∃ h : K → K, (∀ x y, x ≤ y → h x ≤ h y) ∧
    LowerBound u k (fun i => h (s i)) c₂ ∧ UpperBound u k (fun i => h (s i)) c₁

/-- (15). -/
def replicationScore (u : List α → K) (k : Nat) (i : α) : K := u (List.replicate k i)

/-! ## The stochastic model (sections 3 and 5.3) -/

/-- The distribution of a performance: finitely many pairs of a value and its probability. -/
structure Distribution (K : Type) [Field K] [LE K] where
  atoms : List (K × K)
  nonneg : ∀ a, a ∈ atoms → 0 ≤ a.1 ∧ 0 ≤ a.2
  total : (atoms.map (·.2)).sum = 1

/-- E[g(X)]. -/
def Distribution.mean (D : Distribution K) (g : K → K) : K := (D.atoms.map fun a => a.2 * g a.1).sum

/-- E[f(X₁, …, Xₗ)], for independent performances with these distributions. -/
def expected (f : List K → K) : List (Distribution K) → K
  | [] => f []
  | D :: rest => D.mean fun x => expected (fun xs => f (x :: xs)) rest

/-- (1). -/
def utility (f : List K → K) (F : α → Distribution K) (S : List α) : K := expected f (S.map F)

/-- Repair: (S) for all distributions, and not only the individuals' own. (19) adds a sure performance. -/
def ConditionS (f : List K → K) : Prop := MonotoneSubmodular (expected f)

def ConditionM (f : List K → K) : Prop :=
  ∀ x x' y, 0 ≤ x → x ≤ x' → 0 ≤ y → f [x', y] - f [x'] ≤ f [x, y] - f [x]

/-- `y` stands for f⁻¹(f(xs)), and need not be the greatest choice. Repair: `f [y] = f xs`, which (20) uses. -/
def ConditionB (f : List K → K) : Prop :=
  ∀ xs, xs ≠ [] → (∀ x, x ∈ xs → 0 ≤ x) →
    ∃ y, 0 ≤ y ∧ f [y] = f xs ∧ ∀ x, 0 ≤ x → f [y, x] ≤ f (xs ++ [x])

end Definitions

/-! ## The results -/

variable (K : Type) [Field K] [LE K] [LT K]

/-- `S` is greedy's team after `t` steps, under any cost, even past the step where it would stop. -/
def Proposition1 : Prop :=
  ∀ (n k t : Nat) (u : List (Fin n) → K) (c : Nat → K) (S O : List (Fin n)),
    MonotoneSubmodular u → Greedy (profit u c) S → S.length = t → 1 ≤ k → Feasible k O →
    (1 - (1 - 1 / (k : K)) ^ t) * u O ≤ u S ∧
    ∀ exp : K → K, ExpLike exp → (1 - 1 / exp (t / k)) * u O ≤ (1 - (1 - 1 / (k : K)) ^ t) * u O

/-- Greedy's profit is at least the last line of (9). This is sharper than Theorem 1, and has no exponential. -/
def Theorem1Finite : Prop :=
  ∀ (n limit : Nat) (u : List (Fin n) → K) (c : Nat → K) (G O : List (Fin n)),
    MonotoneSubmodular u → ConvexCost c limit → GreedyOutput (profit u c) limit G → Feasible limit O →
    let k := O.length
    ∀ t, t ≤ k → (1 - (1 - 1 / (k : K)) ^ t) * u O - t / k * c k ≤ profit u c G

/-- The two cases of c_a, and its limit for a = ∞. -/
def Theorem1 : Prop :=
  ∀ (n limit : Nat) (u : List (Fin n) → K) (c : Nat → K) (G O : List (Fin n)) (exp : K → K),
    MonotoneSubmodular u → ConvexCost c limit → GreedyOutput (profit u c) limit G → Feasible limit O →
    ExpLike exp →
    let p := profit u c
    let a := u O / c O.length
    let e := exp 1
    (0 < c O.length → 0 < p O →
      (a ≤ e → ∀ log_a, 0 ≤ log_a → exp log_a = a → (1 - log_a / (a - 1)) * p O ≤ p G) ∧
      (e ≤ a → (1 - 1 / e * (a / (a - 1))) * p O ≤ p G)) ∧
    (c O.length = 0 → (1 - 1 / e) * p O ≤ p G)

/-- Under a cardinality bound, profit is utility. -/
def Theorem2 : Prop :=
  ∀ (n k : Nat) (u : List (Fin n) → K) (s : Fin n → K) (c₁ c₂ : K) (S O : List (Fin n)),
    MonotoneSubmodular u → GoodScores u k s c₁ c₂ → TopScores s k S → Feasible k O →
    c₂ / (c₁ + c₂) * u O ≤ u S

/-- With the constants of the paper's proof, and h the identity. -/
def Theorem3 : Prop :=
  ∀ (n k : Nat) (u : List (Fin n) → K) (s : Fin n → K) (c₁ c₂ : K),
    GoodScores u k s c₁ c₂ →
    let r := replicationScore u k
    GoodScores u k r (c₁ / c₂) (c₂ / c₁) ∧ LowerBound u k r (c₂ / c₁) ∧ UpperBound u k r (c₁ / c₂)

/-- For any `u` with (S), so for any distributions. -/
def Theorem4Claim1 : Prop :=
  ∀ (n k : Nat) (u : List (Fin n) → K),
    1 ≤ k → MonotoneSubmodular u → LowerBound u k (replicationScore u k) (1 / 2)

def Theorem4Claim2 : Prop :=
  ∀ (n k : Nat) (f : List K → K) (F : Fin n → Distribution K),
    1 ≤ k → ConditionS f → ConditionM f → ConditionB f →
    let u := utility f F
    UpperBound u k (replicationScore u k) 4

def Corollary1 : Prop :=
  ∀ (n k : Nat) (f : List K → K) (F : Fin n → Distribution K) (S O : List (Fin n)),
    1 ≤ k → ConditionS f → ConditionM f → ConditionB f →
    let u := utility f F
    TopScores (replicationScore u k) k S → Feasible k O → 1 / 9 * u O ≤ u S

end TeamSelection
