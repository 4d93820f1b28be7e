import Proved.Tree.Case
/-! # BRANCH

**Claim.** A solution holds `v`, or it does not. -/

def Steps.branch (g : Graph) (c : Case) (v : Nat) : Split g c := do
  require (v < g.n ∧ c.role v = .free) "only a free vertex can be branched on"
  return ⟨[c.assign [v] .internal, c.assign [v] .leaf], fun I r s => by
    by_cases holds : I v
    · exact ⟨_, by simp, s.withInternal (l := [v]) (by simpa)⟩
    · exact ⟨_, by simp, s.withLeaves (l := [v]) (by simpa)⟩⟩
