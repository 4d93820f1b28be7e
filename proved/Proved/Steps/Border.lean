import Proved.Tree.Case
/-! # BORDER

**Claim.** If the root reaches a member of `S`, then it is a member, or `I` holds a *way in*: a
non-leaf outside `S` with an arc into `S`. -/

variable {g : Graph} {c : Case} {I : Nat → Prop} {r : Nat}

/-- The vertices outside the set with an arc into it, perhaps repeated. -/
def Graph.border (g : Graph) (S : List Nat) (inS : Store Bool) : List Nat :=
  S.flatMap fun v => (g.into v).filter (!inS ·)

theorem Reach.border {S : List Nat} {v} (h : Reach g I r v) (mem : v ∈ S) :
    r ∈ S ∨ ∃ u ∈ g.border S (.mark g.n S), I u := by
  have := h.enters (· ∈ S) mem
  simp [Graph.border]; grind

def Steps.border (g : Graph) (c : Case) (S : List Nat) : Split g c := do
  require (!S.isEmpty) "the set is empty"
  let _ ← g.requireVertices S
  let inS := Store.mark g.n S
  let waysIn := (g.border S inS).filter (c.role · ≠ .leaf)
  have claim {I r} (s : Solution g c I r) {v} (mem : v ∈ S) (h : Reach g I r v) :
      inS r ∨ ∃ u ∈ waysIn, I u := by
    have := h.border mem; have := s.leaf; grind
  if needed : ∃ v ∈ S, c.Needed g v then
    have claim {I r} (s : Solution g c I r) : inS r ∨ ∃ u ∈ waysIn, I u :=
      let ⟨_, mem, h⟩ := needed; claim s mem (s.needed h)
    match first : waysIn.head? with
    | none =>
      Split.narrow { c with roots := c.roots.filter (inS ·) } fun I r s =>
        s.withRoots (by have := claim s; have := s.possible; simp at first; grind)
    | some way =>
      let ⟨h⟩ ← ensure ((∀ u ∈ waysIn, u = way) ∧ ∀ r ∈ c.roots, ¬ inS r) "the set has another way in"
      Split.narrow (c.assign [way] .internal) fun I r s =>
        s.withInternal (by have := claim s; have := s.possible; grind)
  else
    let ⟨h⟩ ← ensure (waysIn.isEmpty ∧ ∀ r ∈ c.roots, ¬ inS r) "the set has a way in"
    Split.narrow (c.assign S .leaf) fun I r s => s.withLeaves fun v mem holds => by
      have := claim s mem (s.reach v (.inr holds)); have := s.possible; grind
