import Proved.Tree.Case
/-! # Ancestors in a tree of parents

Unproved code numbers the tree in depth-first order. A test at each vertex then shows that all in
a vertex's interval of numbers lie below it. -/

/-- `a` is `v` or an ancestor of it. -/
inductive Above (parent : Nat → Nat) (a : Nat) : Nat → Prop
  | self : Above parent a a
  | child {v} : Above parent a (parent v) → Above parent a v

theorem Above.trans {parent a b c} (h : Above parent a b) (h' : Above parent b c) : Above parent a c := by
  induction h' with
  | self => exact h
  | child _ ih => exact ih.child

/-- The vertices at or below `v` have the places from `start v` to before `stop v`. -/
structure Numbering where
  (start stop vertexAt : Table Nat)

namespace Numbering

/-- Nothing is proved of this function. The top of the tree is `n`. -/
def guess (n : Nat) (parent : Table Nat) : Numbering :=
  let children := Table.group (n + 1) parent (List.range n)
  let order := walk children (n + 1) [n] #[]
  let start := order.size.fold (fun i _ (t : Table Nat) => t.set order[i] i) (.blank (n + 1))
  let stop := order.foldr (init := .blank (n + 1)) fun v (t : Table Nat) =>
    let own := max (t v) (start v + 1)
    let t := t.set v own
    t.set (parent v) (max (t (parent v)) own)
  { start, stop, vertexAt := ⟨order⟩ }
where
  walk (children : Table (List Nat)) : Nat → List Nat → Array Nat → Array Nat
  | fuel + 1, v :: waiting, order => walk children fuel ((children v).reverseAux waiting) (order.push v)
  | _, _, order => order

variable (t : Numbering) (n : Nat) (parent : Table Nat)

/-- If the place `i` is in the interval of `a`, then a child of `a` starts there. -/
abbrev ChildAt (a i : Nat) :=
  i < t.stop a → t.vertexAt i ≤ n ∧ parent (t.vertexAt i) = a ∧ t.start (t.vertexAt i) = i

/-- A vertex is followed by its first child, and its interval by its next sibling. -/
abbrev FitsAt (v : Nat) := t.vertexAt (t.start v) = v ∧ t.start v < t.stop v ∧
  t.ChildAt n parent v (t.start v + 1) ∧ t.ChildAt n parent (parent v) (t.stop v)

@[inline] def isAbove (a v : Nat) : Bool := t.start a ≤ t.start v && t.start v < t.stop a

variable {t n parent}

theorem covers (fits : ∀ v ≤ n, t.FitsAt n parent v) (i v : Nat) (le : v ≤ n) (after : t.start v ≤ i) :
    (i < t.stop v → Above parent v (t.vertexAt i)) ∧
    (i < t.stop (parent v) → Above parent (parent v) (t.vertexAt i)) := by
  obtain ⟨own, nonempty, child, sibling⟩ := fits v le
  have inside (lt : i < t.stop v) : Above parent v (t.vertexAt i) := by
    by_cases same : i = t.start v
    · rw [same, own]; exact .self
    · obtain ⟨le', eq, place⟩ := child (by omega)
      have := (covers fits i _ le' (by omega)).2
      rw [eq] at this; exact this lt
  refine ⟨inside, fun lt => ?_⟩
  by_cases early : i < t.stop v
  · exact Above.trans (.child .self) (inside early)
  · obtain ⟨le', eq, place⟩ := sibling (by omega)
    have := (covers fits i _ le' (by omega)).2
    rw [eq] at this; exact this lt
termination_by i - t.start v
decreasing_by all_goals omega

theorem above (fits : ∀ v ≤ n, t.FitsAt n parent v) {a v} (ha : a ≤ n) (hv : v ≤ n)
    (h : t.isAbove a v) : Above parent a v := by
  simp [isAbove] at h
  exact (fits v hv).1 ▸ (covers fits _ a ha h.1).1 h.2

end Numbering
