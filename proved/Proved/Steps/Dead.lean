import Proved.Tree.Case
/-! # DEAD

**Claim.** A solution pays for the internal vertices, and for its root. -/

variable {g : Graph} {c : Case} {I : Nat → Prop} {r : Nat}

theorem Solution.pays_for_root (s : Solution g c I r) :
    c.internalCost g + (if c.role r = .internal then 0 else g.cost r) < c.goal := by
  have := s.free_cost
  split
  · omega
  · have free : c.role r = .free := by have := s.leaf r s.root; cases h : c.role r <;> simp_all
    have := le_weight (f := g.cost) (S := fun v => I v ∧ c.role v = .free) (s.lt r s.root) ⟨s.root, free⟩
    omega

def Steps.dead (g : Graph) (c : Case) : Result (PLift (∀ I r, ¬ Solution g c I r)) := do
  let paid := c.internalCost g
  let ⟨h⟩ ← ensure (∀ r ∈ c.roots, c.goal ≤ paid + if c.role r = .internal then 0 else g.cost r)
    "the goal is not reached"
  return ⟨fun _ r s => Nat.not_lt.2 (h r s.possible) s.pays_for_root⟩
