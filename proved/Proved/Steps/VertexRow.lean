import Proved.Tree.Rows
import Proved.Steps.Border
/-! # VERTEX_ROW

**Claim.** root(S ∪ B) + relay(B) ≥ 1, where B is the border of S, if the witness in S is needed. -/

def Steps.vertexRow (g : Graph) {matters} (witness : Nat) (others : List Nat) :
    Result (SoundRow g matters) := do
  let _ ← g.requireVertices (witness :: others)
  let S := unique g.n (witness :: others)
  let B := unique g.n (g.border S (.mark g.n S))
  let row : Row := {
    plus := Term.unit (B.foldl (fun variables v => variables.push (g.relayVar v)) (S.toArray.appendList B)), demand := 1
    witnesses := g.asWitness witness, width := g.arcVar 0 }
  return ⟨row, fun T _ applies => by
    suffices 1 ≤ T.hits (S ++ (B ++ B.map g.relayVar)) by simpa [row]
    obtain inS | ⟨u, inB, mem⟩ := (T.reaches_witness applies.1).border (S := S) (by simp [S])
    · exact Tree.hits_pos (by simp [inS]) T.root_one
    · have inB : u ∈ B := mem_unique.2 inB
      by_cases root : u = T.r
      · exact Tree.hits_pos (by simp [← root, inB]) T.root_one
      · exact Tree.hits_pos (by grind) (T.relay_one mem root)⟩
