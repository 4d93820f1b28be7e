import Proved.Basic.Bits
import Proved.Basic.Search
import Proved.Basic.Store
/-! # The graph that a proof is about -/

/-- Arcs have numbers: `arcsInto v` lists those with the head `v`. -/
structure Graph where
  (n m : Nat)
  vertices : List Nat
  (into out arcsInto : Table (List Nat))
  (tail head cost : Table Nat)
  target : Table Bool
  /-- Made only when ENUMERATE first asks for them. -/
  masks : Thunk (Masks n into)
  vertices_eq : vertices = List.range n
  mem_out : ∀ {u v}, v ∈ out u ↔ u ∈ into v
  arc_lt : ∀ {u v}, u ∈ into v → u < n ∧ v < n
  into_eq : ∀ v, into v = (arcsInto v).map tail
  head_eq : ∀ {a v}, a ∈ arcsInto v → head a = v
  nodup_arcsInto : ∀ v, (arcsInto v).Nodup
  target_lt : ∀ {v}, target v → v < n

namespace Graph

abbrev Arc (g : Graph) (u v : Nat) : Prop := u ∈ g.into v

@[simp, grind =] theorem mem_vertices {g : Graph} {v} : v ∈ g.vertices ↔ v < g.n := by
  simp [g.vertices_eq]

theorem Arc.number {g : Graph} {u v} (arc : g.Arc u v) : ∃ a ∈ g.arcsInto v, g.tail a = u := by
  simpa [Arc, g.into_eq] using arc

/-- Walks down both lists at once, so that the shorter one sets the time. -/
def inBoth (u v : Nat) : List Nat → List Nat → Bool
  | a :: l, b :: m => a == u || b == v || inBoth u v l m
  | _, _ => false

def hasArc (g : Graph) (u v : Nat) : Bool := inBoth u v (g.into v) (g.out u)

@[simp, grind =] theorem hasArc_iff {g : Graph} {u v} : g.hasArc u v ↔ g.Arc u v := by
  have : ∀ l m, (u ∈ l ↔ v ∈ m) → (inBoth u v l m ↔ u ∈ l) := by
    intro l m; fun_induction inBoth u v l m
    · grind
    · rename_i l m _; cases l <;> cases m <;> grind
  exact this _ _ g.mem_out.symm

/-- The arcs without loops and repetitions, by their heads. -/
def tidyArcs (n : Nat) (arcs : List (Nat × Nat)) : Array (Nat × Nat) :=
  let tails := arcs.foldl (init := .blank n) fun (tails : Table (List Nat)) (u, v) =>
    if u < n ∧ v < n ∧ u ≠ v then tails.set v (u :: tails v) else tails
  (List.range n).foldl (fun all v => (distinct (tails v)).foldl (fun all u => all.push (u, v)) all) #[]

theorem mem_tidyArcs {n u v : Nat} {arcs : List (Nat × Nat)} :
    (u, v) ∈ tidyArcs n arcs ↔ (u, v) ∈ arcs ∧ u < n ∧ v < n ∧ u ≠ v := by
  have tails w (t : Table (List Nat)) : u ∈ arcs.foldl (fun (t : Table (List Nat)) (u, v) =>
      if u < n ∧ v < n ∧ u ≠ v then t.set v (u :: t v) else t) t w ↔
        u ∈ t w ∨ (u, w) ∈ arcs ∧ u < n ∧ w < n ∧ u ≠ w := by
    induction arcs generalizing t with
    | nil => simp
    | cons arc arcs ih => rw [List.foldl_cons, ih]; clear ih; grind
  have all (l : List Nat) (f : Nat → List Nat) (found : Array (Nat × Nat)) :
      (u, v) ∈ l.foldl (fun all v => (f v).foldl (fun all u => all.push (u, v)) all) found ↔
        (u, v) ∈ found ∨ v ∈ l ∧ u ∈ f v := by
    induction l generalizing found with
    | nil => simp
    | cons w l ih => rw [List.foldl_cons, ih]; clear ih; simp; grind
  rw [tidyArcs, all, mem_distinct, tails]; simp; omega

theorem numbered (arcs : Array (Nat × Nat)) (u v : Nat) :
    (∃ a, a < arcs.size ∧ (Table.mk (arcs.map (·.1))) a = u ∧ (Table.mk (arcs.map (·.2))) a = v) ↔
      (u, v) ∈ arcs := by
  simp only [Array.mem_iff_getElem, Table.get]
  constructor <;> rintro ⟨a, lt, h⟩ <;> exact ⟨a, lt, by grind⟩

