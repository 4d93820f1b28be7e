import Proved.Tree.Case
/-! # Rows, and the breadth-first tree that they speak of

The variables have numbers: root(v) is `v`, relay(v) is `n + v`, and arc number `a` is `2 n + a`. -/

/-- A relaying set with a breadth-first tree. `via v` is the number of the arc into `v`. -/
structure Tree (g : Graph) where
  I : Nat → Prop
  r : Nat
  (via depth : Nat → Nat)
  relaying : Relaying g I r
  parent : ∀ v, I v → v ≠ r →
    via v ∈ g.arcsInto v ∧ I (g.tail (via v)) ∧ depth v = depth (g.tail (via v)) + 1
  shallow : ∀ u v, I u → g.Arc u v → depth v ≤ depth u + 1

variable {g : Graph}

theorem Relaying.tree {I r} (h : Relaying g I r) : ∃ T : Tree g, T.I = I ∧ T.r = r := by
  obtain ⟨depth, least⟩ := exists_depth (Walk g.Arc (· = r) I)
  have walk v (mem : I v) : Walk g.Arc (· = r) I (depth v) v :=
    let ⟨_, _, w⟩ := Reach.iff_within.1 (h.reach v (.inr mem)); (least _ _ w).1
  have shallow u v (mem : I u) (arc : g.Arc u v) := (least _ _ ((walk u mem).next mem arc)).2
  have choice v : ∃ a, I v → v ≠ r → a ∈ g.arcsInto v ∧ I (g.tail a) ∧ depth v = depth (g.tail a) + 1 := by
    by_cases mem : I v
    · have w := walk v mem
      generalize eq : depth v = k at w
      cases w with
      | first root => exact ⟨0, by grind⟩
      | @next k u _ w memU arc =>
        have := shallow u v memU arc; have := (least _ _ w).2
        obtain ⟨a, _, _⟩ := arc.number
        exact ⟨a, by grind⟩
    · exact ⟨0, by grind⟩
  obtain ⟨via, parent⟩ := Classical.axiomOfChoice choice
  exact ⟨{ I, r, via, depth, relaying := h, parent, shallow }, rfl, rfl⟩

@[inline] def Graph.relayVar (g : Graph) (v : Nat) := g.n + v
@[inline] def Graph.arcVar (g : Graph) (a : Nat) := g.n + g.n + a

namespace Tree
variable (T : Tree g)

open Classical in
/-- The vertices of `I` other than the root. -/
noncomputable def below : List Nat := (List.range g.n).filter fun v => T.I v ∧ v ≠ T.r

/-- The variables that are 1. -/
noncomputable def ones : List Nat :=
  T.r :: (T.below.map g.relayVar ++ T.below.map fun v => g.arcVar (T.via v))

/-- How many of the listed variables are 1. -/
noncomputable def hits (variables : List Nat) : Nat := total variables fun i => T.ones.count i

theorem mem_below {v} : v ∈ T.below ↔ T.I v ∧ v ≠ T.r := by
  have := T.relaying.lt v; simp [below]; grind

theorem root_lt : T.r < g.n := T.relaying.lt _ T.relaying.root

theorem arc_via {v} (mem : T.I v) (ne : v ≠ T.r) : g.Arc (g.tail (T.via v)) v := by
  rw [Graph.Arc, g.into_eq]; exact List.mem_map_of_mem (T.parent v mem ne).1

theorem root_one : T.r ∈ T.ones := by simp [ones]

theorem relay_one {v} (mem : T.I v) (ne : v ≠ T.r) : g.relayVar v ∈ T.ones := by
  simp [ones, mem_below]; grind

theorem arc_one {v} (mem : T.I v) (ne : v ≠ T.r) : g.arcVar (T.via v) ∈ T.ones := by
  simp [ones, mem_below]; grind

theorem of_root_one {v} (lt : v < g.n) (h : v ∈ T.ones) : v = T.r := by
  simp [ones, Graph.relayVar, Graph.arcVar] at h; grind

theorem of_arc_one {a v} (into : a ∈ g.arcsInto v) (h : g.arcVar a ∈ T.ones) :
    T.I v ∧ v ≠ T.r ∧ T.via v = a := by
  have := T.root_lt
  simp [ones, Graph.relayVar, Graph.arcVar, mem_below] at h
  obtain _ | ⟨w, ⟨mem, _⟩, _⟩ | ⟨w, ⟨mem, ne⟩, rfl⟩ := h
  · omega
  · have := T.relaying.lt w mem; omega
  · have := g.head_eq into; have := g.head_eq (T.parent w mem ne).1; grind

theorem nodup_ones : T.ones.Nodup := by
  have nodup : T.below.Pairwise (· ≠ ·) := List.Pairwise.filter _ List.nodup_range
  have := T.root_lt; have := T.relaying.lt
  simp only [ones, List.nodup_cons, List.nodup_append]
  refine ⟨?_, ?_, ?_, ?_⟩
  · simp [Graph.relayVar, Graph.arcVar]; grind
  · exact nodup.map _ (by simp [Graph.relayVar])
  · refine List.pairwise_map.2 (nodup.imp_of_mem fun {u v} hu hv ne => ?_)
    rw [mem_below] at hu hv
    have := g.head_eq (T.parent u hu.1 hu.2).1; have := g.head_eq (T.parent v hv.1 hv.2).1
    grind [Graph.arcVar]
  · simp [Graph.relayVar, Graph.arcVar, mem_below]; grind

