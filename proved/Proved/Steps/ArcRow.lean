import Proved.Tree.Rows
/-! # ARC_ROW

**Claim.** If `I` meets W, then its topmost vertex there is the root, or has its parent outside W.
By the provisos, `I` holds the witness or a vertex of W with an arc to it. -/

theorem Tree.topmost {g : Graph} (T : Tree g) (W : Nat → Prop) {v} (mem : T.I v) (inW : W v) :
    W T.r ∨ ∃ w, T.I w ∧ w ≠ T.r ∧ W w ∧ ¬ W (g.tail (T.via w)) := by
  by_cases root : v = T.r
  · exact .inl (root ▸ inW)
  have parent := T.parent v mem root
  by_cases above : W (g.tail (T.via v))
  · exact T.topmost W parent.2.1 above
  · exact .inr ⟨v, mem, root, inW, above⟩
termination_by T.depth v
decreasing_by omega

def Steps.arcRow (g : Graph) {matters} (witness : Nat) (others : List Nat) :
    Result (SoundRow g matters) := do
  let _ ← g.requireVertices (witness :: others)
  let W := unique g.n (witness :: others)
  let inW := Store.mark g.n W
  let variables := W.foldl (fun variables w => g.pushArcVars w (!inW ·) variables) W.toArray
  let row : Row := {
    plus := Term.unit variables, demand := 1, witnesses := g.asWitness witness
    guards := (g.arcsInto witness).filter fun a => !inW (g.tail a)
    width := g.arcVar g.m }
  return ⟨row, fun T _ applies => by
    have pushed (l : List Nat) (first : Array Nat) :
        (l.foldl (fun variables w => g.pushArcVars w (!inW ·) variables) first).toList =
          first.toList ++ l.flatMap (g.arcVars · (!inW ·)) := by
      induction l generalizing first <;> simp [*]
    suffices 1 ≤ T.hits (W ++ W.flatMap (g.arcVars · (!inW ·))) by simpa [row, variables, pushed]
    have listed : witness ∈ W := by simp [W]
    obtain ⟨v, mem, isMember⟩ : ∃ v, T.I v ∧ v ∈ W := by
      obtain root | ⟨u, mem, arc⟩ := (T.reaches_witness applies.1).last
      · exact ⟨witness, root ▸ T.relaying.root, listed⟩
      obtain ⟨a, into, rfl⟩ := arc.number
      by_cases inside : g.tail a ∈ W
      · exact ⟨_, mem, inside⟩
      · exact ⟨witness, g.head_eq into ▸ applies.2 a (by simp [row, inW, into, inside]) mem, listed⟩
    obtain root | ⟨w, mem, ne, isMember, outside⟩ := T.topmost (· ∈ W) mem isMember
    · exact Tree.hits_pos (List.mem_append_left _ root) T.root_one
    · refine Tree.hits_pos (List.mem_append_right _ ?_) (T.arc_one mem ne)
      exact List.mem_flatMap.2 ⟨w, isMember, T.via_mem_arcVars mem ne (by simpa [inW])⟩⟩
