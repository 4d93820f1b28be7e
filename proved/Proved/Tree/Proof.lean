import Proved.Steps.ArcRow
import Proved.Steps.Bound
import Proved.Steps.Branch
import Proved.Steps.Dominated
import Proved.Steps.Enumerate
import Proved.Steps.Goal
import Proved.Steps.LiftRoots
import Proved.Steps.OnceRow
import Proved.Steps.Orbit
import Proved.Steps.ParentRow
import Proved.Steps.Parts
import Proved.Steps.Reroot
import Proved.Steps.RoundedRow
import Proved.Steps.SplitRoots
import Proved.Steps.VertexRow
/-! # A proof at the tree level

It reads steps until the case, and each one that splits off it, is closed. -/

namespace TreeLevel

abbrev Rows (g : Graph) := Slots g fun _ => True

/-- The row that a record makes, if it is a step that stores one. -/
def row (g : Graph) (rows : Rows g) : Record → Option (Nat × Result (SoundRow g fun _ => True))
  | ⟨.vertexRow, slot :: witness :: others⟩ => some (slot, Steps.vertexRow g witness others)
  | ⟨.arcRow, slot :: witness :: others⟩ => some (slot, Steps.arcRow g witness others)
  | ⟨.parentRow, [slot, v, u]⟩ => some (slot, Steps.parentRow g v u)
  | ⟨.onceRow, [slot, v]⟩ => some (slot, Steps.onceRow g v)
  | ⟨.roundedRow, slot :: divisor :: weights⟩ =>
    some (slot, rows.weighted weights >>= Steps.roundedRow g divisor)
  | _ => none

def step (g : Graph) (rows : Rows g) (c : Case) : Record → Step g c
  | ⟨.goal, [goal]⟩ => (Steps.goal g c goal).step
  | ⟨.branch, [v]⟩ => (Steps.branch g c v).step
  | ⟨.splitRoots, region⟩ => (Steps.splitRoots g c region).step
  | ⟨.dead, []⟩ => do (Split.close (← Steps.dead g c).down).step
  | ⟨.border, members⟩ => (Steps.border g c members).step
  | ⟨.dominators, parents⟩ => (Steps.dominators g c parents).step
  | ⟨.dominated, numbers⟩ => do Steps.dominated g c (← pairs numbers)
  | ⟨.reroot, [w]⟩ => Steps.reroot g c w
  | ⟨.bound, scale :: weights⟩ => do
    let ⟨c', kept⟩ ← Steps.bound g c scale (← rows.weighted weights)
    (Split.narrow c' (kept · · trivial)).step
  | ⟨.enumerate, []⟩ => do (Split.close (← Steps.enumerate g c).down).step
  | ⟨.liftRoots, numbers⟩ => do Steps.liftRoots g c (← pairs numbers)
  | ⟨.orbit, v :: permutations⟩ => Steps.orbit g c v permutations
  | _ => .error "this step is not allowed here"

/-- If the `first` case has a solution, then so has one of the `waiting` ones. -/
def follow {α} (inPart : Refuter α) (g : Graph) (first : Case) (resume : ¬ Solvable g first → Reading α) :
    (fuel : Nat) → Rows g → (waiting : List Case) → (Solvable g first → ∃ c ∈ waiting, Solvable g c) →
    Reading α
  | _, _, [], covered => resume (by simpa using covered)
  | 0, _, _, _ => .reject "the proof is too long"
  | fuel + 1, rows, c :: waiting, covered => .next fun record =>
    match row g rows record with
    | some (slot, result) => result.andThen fun row =>
      follow inPart g first resume fuel (rows.insert slot row) (c :: waiting) covered
    | none =>
      if record.tag = .parts then
        Steps.parts inPart g c record.numbers fun refuted =>
          follow inPart g first resume fuel rows waiting (by grind)
      else (step g rows c record).andThen fun ⟨cases, kept⟩ =>
        follow inPart g first resume fuel rows (cases.map Case.settle ++ waiting) (by
          have settled c' (h : Solvable g c') : Solvable g c'.settle := let ⟨I, r, s⟩ := h; ⟨I, r, s.settle⟩
          simp only [List.mem_append, List.mem_map]; grind)

def refuter {α} : (nesting : Nat) → Refuter α
  | 0, _, _, _ => .reject "the parts are nested too deeply"
  | nesting + 1, g, c, resume =>
    follow (refuter nesting) g c resume mostSteps {} [c.settle]
      fun ⟨I, r, s⟩ => ⟨c.settle, by simp, I, r, s.settle⟩

/-- The whole graph, and parts to a depth of 32. -/
def refute {α} : Refuter α := refuter 33

end TreeLevel
