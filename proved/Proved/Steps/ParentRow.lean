import Proved.Tree.Rows
/-! # PARENT_ROW

**Claim.** If `u` is the parent of `v`, then `u` is the root, or its own parent is not `v` and has no
arc to `v`. Otherwise `v` would be no deeper than `u`. -/

def Steps.parentRow (g : Graph) {matters} (v u : Nat) : Result (SoundRow g matters) := do
  let _ ← g.requireVertices [v, u]
  let isNear := Store.mark g.n (v :: g.into v)
  let isFar t := !isNear t
  let row : Row := {
    plus := Term.unit (g.pushArcVars u isFar #[u]), minus := Term.unit (g.pushArcVars v (· = u) #[])
    width := g.arcVar g.m }
  return ⟨row, fun T _ _ => by
    let above := u :: g.arcVars u isFar
    let fromU := g.arcVars v (· = u)
    suffices T.hits fromU ≤ T.hits above by simpa [row]
    by_cases used : ∃ i ∈ fromU, i ∈ T.ones
    case neg => rw [Tree.hits_zero (by grind)]; omega
    obtain ⟨i, listed, one⟩ := used
    obtain ⟨memV, ne, -, isParent⟩ := T.of_arcVars listed one
    obtain ⟨-, memU, deeper⟩ := T.parent v memV ne
    rw [of_decide_eq_true isParent] at memU deeper
    refine Nat.le_trans (Tree.hits_le_one (g.nodup_arcVars ..) _ fun _ h one => (T.of_arcVars h one).2.2.1) ?_
    by_cases root : u = T.r
    · exact Tree.hits_pos (by simp [above, root]) T.root_one
    · refine Tree.hits_pos (List.mem_cons_of_mem _ (T.via_mem_arcVars memU root ?_)) (T.arc_one memU root)
      obtain ⟨-, memT, _⟩ := T.parent u memU root
      have := T.shallow _ v memT
      grind⟩
