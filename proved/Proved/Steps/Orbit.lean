import Proved.Tree.Case
/-! # ORBIT

**Claim.** A symmetry maps solutions to solutions. So a solution avoids the orbit of `v`, or some
other solution holds `v`. -/

/-- A permutation with its inverse. It keeps each vertex's role, cost and being a target. -/
structure Symmetry (g : Graph) (c : Case) where
  (image inverse : Table Nat)
  undone : ∀ v < g.n, (image v < g.n ∧ inverse (image v) = v) ∧ inverse v < g.n ∧ image (inverse v) = v
  keeps : ∀ v < g.n,
    c.role (image v) = c.role v ∧ g.cost (image v) = g.cost v ∧ g.target (image v) = g.target v
  arcs : ∀ u v, g.Arc u v → g.Arc (image u) (image v) ∧ g.Arc (inverse u) (inverse v)

variable {g : Graph} {c : Case} {I : Nat → Prop} {r : Nat}

namespace Symmetry

def reverse (σ : Symmetry g c) : Symmetry g c where
  image := σ.inverse
  inverse := σ.image
  undone v lt := (σ.undone v lt).symm
  keeps v lt := by have := σ.undone v lt; have := σ.keeps (σ.inverse v); grind
  arcs u v arc := (σ.arcs u v arc).symm

theorem solution (σ : Symmetry g c) {roots} (s : Solution g { c with roots } I r)
    (possible : σ.inverse r ∈ roots) :
    Solution g { c with roots } (fun v => v < g.n ∧ I (σ.image v)) (σ.inverse r) := by
  have undone := σ.undone; have keeps := σ.keeps; have lt := s.lt
  have moved {v} (h : Reach g I r v) :
      Reach g (fun v => v < g.n ∧ I (σ.image v)) (σ.inverse r) (σ.inverse v) := by
    induction h with
    | root => exact .root
    | @step u _ _ mem arc ih =>
      have := (undone u (lt u mem)).2
      exact ih.step ⟨this.1, this.2.symm ▸ mem⟩ (σ.arcs _ _ arc).2
  exact {
    root := by have := (undone r (lt r s.root)).2; exact ⟨this.1, this.2.symm ▸ s.root⟩
    possible, lt := fun _ h => h.1
    reach := fun v h => by
      have small : v < g.n := h.elim g.target_lt (·.1)
      have := moved (s.reach (σ.image v) (h.imp ((keeps v small).2.2 ▸ ·) (·.2)))
      rwa [(undone v small).1.2] at this
    cheap := Nat.lt_of_le_of_lt (weight_le_of_matching (fun a b => a = σ.inverse b)
      (fun a small h _ => ⟨σ.image a, (undone a small).1.1, h.2, (undone a small).1.2.symm,
        Nat.le_of_eq (keeps a small).2.1.symm⟩) (by intros; omega)) s.cheap
    internal := fun v h => have small := lt v (s.internal v h)
      ⟨small, s.internal _ ((keeps v small).1.trans h)⟩
    leaf := fun v h => (keeps v h.1).1 ▸ s.leaf _ h.2 }

def check (g : Graph) (c : Case) (images : List Nat) : Result (Symmetry g c) := do
  let _ ← g.requireVertices images
  let image : Table Nat := ⟨images.toArray⟩
  let inverse := g.vertices.foldl (fun (t : Table Nat) v => t.set (image v) v) (.blank g.n)
  let ⟨undone⟩ ← ensure (∀ v ∈ g.vertices,
    (image v < g.n ∧ inverse (image v) = v) ∧ inverse v < g.n ∧ image (inverse v) = v) "not a permutation"
  let ⟨keeps⟩ ← ensure (∀ v ∈ g.vertices, c.role (image v) = c.role v ∧ g.cost (image v) = g.cost v ∧
    g.target (image v) = g.target v) "the permutation changes a role, a cost or a target"
  let ⟨arcs⟩ ← ensure (∀ v ∈ g.vertices, ∀ u ∈ g.into v,
    g.hasArc (image u) (image v) ∧ g.hasArc (inverse u) (inverse v)) "the permutation loses an arc"
  return {
    image, inverse
    undone := fun v lt => undone v (by simpa), keeps := fun v lt => keeps v (by simpa)
    arcs := fun u v arc => by simpa using arcs v (by simp [g.arc_lt arc]) u arc }

/-- Cuts the numbers into lists of `n` images. Each symmetry is followed by its inverse. -/
def checkAll (g : Graph) (c : Case) : Nat → List Nat → List (Symmetry g c) → Result (List (Symmetry g c))
  | 0, _, done => .ok done
  | count + 1, numbers, done => do
    let σ ← check g c (numbers.take g.n)
    checkAll g c count (numbers.drop g.n) (σ :: σ.reverse :: done)

end Symmetry

def Steps.orbit (g : Graph) (c : Case) (v : Nat) (numbers : List Nat) : Step g c := do
  let ⟨free⟩ ← ensure (v < g.n ∧ c.role v = .free) "only a free vertex can be branched on"
  require (!numbers.isEmpty ∧ numbers.length % g.n = 0) "each permutation needs one image of each vertex"
  let symmetries ← Symmetry.checkAll g c (numbers.length / g.n) numbers []
  let ⟨inOrbit, orbit_iff⟩ ← search g.n (fun x => symmetries.map (·.image x)) [v] (· < g.n)
  let ⟨isRoot, isRoot_iff⟩ ← search g.n (fun x => symmetries.map (·.inverse x)) c.roots (fun _ => true)
  let roots := g.vertices.filter (isRoot ·)
  let first := Case.assign { c with roots } [v] .internal
  have claim x (h : inOrbit x) : ∀ I r, Solution g { c with roots } I r → I x → Solvable g first := by
    refine ((orbit_iff x).1 h).induct
      (P := fun x => ∀ I r, Solution g { c with roots } I r → I x → Solvable g first)
      (fun x eq I r s mem => ⟨I, r, s.withInternal (by grind)⟩) fun y x ih small step I r s mem => ?_
    obtain ⟨σ, listed, rfl⟩ := List.mem_map.1 step
    refine ih _ _ (σ.solution s ?_) ⟨by simpa using small, mem⟩
    have old : r < g.n ∧ isRoot r := by simpa [roots] using s.possible
    have := (isRoot_iff _).2 (((isRoot_iff r).1 old.2).next rfl (List.mem_map.2 ⟨σ, listed, rfl⟩))
    simp [roots, this, (σ.undone r old.1).2.1]
  return ⟨[first, c.assign (g.vertices.filter (inOrbit ·)) .leaf], fun ⟨I, r, s⟩ => by
    by_cases meets : ∃ x, inOrbit x ∧ I x
    · obtain ⟨x, h, mem⟩ := meets
      have possible : r ∈ roots := by simp [roots, s.lt r s.root, (isRoot_iff r).2 (.first s.possible)]
      exact ⟨first, by simp, claim x h I r (s.withRoots possible) mem⟩
    · exact ⟨_, by simp, I, r, s.withLeaves (l := g.vertices.filter (inOrbit ·)) (by grind)⟩⟩
