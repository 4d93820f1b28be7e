import Proved.Tree.Graph
/-! # Cases and their solutions

Each step replaces a case by a list of cases, of which one has a solution if it had. -/

inductive Role | free | internal | leaf
  deriving Inhabited

/-- Written out, since a derived test would not be inlined. -/
@[inline] instance : DecidableEq Role
  | .free, .free | .internal, .internal | .leaf, .leaf => isTrue rfl
  | .free, .internal | .free, .leaf | .internal, .free | .internal, .leaf | .leaf, .free
  | .leaf, .internal => isFalse nofun

structure Case where
  role : Table Role
  roots : List Nat
  goal : Nat

/-- `r` is in `I`, and reaches every target and all of `I` by paths that leave only `I`. -/
structure Relaying (g : Graph) (I : Nat → Prop) (r : Nat) : Prop where
  root : I r
  lt : ∀ v, I v → v < g.n
  reach : ∀ v, g.target v ∨ I v → Reach g I r v

structure Solution (g : Graph) (c : Case) (I : Nat → Prop) (r : Nat) : Prop
    extends Relaying g I r where
  cheap : weight g.n g.cost I < c.goal
  internal : ∀ v, c.role v = .internal → I v
  leaf : ∀ v, I v → c.role v ≠ .leaf
  possible : r ∈ c.roots

def Solvable (g : Graph) (c : Case) : Prop := ∃ I r, Solution g c I r

/-- What a step returns. -/
abbrev Step (g : Graph) (c : Case) :=
  Result {cases : List Case // Solvable g c → ∃ c' ∈ cases, Solvable g c'}

/-- What a step returns that keeps each solution as it is. It serves the plan level too. -/
abbrev Split (g : Graph) (c : Case) :=
  Result {cases : List Case // ∀ I r, Solution g c I r → ∃ c' ∈ cases, Solution g c' I r}

variable {g : Graph} {c : Case} {I : Nat → Prop} {r : Nat}

@[inline] def Split.step (split : Split g c) : Step g c := do
  let ⟨cases, h⟩ ← split
  return ⟨cases, fun ⟨I, r, s⟩ => let ⟨c', mem, s'⟩ := h I r s; ⟨c', mem, I, r, s'⟩⟩

@[inline] def Split.narrow (c' : Case) (h : ∀ I r, Solution g c I r → Solution g c' I r) : Split g c :=
  .ok ⟨[c'], by simpa using h⟩

@[inline] def Step.replace (c' : Case) (h : Solvable g c → Solvable g c') : Step g c :=
  .ok ⟨[c'], by simpa using h⟩

@[inline] def Split.close (h : ∀ I r, ¬ Solution g c I r) : Split g c := .ok ⟨[], by simpa using h⟩

namespace Case

def assign (c : Case) (vertices : List Nat) (role : Role) : Case :=
  { c with role := c.role.setAll vertices role }

abbrev Needed (c : Case) (g : Graph) (v : Nat) : Prop := g.target v ∨ c.role v = .internal

def internalCost (c : Case) (g : Graph) : Nat :=
  total g.vertices fun v => if c.role v = .internal then g.cost v else 0

theorem internalCost_eq : c.internalCost g = weight g.n g.cost (c.role · = .internal) := by
  rw [weight_computed (c.role · = .internal) (by simp)]; simp [internalCost, g.vertices_eq]

/-- No leaf is a possible root, and a sole possible root is internal. -/
def settle (c : Case) : Case :=
  match c.roots.filter (c.role · ≠ .leaf) with
  | [r] => { c with roots := [r], role := if c.role r = .free then c.role.set r .internal else c.role }
  | roots => { c with roots }

end Case

namespace Solution
variable (s : Solution g c I r)
include s

theorem needed {v} (h : c.Needed g v) : Reach g I r v := s.reach v (h.imp id (s.internal v))

theorem withInternal {l : List Nat} (h : ∀ v ∈ l, I v) : Solution g (c.assign l .internal) I r :=
  { s with
    internal := by have := s.internal; simp [Case.assign]; grind
    leaf := by have := s.leaf; simp [Case.assign]; grind }

theorem withLeaves {l : List Nat} (h : ∀ v ∈ l, ¬ I v) : Solution g (c.assign l .leaf) I r :=
  { s with
    internal := by have := s.internal; simp [Case.assign]; grind
    leaf := by have := s.leaf; simp [Case.assign]; grind }

theorem withRoots {roots : List Nat} (h : r ∈ roots) : Solution g { c with roots } I r :=
  { s with possible := h }

/-- Any vertex of `I` that reaches the root can be the root. -/
theorem reroot {r' : Nat} {roots : List Nat} (mem : I r') (h : Reach g I r' r) (possible : r' ∈ roots) :
    Solution g { c with roots } I r' :=
  { s with root := mem, reach := fun v hv => h.trans (s.reach v hv), possible }

theorem settle : Solution g c.settle I r := by
  have mem : r ∈ c.roots.filter (c.role · ≠ .leaf) := by simp [s.possible, s.leaf r s.root]
  have := s.internal; have := s.leaf; have := s.root
  unfold Case.settle; split
  · exact { s with possible := by grind, internal := by grind, leaf := by grind }
  · exact s.withRoots mem

/-- The cost of a solution is that of the internal vertices and that of its free ones. -/
theorem free_cost : c.internalCost g + weight g.n g.cost (fun v => I v ∧ c.role v = .free) < c.goal := by
  rw [Case.internalCost_eq]
  exact Nat.lt_of_le_of_lt (weight_disjoint (by have := s.internal; grind)) s.cheap

end Solution

/-- The first case of a proof: the targets of cost 0 are internal, unless they are leaves. -/
def Case.first (g : Graph) (isLeaf : Nat → Bool) (roots : List Nat) (goal : Nat) : Case :=
  { roots, goal, role := .of g.n fun v =>
      if isLeaf v then .leaf else if g.target v ∧ g.cost v = 0 then .internal else .free }

/-- Drop from `I` what the root does not reach, and add those internal vertices. -/
theorem Case.first_solvable {isLeaf : Nat → Bool} {roots : List Nat} {goal : Nat}
    (root : I r) (possible : r ∈ roots) (fits : ∀ v, I v → v < g.n ∧ ¬ isLeaf v)
    (reach : ∀ v, g.target v → Reach g I r v) (cheap : weight g.n g.cost I < goal) :
    Solvable g (Case.first g isLeaf roots goal) := by
  let J v := I v ∧ Reach g I r v ∨ g.target v ∧ g.cost v = 0 ∧ ¬ isLeaf v
  have kept : ∀ v, Reach g I r v → Reach g J r v := fun v h => by
    induction h with
    | root => exact .root
    | step h mem arc ih => exact ih.step (.inl ⟨mem, h⟩) arc
  have free : (default : Role) = .free := rfl
  exact ⟨J, r, {
    root := .inl ⟨root, .root⟩, possible
    lt := by have := @g.target_lt; grind
    reach := by grind
    cheap := Nat.lt_of_le_of_lt (weight_le (by grind)) cheap
    internal := by simp only [first]; grind
    leaf := by simp only [first]; grind }⟩
