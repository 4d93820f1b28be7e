import Proved.Answer.Plain
import Proved.Answer.Plan
import Proved.Plans.Proof
/-! # From the tree or plan, and the proof, to the claim -/

variable {q : Question}

/-- The claim that the checker returns, with what the report needs to know of the question. -/
structure Verdict (q : Question) where
  setting : Setting q
  claim : Claim
  holds : claim.Holds q

abbrev Bounder (p : Setting q) := (goal : Nat) →
  (resume : (∀ I, q.IsPlan I → goal ≤ weight q.n p.graph.cost I) → Reading (Verdict q)) → Reading (Verdict q)

namespace Setting
variable (p : Setting q)

def costOf (relays : List Nat) : {cost : Nat // weight q.n q.cost (· ∈ relays) = cost} :=
  let isRelay := Table.mark q.n relays
  ⟨p.weigh q.cost isRelay, (p.weigh_eq (by simp [isRelay])).symm⟩

/-- Adds to what is `shown` that there is no plan, or a bound on the cost, by the proof that follows. -/
def addBound (refute : Bounder p) (shown : Claim) (holds : shown.Holds q) (infeasible : Bool)
    (costBound : Option Nat) (resume : (a : Claim) → a.Holds q → Reading (Verdict q)) : Reading (Verdict q) :=
  if infeasible then
    refute (p.weigh p.graph.cost (fun _ => true) + 1) fun bound =>
      resume { shown with infeasible := true } { holds with
        infeasible := fun _ I plan => by
          have := bound I plan
          have : weight q.n p.graph.cost I ≤ weight q.n p.graph.cost fun _ => True := weight_le (by simp)
          rw [p.weigh_eq (S := fun _ => True) (by simp)] at *; omega }
  else match costBound with
    | none => resume shown holds
    | some least => refute (least - p.paid) fun bound =>
      resume { shown with costBound := some least } { holds with
        costBound := fun _ eq I plan => by have := bound I plan; have := p.cost_eq plan; grind }

def checkPlanAnswer (stated : Claim) : Reading (Verdict q) :=
  let finish shown holds := p.addBound (PlanLevel.refute p) shown holds stated.infeasible stated.costBound
    fun a holds => .done ⟨p, a, holds⟩
  if stated.leafCount.isSome ∨ stated.upperBound.isSome then .reject "with plan parts, leaves are not counted"
  else if stated.cost.isNone then finish {} (by constructor <;> simp)
  else .next fun ⟨tag, relays⟩ =>
    (require (tag = .vertices) "expected a record of VERTICES" >>= fun _ => p.checkPlan relays).andThen
    fun ⟨plan⟩ =>
      let ⟨cost, eq⟩ := p.costOf relays
      if stated.cost ≠ some cost then .reject s!"the plan costs {cost}"
      else finish { relays, cost := some cost } (by constructor <;> simp [plan, eq])

/-- With unit costs, a bound on the relays is one on the leaves. -/
def addUpperBound (plain : q.IsPlain) (most : Nat) (a : Claim) (holds : a.Holds q) : Result (Verdict q) := do
  let ⟨counts⟩ ← ensure (q.required = [] ∧ ∀ v ∈ p.graph.vertices, q.cost v = 1)
    "with costs or required vertices, leaves are not bounded"
  let some least := a.costBound | throw "the bound is lost"
  let ⟨enough⟩ ← ensure (a.costBound = some least ∧ 0 < most ∧ p.weigh (fun _ => 1) p.target ≤ most + least)
    "every tree has a leaf"
  return Verdict.mk p { a with upperBound := some most } { holds with
    upperBound := fun _ eq T => by
      have := holds.costBound least enough.1 _ (T.isPlan plain p.required_allowed)
      have : weight q.n q.cost T.Relay ≤ size q.n T.Relay :=
        weight_le fun v lt h => .inr ⟨h, Nat.le_of_eq (counts.2 v (p.mem_vertices.2 lt))⟩
      have : p.weigh (fun _ => 1) p.target = size q.n q.Target := p.weigh_eq (by simp [p.target_iff])
      have := T.leaves_add counts.1; have := Option.some.inj eq
      omega }

def checkTreeAnswer (plain : q.IsPlain) (stated : Claim) : Reading (Verdict q) :=
  (Renumbering.of p).andThen fun part =>
  let costBound := match stated.upperBound with
    | none => stated.costBound
    | some most => some (max (max (part.count - most) 1) (stated.costBound.getD 0))
  let finish shown holds := p.addBound (part.refute plain) shown holds stated.infeasible costBound fun a holds =>
    match stated.upperBound with
    | none => .done ⟨p, a, holds⟩
    | some most => (p.addUpperBound plain most a holds).andThen .done
  if stated.leafCount.isNone then
    if stated.cost.isSome then .reject "a cost needs a tree" else finish {} (by constructor <;> simp)
  else .next fun ⟨tag, parents⟩ =>
    (require (tag = .vertices) "expected a record of VERTICES" >>= fun _ => part.checkTree parents).andThen
    fun ⟨(relays, leaves), tree⟩ =>
      let ⟨cost, eq⟩ := p.costOf relays
      if stated.leafCount ≠ some leaves then .reject s!"the tree's leaves number {leaves}"
      else if stated.cost.any (· ≠ cost) then .reject s!"the tree costs {cost}"
      else finish { relays, cost := some cost, leafCount := some leaves } (by
        obtain ⟨T, count, same⟩ := tree
        have plan : q.IsPlan (· ∈ relays) := by simp only [same]; exact T.isPlan plain p.required_allowed
        constructor <;> simp [plan, eq]; exact ⟨T, count⟩)

end Setting

/-- Checks what a certificate's header states, by the records that follow its question. -/
def checker (q : Question) (stated : Claim) : Reading (Verdict q) :=
  if stated.infeasible ∧ [stated.cost, stated.costBound, stated.leafCount, stated.upperBound].any (·.isSome)
  then .reject "an infeasible question has no counts"
  else (Setting.of q).andThen fun p =>
    if plain : q.IsPlain then p.checkTreeAnswer plain stated else p.checkPlanAnswer stated
