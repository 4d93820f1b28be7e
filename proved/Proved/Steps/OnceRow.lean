import Proved.Tree.Rows
/-! # ONCE_ROW

**Claim.** `v` has one parent at most, and none if it is the root. At the plan level, relay(v) ≤ 1. -/

def Steps.onceRow (g : Graph) {matters} (v : Nat) : Result (SoundRow g matters) := do
  let ⟨lt⟩ ← ensure (v < g.n) "no such vertex"
  let ways := v :: g.arcVars v fun _ => true
  return ⟨{ minus := Term.unit ways.toArray, credit := 1, width := g.arcVar g.m }, fun T _ _ => by
    suffices T.hits ways ≤ 1 by simpa
    refine Tree.hits_le_one (List.nodup_cons.2 ⟨?_, g.nodup_arcVars ..⟩)
      (if v = T.r then v else g.arcVar (T.via v)) fun i listed one => ?_
    · simp [Graph.arcVars, Graph.arcVar]; omega
    · obtain rfl | listed := List.mem_cons.1 listed
      · simp [← T.of_root_one lt one]
      · have := T.of_arcVars listed one; grind⟩

def Steps.relayOnceRow (g : Graph) {matters} (v : Nat) : SoundRow g matters :=
  ⟨{ minus := Term.unit #[g.relayVar v], credit := 1, width := g.arcVar 0 }, fun T _ _ => by
    simpa using Tree.hits_le_one (T := T) (l := [g.relayVar v]) (by simp) (g.relayVar v) (by simp)⟩
