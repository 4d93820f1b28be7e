import Proved.Tree.Hitting
/-! # ENUMERATE

**Claim.** In a solution each vertex but the root has an in-neighbour. So the search of
`Tree/Hitting.lean` comes to it, unless it is ruled out. `EnumerateCuts.lean` has the plan level. -/

namespace Enumerate

def trees (g : Graph) (c : Case) : Problem g where
  Solves := Solution g c
  role := c.role
  roots := c.roots
  lt s := s.lt
  root s := ⟨s.root, s.possible⟩
  fed s w target := (s.reach w (.inl target)).last

/-- No needy vertex and no pick is left, so `I` is what has been chosen. -/
def notRelaying (g : Graph) (c : Case) (s : Node) (calls : Nat) : Refuted g (trees g c) s := do
  let complaint := "a better tree is not ruled out"
  let ⟨spent⟩ ← ensure (s.picks = 0) complaint
  let chosen v : Bool := c.role v = .internal ∨ v ∈ s.picked
  let ⟨short⟩ ← ensureAll (p := fun r => ∃ v, g.target v ∧ ¬ Reach g (chosen ·) r v)
    (c.roots.filter chosen) fun r => do
      let ⟨reached, h⟩ ← g.reach chosen r
      let ⟨missed⟩ ← ensure (∃ v ∈ g.vertices, g.target v ∧ ¬ reached v) complaint
      return ⟨by grind⟩
  return ⟨calls, fun I r h => by
    have solves : Solution g c I r := h.solves
    have all v (holds : I v) : chosen v := decide_eq_true (h.spent spent holds)
    obtain ⟨v, target, missed⟩ := short r (List.mem_filter.2 ⟨solves.possible, all r solves.root⟩)
    exact missed ((solves.reach v (.inl target)).mono all)⟩

end Enumerate

def Steps.enumerate (g : Graph) (c : Case) : Result (PLift (∀ I r, ¬ Solution g c I r)) := do
  let ⟨targets⟩ ← ensure (∀ v ∈ g.vertices, g.target v) "some vertices are optional"
  match ← c.picks g 512 with
  | ⟨none, few⟩ => return ⟨fun I r s => by simpa using few I r s⟩
  | ⟨some picks, few⟩ =>
    let isNeedy w : Bool := c.roots ≠ [w] ∧ ∀ u ∈ g.into w, c.role u ≠ .internal
    let ⟨refuted⟩ ← Enumerate.run (Enumerate.trees g c) (fun _ => Enumerate.notRelaying g c) isNeedy
      (1 < c.roots.length) picks
    return ⟨fun I r s => by
      obtain ⟨_, ⟨⟩, few⟩ := few I r s
      refine refuted I r s s.leaf few (fun needy => ?_)
        fun w lt needy => ⟨targets w (g.mem_vertices.2 lt), (of_decide_eq_true needy).2⟩
      have several := (of_decide_eq_true needy).1; have possible := s.possible
      rcases eq : c.roots with _ | ⟨_, _ | _⟩ <;> simp [eq] at possible several ⊢; omega⟩
