import Proofs.Bundling
import Proofs.Exponential

/-! # Each result of `Statements.lean` holds in every ordered field -/

namespace TeamSelection
open Lean.Grind Std
variable (K : Type) [Field K] [LE K] [LT K] [LawfulOrderLT K] [IsLinearOrder K] [OrderedRing K]

theorem proposition1 : Proposition1 K := fun _ k t _ _ _ O hu hS ht hk hO =>
  ⟨ht ▸ greedy_utility hu hS hk hO,
    fun _ he => he.weaken (div_nonneg (cast_nonneg t) (cast_nonneg k)) (hu.nonneg O) (he.decay hk t).2⟩

theorem theorem1_finite : Theorem1Finite K := fun _ _ _ _ _ _ hu hc hG hO _ => hG.finite_bound hu hc hO

theorem theorem1 : Theorem1 K := fun _ _ _ _ _ _ _ hu hc hG hO he =>
  ⟨fun cost gain =>
    ⟨fun small _ => hG.small_ratio hu hc hO he cost gain small, fun _ => hG.large_ratio hu hc hO he cost gain⟩,
    hG.no_cost hu hc hO he⟩

theorem theorem2 : Theorem2 K := fun _ _ _ _ _ _ _ _ hu good => good.guarantee hu

theorem theorem3 : Theorem3 K := fun _ _ _ _ _ _ good =>
  have ⟨lower, upper⟩ := good.replication
  ⟨.of_bounds (div_pos good.1 good.2.1) (div_pos good.2.1 good.1) lower upper, lower, upper⟩

theorem theorem4_claim1 : Theorem4Claim1 K := fun _ _ _ hk hu => hu.replication_lower hk

theorem theorem4_claim2 : Theorem4Claim2 K := fun _ _ _ F hk hS hM hB => replication_upper hS hM hB F hk

theorem corollary1 : Corollary1 K := by
  intro n k f F S O hk hS hM hB u top hO
  have hu : MonotoneSubmodular u := MonotoneSubmodular.map hS F
  have good : GoodScores u k (replicationScore u k) 4 (1 / 2) :=
    .of_bounds (by grind) (by grind) (theorem4_claim1 K n k u hk hu) (theorem4_claim2 K n k f F hk hS hM hB)
  rw [show (1 / 9 : K) = 1 / 2 / (4 + 1 / 2) by grind]
  exact good.guarantee hu top hO

end TeamSelection