def make (n : Nat) (arcs : List (Nat × Nat)) (cost : Nat → Nat) (target : Nat → Bool) : Graph :=
  let all := tidyArcs n arcs
  let tail : Table Nat := .mk (all.map (·.1))
  let head : Table Nat := .mk (all.map (·.2))
  let arcsInto := Table.groupBelow n all.size head id
  let into := Table.groupBelow n all.size head tail
  have ends : ∀ a < all.size, tail a < n ∧ head a < n := fun a lt => by
    have := mem_tidyArcs.1 ((numbered all (tail a) (head a)).1 ⟨a, lt, rfl, rfl⟩); omega
  { n, m := all.size, vertices := List.range n, tail, head, arcsInto, into
    out := .groupBelow n all.size tail head
    masks := .mk fun _ => .of n into
    cost := .of n cost, target := .of n target
    vertices_eq := rfl
    mem_out := by intro u v; simp [into]; grind
    arc_lt := by intro u v; simp [into]; grind
    into_eq := by simp [arcsInto, into]
    head_eq := by simp [arcsInto]
    nodup_arcsInto := fun v => by
      simpa [arcsInto, List.Nodup] using List.Pairwise.filter _ (List.nodup_range (n := all.size))
    target_lt := by simp; grind }

variable {n : Nat} {arcs : List (Nat × Nat)} {cost : Nat → Nat} {target : Nat → Bool} {u v : Nat}

@[simp, grind =] theorem make_n : (make n arcs cost target).n = n := rfl

@[simp, grind =] theorem make_cost : (make n arcs cost target).cost v = if v < n then cost v else 0 := by
  simp [make]

@[simp, grind =] theorem make_target : (make n arcs cost target).target v ↔ v < n ∧ target v := by
  simp [make]

@[simp] theorem make_arc :
    u ∈ (make n arcs cost target).into v ↔ (u, v) ∈ arcs ∧ u < n ∧ v < n ∧ u ≠ v := by
  have := numbered (tidyArcs n arcs) u v
  rw [mem_tidyArcs] at this
  simp [make]; grind

attribute [irreducible] make

end Graph

/-- `r` reaches `v` by a path that leaves only vertices of `I`. -/
inductive Reach (g : Graph) (I : Nat → Prop) (r : Nat) : Nat → Prop
  | root : Reach g I r r
  | step {u v} : Reach g I r u → I u → g.Arc u v → Reach g I r v

namespace Reach
variable {g : Graph} {I J : Nat → Prop} {r u v : Nat}

theorem mono (h : Reach g I r v) (sub : ∀ v, I v → J v) : Reach g J r v := by
  induction h with
  | root => exact root
  | step _ mem arc ih => exact ih.step (sub _ mem) arc

theorem trans (h : Reach g I r u) (h' : Reach g I u v) : Reach g I r v := by
  induction h' with
  | root => exact h
  | step _ mem arc ih => exact ih.step mem arc

/-- A step along an arc that `Graph.make` drops if it is a loop. -/
theorem stepOrStay (h : Reach g I r u) (mem : I u) (arc : u ≠ v → g.Arc u v) : Reach g I r v := by
  by_cases same : u = v
  · exact same ▸ h
  · exact h.step mem (arc same)

theorem last (h : Reach g I r v) : v = r ∨ ∃ u, I u ∧ g.Arc u v := by cases h <;> grind

/-- A path to a set starts in it, or enters it. -/
theorem enters (h : Reach g I r v) (S : Nat → Prop) (mem : S v) :
    S r ∨ ∃ u w, I u ∧ ¬ S u ∧ S w ∧ g.Arc u w := by
  induction h <;> grind

theorem iff_within : Reach g I r v ↔ Within g.Arc (· = r) I none v := by
  refine ⟨fun h => ?_, fun h => h.induct (by grind [root]) fun _ _ h => h.step⟩
  induction h with
  | root => exact .first rfl
  | step _ mem arc ih => exact ih.next mem arc

end Reach

def Graph.reach (g : Graph) (relays : Nat → Bool) (r : Nat) :
    Result {t : Table Bool // ∀ v, t v ↔ Reach g (relays ·) r v} := do
  let ⟨t, h⟩ ← search g.n g.out [r] relays
  return ⟨t, by simpa [Reach.iff_within, g.mem_out] using h⟩

def Graph.requireVertices (g : Graph) (l : List Nat) : Result (PLift (∀ v ∈ l, v < g.n)) :=
  ensure (∀ v ∈ l, v < g.n) "no such vertex"
