/-! # What a certificate claims

This file stands alone. The vertices are the numbers below `n`, and a set of vertices is a
predicate. `Proved.lean` shows that the checker accepts only if `Claim.Holds`. -/

/-- `Walk arc start pass k v`: `k` arcs lead from a `start` to `v`, and leave only `pass`. -/
inductive Walk (arc : Nat → Nat → Prop) (start pass : Nat → Prop) : Nat → Nat → Prop
  | first {v} : start v → Walk arc start pass 0 v
  | next {k u v} : Walk arc start pass k u → pass u → arc u v → Walk arc start pass (k + 1) v

/-- Such a walk has at most `limit` arcs, if there is a limit. -/
def Within (arc : Nat → Nat → Prop) (start pass : Nat → Prop) (limit : Option Nat) (v : Nat) :=
  ∃ k, (∀ most, limit = some most → k ≤ most) ∧ Walk arc start pass k v

open Classical in
/-- The sum of `f v` over the `v < n` in `S`. -/
noncomputable def weight (n : Nat) (f : Nat → Nat) (S : Nat → Prop) : Nat :=
  ((List.range n).map fun v => if S v then f v else 0).sum

noncomputable def size (n : Nat) (S : Nat → Prop) : Nat := weight n (fun _ => 1) S

inductive Start
  | anyRoot | root (r : Nat) | gateways (vertices : List Nat) | senders (vertices : List Nat)
  deriving DecidableEq

structure Question where
  n : Nat
  arcs : List (Nat × Nat)
  cost : Nat → Nat := fun _ => 1
  start : Start := .anyRoot
  (required forbidden optional : List Nat := [])
  hops : Option Nat := none
  (survive reachable : Bool := false)

/-- The `holders` have a message at hop 0. If `sends`, they pass it on without being relays. -/
structure Source where
  holders : List Nat
  sends : Bool := false

namespace Question
variable (q : Question)

def Arc (u v : Nat) := (u, v) ∈ q.arcs ∧ u < q.n ∧ v < q.n
def Allowed (v : Nat) := v < q.n ∧ v ∉ q.forbidden
def Wanted (v : Nat) := v < q.n ∧ (v ∉ q.optional ∨ v ∈ q.required)

/-- The root is free or fixed, so that a plan must hold it. -/
def HasRoot : Bool := q.start matches .anyRoot | .root _

/-- The question is about out-branchings: it has no plan parts. -/
def IsPlain := q.HasRoot ∧ q.optional = [] ∧ q.hops = none ∧ q.survive = false

/-- The messages to deliver, if a free root is put at `r`. -/
def sources (r : Nat) : List Source :=
  match q.start with
  | .anyRoot => [{ holders := [r] }]
  | .root fixed => [{ holders := [fixed] }]
  | .gateways vertices => [{ holders := vertices }]
  | .senders vertices => vertices.map fun s => { holders := [s], sends := true }

/-- `v` hears the message in time, if `I` relay and the vertex `failed` passes nothing on. -/
def Hears (s : Source) (I : Nat → Prop) (failed : Option Nat) (v : Nat) :=
  Within q.Arc (· ∈ s.holders) (fun u => (I u ∨ s.sends ∧ u ∈ s.holders) ∧ failed ≠ some u) q.hops v

/-- How many wanted vertices hear `r`, if all that may do so relay. -/
noncomputable def audience (r : Nat) :=
  size q.n fun v => q.Wanted v ∧ q.Hears { holders := [r] } q.Allowed none v

def Competes (v : Nat) := v < q.n ∧ (q.IsPlain ∨ q.Allowed v)

/-- Of those that compete, the lowest vertex with the largest audience. -/
def IsCentre (c : Nat) := q.Competes c ∧
  ∀ v, q.Competes v → q.audience v < q.audience c ∨ q.audience v = q.audience c ∧ c ≤ v

/-- With `reachable`, only those count that can hear every message; a free root is the centre. -/
def Target (v : Nat) :=
  q.Wanted v ∧ (q.reachable → ∃ r, (q.start = .anyRoot → q.IsCentre r) ∧
    ∀ s ∈ q.sources r, q.Hears s q.Allowed none v)

/-- Each target hears the message; with `survive`, also after a relay fails, if it still can. -/
def Delivers (I : Nat → Prop) (s : Source) :=
  ∀ t, q.Target t → q.Hears s I none t ∧
    (q.survive → ∀ f, I f → f ≠ t → q.Hears s q.Allowed (some f) t → q.Hears s I (some f) t)

structure IsPlan (I : Nat → Prop) : Prop where
  allowed : ∀ v, I v → q.Allowed v
  required : ∀ v ∈ q.required, I v
  delivers : ∃ r, ∀ s ∈ q.sources r, q.Delivers I s ∧ (q.HasRoot → ∀ v ∈ s.holders, I v)

/-- The plain case: a tree on the targets, with arcs that lead away from its root. -/
structure OutBranching where
  root : Nat
  parent : Nat → Nat
  root_fits : q.Target root ∧ q.Allowed root ∧ (q.start = .anyRoot ∨ q.start = .root root)
  arcs : ∀ v, q.Target v → v ≠ root → q.Target (parent v) ∧ q.Allowed (parent v) ∧ q.Arc (parent v) v
  acyclic : ∃ depth : Nat → Nat, ∀ v, q.Target v → v ≠ root → depth (parent v) < depth v

variable {q}
def OutBranching.HasChild (T : q.OutBranching) (u) := ∃ v, q.Target v ∧ v ≠ T.root ∧ T.parent v = u
def OutBranching.Relay (T : q.OutBranching) (v) := v = T.root ∨ T.HasChild v ∨ v ∈ q.required
noncomputable def OutBranching.leaves (T : q.OutBranching) :=
  size q.n fun v => q.Target v ∧ ¬ T.HasChild v

end Question

/-- The answer that a certificate gives. `relays` are those of its plan or tree. -/
structure Claim where
  infeasible : Bool := false
  relays : List Nat := []
  (cost costBound leafCount upperBound : Option Nat := none)

structure Claim.Holds (a : Claim) (q : Question) : Prop where
  infeasible : a.infeasible → ∀ I, ¬ q.IsPlan I
  cost : ∀ c, a.cost = some c → q.IsPlan (· ∈ a.relays) ∧ weight q.n q.cost (· ∈ a.relays) = c
  costBound : ∀ b, a.costBound = some b → ∀ I, q.IsPlan I → b ≤ weight q.n q.cost I
  leafCount : ∀ k, a.leafCount = some k → ∃ T : q.OutBranching, T.leaves = k
  upperBound : ∀ b, a.upperBound = some b → ∀ T : q.OutBranching, T.leaves ≤ b