variable {T}

theorem hits_pos {l : List Nat} {i} (mem : i ∈ l) (one : i ∈ T.ones) : 1 ≤ T.hits l :=
  Nat.le_trans (List.count_pos_iff.2 one) (le_total (T.ones.count ·) mem)

theorem hits_zero {l : List Nat} (h : ∀ i ∈ l, i ∉ T.ones) : T.hits l = 0 := by
  rw [hits, total_congr (g := fun _ => 0) fun i mem => List.count_eq_zero.2 (h i mem), total_zero]

theorem hits_le_one {l : List Nat} (nodup : l.Nodup) (only : Nat) (h : ∀ i ∈ l, i ∈ T.ones → i = only) :
    T.hits l ≤ 1 := by
  refine Nat.le_trans (total_le (g := fun i => if i = only then 1 else 0) fun i mem => ?_) ?_
  · rw [T.nodup_ones.count]; grind
  · rw [total_single nodup]; grind

end Tree

/-- A coefficient times the sum of some variables. -/
structure Term where
  factor : Nat
  variables : Array Nat

/-- The inequality `plus - minus ≥ demand - credit`. All is kept in natural numbers, which the
compiled program holds in machine words up to 2⁶³.

Its provisos are that each of the `witnesses` is in `I`, and that each arc among the `guards` has
its head in `I` or its tail outside. `width` is only a hint: no variable is as high. -/
structure Row where
  (plus minus : List Term := [])
  (demand credit : Nat := 0)
  (witnesses guards : List Nat := [])
  width : Nat

def Term.unit (variables : Array Nat) : List Term := [⟨1, variables⟩]

noncomputable def Tree.value (T : Tree g) (terms : List Term) : Nat :=
  total terms fun term => term.factor * T.hits term.variables.toList

@[simp] theorem Tree.value_nil (T : Tree g) : T.value [] = 0 := rfl
@[simp] theorem Tree.value_unit (T : Tree g) (a : Array Nat) : T.value (Term.unit a) = T.hits a.toList := by
  simp [value, Term.unit]

def Row.Applies (row : Row) (T : Tree g) :=
  (∀ w ∈ row.witnesses, T.I w) ∧ ∀ a ∈ row.guards, T.I (g.tail a) → T.I (g.head a)

def Row.Holds (row : Row) (T : Tree g) :=
  row.Applies T → row.demand + T.value row.minus ≤ row.credit + T.value row.plus

/-- A row that holds for the trees that matter: all of them, or at the plan level those of plans. -/
abbrev SoundRow (g : Graph) (matters : (Nat → Prop) → Prop) :=
  {row : Row // ∀ T : Tree g, matters T.I → row.Holds T}

/-- A target is reached anyway, so only another witness makes a proviso. -/
def Graph.asWitness (g : Graph) (w : Nat) : List Nat := if g.target w then [] else [w]

theorem Tree.reaches_witness (T : Tree g) {w} (h : ∀ x ∈ g.asWitness w, T.I x) : Reach g T.I T.r w :=
  T.relaying.reach w (by grind [Graph.asWitness])

/-- The variables of the arcs into `v` whose tails pass a test. -/
def Graph.arcVars (g : Graph) (v : Nat) (test : Nat → Bool) : List Nat :=
  ((g.arcsInto v).filter fun a => test (g.tail a)).map g.arcVar

/-- The same without a list in between. -/
@[inline] def Graph.pushArcVars (g : Graph) (v : Nat) (test : Nat → Bool) (variables : Array Nat) : Array Nat :=
  (g.arcsInto v).foldl (fun variables a => if test (g.tail a) then variables.push (g.arcVar a) else variables) variables

@[simp] theorem Graph.toList_pushArcVars (g : Graph) (v test) (variables : Array Nat) :
    (g.pushArcVars v test variables).toList = variables.toList ++ g.arcVars v test := by
  unfold pushArcVars arcVars
  induction g.arcsInto v generalizing variables with
  | nil => simp
  | cons a l ih => rw [List.foldl_cons, ih]; split <;> simp [*]

theorem Graph.nodup_arcVars (g : Graph) (v test) : (g.arcVars v test).Nodup :=
  List.Pairwise.map _ (by simp [Graph.arcVar]) (List.Pairwise.filter _ (g.nodup_arcsInto v))

theorem Tree.via_mem_arcVars (T : Tree g) {v} {test : Nat → Bool} (mem : T.I v) (ne : v ≠ T.r)
    (h : test (g.tail (T.via v))) : g.arcVar (T.via v) ∈ g.arcVars v test :=
  List.mem_map_of_mem (List.mem_filter.2 ⟨(T.parent v mem ne).1, h⟩)

theorem Tree.of_arcVars (T : Tree g) {v i test} (mem : i ∈ g.arcVars v test) (one : i ∈ T.ones) :
    T.I v ∧ v ≠ T.r ∧ i = g.arcVar (T.via v) ∧ test (g.tail (T.via v)) := by
  obtain ⟨a, h, rfl⟩ := List.mem_map.1 mem
  have := T.of_arc_one (List.mem_filter.1 h).1 one
  grind
