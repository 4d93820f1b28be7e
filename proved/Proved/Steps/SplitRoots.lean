import Proved.Tree.Case
/-! # SPLIT_ROOTS

**Claim.** A solution's root is in the region, or it is not. -/

def Steps.splitRoots (g : Graph) (c : Case) (region : List Nat) : Split g c := do
  let inRegion := Table.mark g.n (region.filter (· < g.n))
  let inside := c.roots.filter (inRegion ·)
  let outside := c.roots.filter (!inRegion ·)
  require (!inside.isEmpty ∧ !outside.isEmpty) "one side has no possible root"
  return ⟨[{ c with roots := inside }, { c with roots := outside }], fun I r s => by
    have := s.possible
    by_cases inRegion r
    · exact ⟨_, by simp, s.withRoots (roots := inside) (by grind)⟩
    · exact ⟨_, by simp, s.withRoots (roots := outside) (by grind)⟩⟩
