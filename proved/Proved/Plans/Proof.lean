import Proved.Tree.Proof
import Proved.Steps.CutRow
import Proved.Steps.EnumerateCuts
import Proved.Steps.Translate
/-! # A proof at the plan level -/

namespace PlanLevel
variable {q : Question} {α : Type}

abbrev Rows (p : Star q) := Slots p.star q.Matters

def row (p : Star q) (rows : Rows p) : Record → Option (Nat × Result (SoundRow p.star q.Matters))
  | ⟨.cutRow, slot :: s :: t :: k :: numbers⟩ => some (slot, do
    require (k ≤ numbers.length) "the cut is cut short"
    Steps.cutRow p s t (numbers.take k) (numbers.drop k))
  | ⟨.onceRow, [slot, v]⟩ => some (slot, do
    require (v < q.n) "no such vertex"
    return Steps.relayOnceRow p.star v)
  | ⟨.roundedRow, slot :: divisor :: weights⟩ =>
    some (slot, rows.weighted weights >>= Steps.roundedRow p.star divisor)
  | _ => none

abbrev Cases (p : Star q) (c : Case) := {cases : List Case // p.HasPlan c → ∃ c' ∈ cases, p.HasPlan c'}

def ofSplit {p : Star q} {c : Case} (split : Split p.star c) : Result (Cases p c) := do
  let ⟨cases, h⟩ ← split
  return ⟨cases, fun ⟨J, r, matters, s⟩ => let ⟨c', mem, s'⟩ := h J r s; ⟨c', mem, J, r, matters, s'⟩⟩

def step (p : Star q) (rows : Rows p) (c : Case) : Record → Result (Cases p c)
  | ⟨.goal, [goal]⟩ => ofSplit (Steps.goal p.star c goal)
  | ⟨.branch, [v]⟩ => ofSplit (Steps.branch p.star c v)
  | ⟨.dead, []⟩ => do ofSplit (.close (← Steps.dead p.star c).down)
  | ⟨.bound, scale :: weights⟩ => do
    let ⟨c', kept⟩ ← Steps.bound p.star c scale (← rows.weighted weights)
    return ⟨[c'], fun ⟨J, r, matters, s⟩ => ⟨c', by simp, J, r, matters, kept J r matters s⟩⟩
  | ⟨.enumerate, counted :: slots⟩ => do
    let listed ← slots.mapM fun slot => (rows[slot]?).elim (.error "no such row") .ok
    let ⟨refuted⟩ ← Steps.enumerateCuts p c counted listed
    return ⟨[], (absurd · refuted)⟩
  | _ => .error "this step is not allowed here, or not with so many numbers"

/-- What is left of a case when its translation is closed: at most the plans that hold no sender. -/
def afterTranslation (p : Star q) (c : Case) (s : Nat)
    (closed : ¬ ∃ J r, q.Matters J ∧ Solution p.star c J r ∧
      ∀ senders, q.mustHold s = some senders → ∃ v ∈ senders, J v ∧ v < q.n) : Cases p c :=
  match form : q.mustHold s with
  | none => ⟨[], fun ⟨J, r, matters, solves⟩ => (closed ⟨J, r, matters, solves, by simp [form]⟩).elim⟩
  | some senders =>
    let vertices := senders.filter (· < q.n)
    have without {J r} (matters : q.Matters J) (solves : Solution p.star c J r) : ∀ v ∈ vertices, ¬ J v :=
      fun v mem holds => closed ⟨J, r, matters, solves, by grind⟩
    if internal : ∃ v ∈ vertices, c.role v = .internal then
      ⟨[], fun ⟨J, r, matters, solves⟩ => by have := without matters solves; have := solves.internal; grind⟩
    else ⟨[c.assign vertices .leaf], fun ⟨J, r, matters, solves⟩ =>
      ⟨_, by simp, J, r, matters, solves.withLeaves (without matters solves)⟩⟩

/-- If some plan is a solution of the `first` case, then one is of a `waiting` case. -/
def follow (p : Star q) (first : Case) (resume : ¬ p.HasPlan first → Reading α) :
    (fuel : Nat) → Rows p → (waiting : List Case) → (p.HasPlan first → ∃ c ∈ waiting, p.HasPlan c) →
    Reading α
  | _, _, [], covered => resume (by simpa using covered)
  | 0, _, _, _ => .reject "the proof is too long"
  | fuel + 1, rows, c :: waiting, covered => .next fun record =>
    let goOn (cases : Cases p c) := follow p first resume fuel rows (cases.val ++ waiting) (by
      have := cases.property; simp only [List.mem_append]; grind)
    if c.roots.isEmpty ∧ record.tag ≠ .dead then .reject "the case is closed, so DEAD must follow" else
    match row p rows record, record with
    | some (slot, result), _ => result.andThen fun row =>
      follow p first resume fuel (rows.insert slot row) (c :: waiting) covered
    | none, ⟨.translate, s :: numbers⟩ => (pairs numbers >>= Steps.translate p c s).andThen fun t =>
      TreeLevel.refute t.graph t.case fun refuted => goOn (afterTranslation p c s (mt t.solvable refuted))
    | none, record => (step p rows c record).andThen goOn

/-- Reads a proof that no plan has a price below the goal. -/
def refute (setting : Setting q) (goal : Nat)
    (resume : (∀ I, q.IsPlan I → goal ≤ weight q.n setting.graph.cost I) → Reading α) : Reading α :=
  let p := Star.of setting
  follow p (p.firstCase goal)
    (fun refuted => resume fun _ plan => Nat.le_of_not_lt fun cheap => refuted (p.firstCase_hasPlan plan cheap))
    mostSteps {} [p.firstCase goal] (by simp)

end PlanLevel
