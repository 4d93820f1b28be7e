import Proved.Steps.Part
import Proved.Steps.Dead
/-! # PARTS

**Claim.** A solution pays for the internal vertices, and for the free ones that each of several
disjoint parts needs. -/

/-- Reads a whole proof that a case has no solution, and goes on with `resume`. -/
abbrev Refuter (α : Type) := (g : Graph) → (c : Case) → (resume : ¬ Solvable g c → Reading α) → Reading α

/-- Reads the parts up to the closing DEAD. Those so far hold the `taken` vertices, and cost `paid`. -/
def readParts {α} {g : Graph} {c : Case} (refute : Refuter α) (d : Dominators g c) (isRoot : Table Bool)
    (marked : ∀ r ∈ c.roots, isRoot r) (resume : ¬ Solvable g c → Reading α) :
    (fuel : Nat) → (taken : Table Bool) → (paid : Nat) →
    (∀ I r, Solution g c I r → paid ≤ weight g.n g.cost fun v => I v ∧ c.role v = .free ∧ taken v) →
    Reading α
  | 0, _, _, _ => .reject "the proof is too long"
  | fuel + 1, taken, paid, proved => .next fun
    | ⟨.part, least :: numbers⟩ =>
      let members := numbers.take (numbers.length / 2)
      Result.andThen (do
        require (numbers.length % 2 = 0) "each vertex of the part needs a number"
        let _ ← g.requireVertices members
        let disjoint ← ensure (∀ v ∈ members, ¬ taken v) "two parts share a vertex"
        let p ← Part.check g c members (numbers.drop members.length)
        let same ← ensure (p.members = members) "the part has other vertices"
        return (⟨p, same.down ▸ disjoint.down⟩ : {p : Part g c // ∀ v ∈ p.members, ¬ taken v}))
      fun ⟨p, disjoint⟩ => refute (p.graph d isRoot) (p.case isRoot least) fun refuted =>
        readParts refute d isRoot marked resume fuel (taken.setAll p.members true) (paid + least)
          fun I r s => Nat.le_trans
            (Nat.add_le_add (proved I r s) (p.claim d s (marked r s.possible) refuted))
            (weight_disjoint (by grind))
    | ⟨.dead, []⟩ =>
      if reached : c.goal ≤ c.internalCost g + paid then
        resume fun ⟨I, r, s⟩ => by
          have := s.free_cost
          have : paid ≤ weight g.n g.cost fun v => I v ∧ c.role v = .free :=
            Nat.le_trans (proved I r s) (weight_le (by grind))
          omega
      else (Steps.dead g c).andThen fun ⟨refuted⟩ => resume fun ⟨I, r, s⟩ => refuted I r s
    | _ => .reject "expected a part, or the end of them"

def Steps.parts {α} (refute : Refuter α) (g : Graph) (c : Case) (parents : List Nat)
    (resume : ¬ Solvable g c → Reading α) : Reading α :=
  (Dominators.check g c parents).andThen fun d =>
    readParts refute d (.mark g.n c.roots) (by simp) resume mostSteps (.blank g.n) 0 (by simp)
