import Proved.Tree.Ancestry
/-! # DOMINATORS

**Claim.** Let each possible root hang from the top `n`, and let the tail of each arc from a non-leaf
be at or below its head's parent. Then a path from the root passes all ancestors of its end. -/

structure Dominators (g : Graph) (c : Case) where
  parent : Table Nat
  numbering : Numbering
  top : parent g.n = g.n
  fits : ∀ v ≤ g.n, numbering.FitsAt g.n parent v
  roots : ∀ r ∈ c.roots, parent r = g.n
  arcs : ∀ u v, g.Arc u v → c.role u ≠ .leaf → parent v = g.n ∨ Above parent (parent v) u

namespace Dominators
variable {g : Graph} {c : Case} {I : Nat → Prop} {r : Nat}

theorem passes (d : Dominators g c) (s : Solution g c I r) {k v a}
    (walk : Walk g.Arc (· = r) I k v) (above : Above d.parent a (d.parent v)) (ne : a ≠ g.n) :
    I a ∧ ∃ j < k, Walk g.Arc (· = r) I j a := by
  have top : ∀ v, Above d.parent a v → v ≠ g.n := fun v h => by have := d.top; induction h <;> grind
  induction walk with
  | first eq => exact absurd (d.roots _ (eq ▸ s.possible)) (top _ above)
  | @next k u v walk mem arc ih =>
    cases above.trans ((d.arcs u v arc (s.leaf u mem)).resolve_left (top _ above)) with
    | self => exact ⟨mem, k, by omega, walk⟩
    | child higher => obtain ⟨mem, j, _, w⟩ := ih higher; exact ⟨mem, j, by omega, w⟩

def check (g : Graph) (c : Case) (parents : List Nat) : Result (Dominators g c) := do
  require (parents.length = g.n) "each vertex needs one parent"
  let parent : Table Nat := ⟨parents.toArray.push g.n⟩
  let ⟨known⟩ ← ensure (parent g.n = g.n ∧ ∀ v ∈ g.vertices, parent v ≤ g.n) "no such vertex"
  let numbering := Numbering.guess g.n parent
  let ⟨fits⟩ ← ensure (∀ v ∈ g.n :: g.vertices, numbering.FitsAt g.n parent v) "the parents form a cycle"
  have fits : ∀ v ≤ g.n, numbering.FitsAt g.n parent v := fun v le => fits v (by simp; omega)
  let ⟨roots⟩ ← ensure (∀ r ∈ c.roots, parent r = g.n) "a possible root has a dominator"
  let ⟨arcs⟩ ← ensure (∀ v ∈ g.vertices, parent v = g.n ∨
    ∀ u ∈ g.into v, c.role u = .leaf ∨ numbering.isAbove (parent v) u) "an arc bypasses a dominator"
  return Dominators.mk parent numbering known.1 fits roots fun u v arc nonLeaf => by
    have lt := g.arc_lt arc
    refine (arcs v (by simp [lt])).imp id fun h => ?_
    exact Numbering.above fits (known.2 v (by simp [lt])) (by omega) ((h u arc).resolve_left nonLeaf)

end Dominators

/-- The ancestors of the needed vertices become internal. -/
def Steps.dominators (g : Graph) (c : Case) (parents : List Nat) : Split g c := do
  let d ← Dominators.check g c parents
  let needed := g.vertices.filter fun v => d.parent v ≠ g.n ∧ c.Needed g v
  let ⟨isAncestor, found⟩ ← search (g.n + 1) ([d.parent ·]) (needed.map d.parent) (fun _ => true)
  let ancestors := g.vertices.filter (isAncestor ·)
  require (∀ v ∈ ancestors, c.role v ≠ .leaf) "the vertex has the other role already"
  Split.narrow (c.assign ancestors .internal) fun I r s => s.withInternal fun a mem => by
    simp [ancestors] at mem
    obtain ⟨v, isNeeded, above⟩ : ∃ v, c.Needed g v ∧ Above d.parent a (d.parent v) := by
      refine ((found a).1 mem.2).induct (P := fun a => ∃ v, c.Needed g v ∧ Above d.parent a (d.parent v))
        (fun a h => ?_) fun u a ⟨v, needed, above⟩ _ eq => ⟨v, needed, ?_⟩
      · obtain ⟨v, mem, rfl⟩ := List.mem_map.1 h; exact ⟨v, by grind, .self⟩
      · rw [List.mem_singleton.1 eq]; exact Above.trans (.child .self) above
    obtain ⟨_, _, walk⟩ := Reach.iff_within.1 (s.needed isNeeded)
    exact (d.passes s walk above (by omega)).1
