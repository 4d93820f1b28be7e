import Program.Names
import Proved.Answer.Claims
/-! # The verdict in words, which are those of `python -m certify`

The question is worded from the value that the checker was given, and the answer from the claim that
it has proved. -/

def counted (count : Nat) (one many : String) : String := s!"{count} {if count = 1 then one else many}"

def joined (facts : List (Option String)) : String := ", and ".intercalate facts.reduceOption

def Claim.isOptimal (a : Claim) : Bool := a.cost.isSome ∧ a.cost = a.costBound

namespace Statement
variable (s : Statement) (p : Setting s.question) (a : Claim)

def countsLeaves : Bool := !s.isWeighted ∧ s.question.required.isEmpty ∧ s.question.IsPlain

def start : String :=
  match s.question.start with
  | .anyRoot => "any root"
  | .root r => s!"the root {s.name r}"
  | .gateways _ => "the gateways"
  | .senders _ => "each sender"

def planQuestion : String :=
  let q := s.question
  let aim := if s.isWeighted then "the cheapest relays" else "the fewest relays"
  let targets := if q.reachable then "every reachable target" else "every target"
  let limit := q.hops.elim "" (s!" within {counted · "hop" "hops"}")
  let failure := if q.survive then ", also after any one relay fails" else ""
  s!"{aim} that reach {targets} from {s.start}{limit}{failure}"

def part : String :=
  let size := s!", on {counted (p.weigh (fun _ => 1) p.target) "vertex" "vertices"}"
  match p.centre with
  | none => s!"{size}: all that it reaches"
  | some centre =>
    let reachers := match search s.question.n (fun v => (p.graph.into v).filter p.allowed) [centre] fun _ => true with
      | .ok found => p.graph.vertices.filter found.val
      | .error _ => []
    let tie := if p.isTied then " (another part is as large)" else ""
    s!"{size}: the most that one vertex reaches, from {s.name ((s.sorted reachers).headD centre)}{tie}"

def treeQuestion : String :=
  let aim := if s.countsLeaves then "the most leaves" else "the cheapest relays"
  s!"{aim} of an out-branching with {s.start}{if s.question.reachable then s.part p else ""}"

def proved : String :=
  let owner := if s.question.IsPlain then "tree" else "plan"
  let (found, bound) :=
    if s.countsLeaves then
      (a.leafCount.map (s!"the tree has {counted · "leaf" "leaves"}"), a.upperBound.map (s!"no tree has more than {·}"))
    else (a.cost.map (s!"the {owner}'s relays cost {s.amount ·}"),
      a.costBound.map (s!"no {owner}'s relays cost less than {s.amount ·}"))
  if a.infeasible then s!"there is no such {if s.question.IsPlain then "out-branching" else "plan"}"
  else if a.isOptimal then
    s!"{joined [found, if s.countsLeaves then "none has more" else "none cost less"]}: it is optimal"
  else s!"{if found.isNone ∧ bound.isNone then "nothing" else joined [found, bound]}; optimality is not proved"

def inRelays : String :=
  if a.isOptimal then
    let isWholeAndUndirected := s.question.start = .anyRoot ∧ s.question.forbidden.isEmpty ∧
      p.graph.vertices.all fun v => p.target v ∧ p.graph.into v = p.graph.out v
    s!"the least number is {a.cost.getD 0}" ++
      if isWholeAndUndirected then ", which is the connected domination number" else ""
  else joined [a.cost.map (s!"the tree has {·}"), a.costBound.map (s!"no tree has fewer than {·}")]

def reaches (a : Claim) (atLeast : Nat) : String :=
  if a.infeasible ∨ a.upperBound.any (· < atLeast) then "no"
  else if a.leafCount.any (atLeast ≤ ·) then "yes" else "not proved"

def report : Array String := Id.run do
  let q := s.question
  let size := s!"{counted q.n "vertex" "vertices"}, {counted q.arcs.length "arc" "arcs"}"
  let mut lines := #[s!"graph: {size}, SHA-256 {s.graphHash p.graph}",
    s!"question: {if q.IsPlain then s.treeQuestion p else s.planQuestion}"]
  if s.isWeighted then lines := lines.push s!"costs: {s.costs}"
  let holders := match q.start with
    | .gateways vertices => [("gateways", vertices)]
    | .senders vertices => [("senders", vertices)]
    | _ => []
  let unreached := if q.IsPlain then [] else p.graph.vertices.filter fun v => p.wanted v ∧ !p.target v
  for (name, vertices) in [("required", q.required), ("forbidden", q.forbidden), ("optional", q.optional)] ++
      holders ++ [("unreached", unreached)] do
    unless vertices.isEmpty do lines := lines.push s!"{name}: {s.names vertices}"
  lines := lines.push s!"proved: {s.proved a}"
  if s.countsLeaves ∧ (a.cost.isSome ∨ a.costBound.isSome) then lines := lines.push s!"in relays: {s.inRelays p a}"
  if let some atLeast := s.atLeast then
    lines := lines.push s!"at least {counted atLeast "leaf" "leaves"}: {reaches a atLeast}"
  return lines

end Statement
