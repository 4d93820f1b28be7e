import Proved.Tree.Case
/-! # LIFT_ROOTS

**Claim.** If `r` is the root, then an internal `v` with an arc to `r` can be the root instead. -/

variable {g : Graph} {c : Case}

def liftAll (isRoot : Table Bool) (pairs : List (Nat × Nat)) : Table Bool :=
  pairs.foldl (fun isRoot (r, v) => (isRoot.set r false).set v true) isRoot

theorem liftAll_sound {I : Nat → Prop} {pairs : List (Nat × Nat)} {isRoot : Table Bool} {r : Nat}
    (valid : ∀ p ∈ pairs, I p.2 ∧ g.Arc p.2 p.1) (mem : I r) (h : isRoot r) :
    ∃ r', I r' ∧ Reach g I r' r ∧ liftAll isRoot pairs r' := by
  induction pairs generalizing isRoot r with
  | nil => exact ⟨r, mem, .root, h⟩
  | cons p pairs ih =>
    obtain ⟨⟨memV, arc⟩, valid⟩ := List.forall_mem_cons.1 valid
    by_cases lifted : r = p.1
    · obtain ⟨r', mem', path, h⟩ := ih (isRoot := (isRoot.set p.1 false).set p.2 true) valid memV (by simp)
      exact ⟨r', mem', path.step memV (lifted ▸ arc), h⟩
    · exact ih (isRoot := (isRoot.set p.1 false).set p.2 true) valid mem (by grind)

def Steps.liftRoots (g : Graph) (c : Case) (pairs : List (Nat × Nat)) : Step g c := do
  let ⟨internal⟩ ← ensure (∀ p ∈ pairs, c.role p.2 = .internal) "the new root is no relay"
  let ⟨arcs⟩ ← ensure (∀ p ∈ pairs, g.hasArc p.2 p.1) "the new root has no arc to the old one"
  let isRoot := liftAll (.mark g.n c.roots) pairs
  Step.replace { c with roots := g.vertices.filter (isRoot ·) } fun ⟨I, r, s⟩ => by
    obtain ⟨r', mem, path, h⟩ := liftAll_sound (g := g) (pairs := pairs) (isRoot := .mark g.n c.roots)
      (fun p mem => ⟨s.internal _ (internal p mem), by simpa using arcs p mem⟩) s.root (by simp [s.possible])
    exact ⟨I, r', s.reroot mem path (by simp [s.lt r' mem, isRoot, h])⟩
