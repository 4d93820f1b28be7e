import Proved.Plans.Targets
/-! # Testing a plan, by one search for each source and failure -/

namespace Setting
variable {q : Question} (p : Setting q)

def checkFailure (relays : Table Bool) (targets : List Nat) (s : Source) (f : Nat) :
    Result (PLift (∀ t ∈ targets, f ≠ t → q.Hears s q.Allowed (some f) t → q.Hears s (relays ·) (some f) t)) := do
  let ⟨heard, heard_iff⟩ ← p.heard s relays (some f)
  if all : ∀ t ∈ targets, heard t ∨ f = t then return ⟨by grind⟩ else
  let ⟨due, due_iff⟩ ← p.inRange s (some f)
  let ⟨h⟩ ← ensure (∀ t ∈ targets, heard t ∨ f = t ∨ ¬ due t) "if a relay fails, a target is needlessly cut off"
  return ⟨by grind⟩

def checkSource (plan : List Nat) (s : Source) : Result (PLift (q.Delivers (· ∈ plan) s)) := do
  let relays := Table.mark q.n plan
  let targets := p.graph.vertices.filter (p.target ·)
  let ⟨heard, heard_iff⟩ ← p.heard s relays
  let ⟨all⟩ ← ensure (∀ t ∈ targets, heard t) "a target is not reached"
  let ⟨survives⟩ ← ensureAll (if q.survive then plan else []) (p.checkFailure relays targets s)
  return ⟨fun t target => by
    have mem : t ∈ targets := by simp [targets, p.n_eq, p.target_iff, target, target.1.1]
    simp only [relays, Table.get_mark, decide_eq_true_eq] at heard_iff survives
    exact ⟨(heard_iff t).1 (all t mem), fun asked f holds => survives f (by simpa [asked]) t mem⟩⟩

/-- The plan lists its root first, if the question has one. -/
def checkPlan (plan : List Nat) : Result (PLift (q.IsPlan (· ∈ plan))) := do
  let ⟨allowed⟩ ← ensure (∀ v ∈ plan, p.allowed v) "a vertex of the plan is forbidden to relay"
  let others := if q.HasRoot then plan.tail else plan
  require (others = distinct others ∧ (unique q.n plan).length = plan.length) "repeated or unsorted relays"
  let relays := Table.mark q.n plan
  let ⟨required⟩ ← ensure (∀ v ∈ q.required, relays v) "a required vertex is no relay"
  let sources := q.sources (plan.headD 0)
  let ⟨rooted⟩ ← ensure (q.HasRoot → ∀ s ∈ sources, ∀ v ∈ s.holders, plan.head? = some v)
    "the plan does not begin with its root"
  let ⟨delivers⟩ ← ensureAll sources (p.checkSource plan)
  return ⟨fun v mem => (p.allowed_iff v).1 (allowed v mem), by simpa [relays] using required, _,
    fun s mem => ⟨delivers s mem, fun has v holder => List.mem_of_head? (rooted has s mem v holder)⟩⟩

end Setting
