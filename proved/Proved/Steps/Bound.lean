import Proved.Tree.RowSum
/-! # BOUND

**Claim.** A solution with the root `r` costs at least the manual's L(r), plus a *penalty* for each
other free vertex that is in `I` with a negative surplus, or out of `I` with a positive one.

All numbers are times the scale. A signed number is kept as two natural ones: a surplus is
`gain - loss`, and goal - 1 - L(r) is `room r - used r`. -/

variable {g : Graph} {c : Case} {matters : (Nat → Prop) → Prop}

/-- The largest of 0 and the coefficients of the arcs into `v` from non-leaves. -/
@[inline] def RowSum.heaviest (sum : RowSum) (g : Graph) (c : Case) (v : Nat) : Nat :=
  if sum.plus.endsBefore (g.arcVar 0) then 0 else largest (g.arcsInto v) fun a =>
    if c.role (g.tail a) = .leaf then 0 else sum.plus (g.arcVar a) - sum.minus (g.arcVar a)

theorem RowSum.le_heaviest (sum : RowSum) {a v} (into : a ∈ g.arcsInto v) (h : c.role (g.tail a) ≠ .leaf) :
    sum.plus (g.arcVar a) ≤ sum.minus (g.arcVar a) + sum.heaviest g c v := by
  unfold heaviest; split
  · rw [Store.get_beyond ‹_› (by simp [Graph.arcVar])]; simp
  · have := le_largest (fun a =>
      if c.role (g.tail a) = .leaf then 0 else sum.plus (g.arcVar a) - sum.minus (g.arcVar a)) into
    rw [if_neg h] at this; omega

structure Surplus where
  (price gain loss : Table Nat)

namespace Surplus

/-- Leaves are left out, since no solution holds them. -/
def of (g : Graph) (c : Case) (scale : Nat) (sum : RowSum) : Surplus :=
  let price : Table Nat := .of g.n fun v => if g.cost v = 1 then scale else scale * g.cost v
  let load : Table Nat := .of g.n fun v =>
    if c.role v = .leaf then 0 else sum.plus (g.relayVar v) + sum.heaviest g c v
  { price
    gain := .of g.n fun v => load v - (sum.minus (g.relayVar v) + price v)
    loss := .of g.n fun v => sum.minus (g.relayVar v) + price v - load v }

/-- The excess of `v` is its gain less this. -/
@[inline] def forcedLoss (s : Surplus) (c : Case) (v : Nat) := if c.role v = .internal then s.loss v else 0

noncomputable def penalty (s : Surplus) (c : Case) (T : Tree g) (v : Nat) :=
  onlyIf (v ≠ T.r ∧ c.role v = .free) (onlyIf (T.I v) (s.loss v) + onlyIf (¬ T.I v) (s.gain v))

theorem bound (scale : Nat) {sum : RowSum} {T : Tree g} (solves : Solution g c T.I T.r) (holds : sum.Holds T)
    {s : Surplus} (eq : s = of g c scale sum) :
    scale + sum.demand + total g.vertices (s.forcedLoss c) + (sum.minus T.r + s.price T.r + s.gain T.r)
      + total g.vertices (s.penalty c T) ≤
    scale * c.goal + sum.credit + total g.vertices s.gain + (sum.plus T.r + s.forcedLoss c T.r) := by
  let load (side : Store Nat) v := onlyIf (T.I v ∧ v ≠ T.r) (side (g.relayVar v) + side (g.arcVar (T.via v)))
  have value (side : Store Nat) : total T.ones side = side T.r + total (List.range g.n) (load side) := by
    simp only [Tree.ones, Tree.below, total_cons, total_append, total_map, total_filter, ← total_add]
    exact congrArg _ (total_congr (by grind))
  have each v (mem : v ∈ List.range g.n) :
      load sum.plus v + s.forcedLoss c v + s.penalty c T v + (if v = T.r then s.price v + s.gain v else 0) ≤
      load sum.minus v + s.gain v + (if v = T.r then s.forcedLoss c v else 0)
        + scale * onlyIf (T.I v) (g.cost v) := by
    have lt := List.mem_range.1 mem
    have price : s.price v = scale * g.cost v := by simp [eq, of, lt]; grind
    have gain : s.gain v = (if c.role v = .leaf then 0 else sum.plus (g.relayVar v) + sum.heaviest g c v)
      - (sum.minus (g.relayVar v) + s.price v) := by simp [eq, of, lt]
    have loss : s.loss v = sum.minus (g.relayVar v) + s.price v
      - (if c.role v = .leaf then 0 else sum.plus (g.relayVar v) + sum.heaviest g c v) := by simp [eq, of, lt]
    have internal := solves.internal v
    simp only [load, forcedLoss, penalty, onlyIf]
    by_cases mem : T.I v
    · have leaf := solves.leaf v mem
      by_cases root : v = T.r
      · simp [← root, mem]; omega
      · have parent := T.parent v mem root
        have := sum.le_heaviest parent.1 (solves.leaf _ parent.2.1)
        cases role : c.role v <;> simp [role, mem, root] at gain loss leaf ⊢ <;> omega
    · have root : v ≠ T.r := fun eq => mem (eq ▸ solves.root)
      cases role : c.role v <;> simp [role, mem, root] at internal ⊢
  have all := total_le each
  have cheap := Nat.mul_le_mul_left scale solves.cheap
  simp only [total_add, total_mul, total_single List.nodup_range, List.mem_range, T.root_lt, if_true] at all
  simp only [RowSum.Holds, value, weight_eq, Nat.mul_succ, g.vertices_eq] at holds cheap ⊢
  omega

end Surplus

/-- Strikes each root, and fixes each vertex, whose other choice would reach the goal. -/
def Steps.bound (g : Graph) (c : Case) (scale : Nat) (rows : Weighted g matters) :
    Result {c' : Case // ∀ I r, matters I → Solution g c I r → Solution g c' I r} := do
  require (0 < scale ∧ !c.roots.isEmpty) "the bound needs a scale and a possible root"
  let ⟨provisos⟩ ← ensure (∀ p ∈ rows, (∀ w ∈ p.1.val.witnesses, c.role w = .internal) ∧
    ∀ a ∈ p.1.val.guards, c.role (g.head a) = .internal ∨ c.role (g.tail a) = .leaf)
    "the row's set need not hold a relay"
  let sum := RowSum.of rows (g.n + g.m)
  let s := Surplus.of g c scale sum
  let commonRoom := scale * c.goal + sum.credit + total g.vertices s.gain
  let commonUse := scale + sum.demand + total g.vertices (s.forcedLoss c)
  let room r := commonRoom + (sum.plus r + s.forcedLoss c r)
  let used r := commonUse + (sum.minus r + s.price r + s.gain r)
  let roots := c.roots.filter fun r => used r ≤ room r
  let slack := largest roots fun r => room r - used r
  let isRoot := Table.mark g.n roots
  let fixed v :=
    if c.role v ≠ .free then c.role v else if slack < s.gain v then .internal
    else if slack < s.loss v ∧ ¬ isRoot v then .leaf else .free
  return ⟨{ c with roots, role := .of g.n fixed }, fun I r h solves => by
    obtain ⟨T, rfl, rfl⟩ := solves.tree
    have internal := solves.internal; have leaf := solves.leaf
    have holds : sum.Holds T := RowSum.of_holds rows T h fun p mem =>
      ⟨fun w hw => internal w ((provisos p mem).1 w hw),
       fun a ha tail => internal _ (((provisos p mem).2 a ha).resolve_right (leaf _ tail))⟩
    have claim : used T.r + total g.vertices (s.penalty c T) ≤ room T.r :=
      Surplus.bound scale solves holds rfl
    have possible : T.r ∈ roots := List.mem_filter.2 ⟨solves.possible, decide_eq_true (by omega)⟩
    have small v (lt : v < g.n) : s.penalty c T v ≤ slack := by
      have := le_total (s.penalty c T) (g.mem_vertices.2 lt)
      have : room T.r - used T.r ≤ slack := le_largest (fun r => room r - used r) possible
      omega
    have marked : isRoot T.r := by simpa [isRoot] using possible
    have root := solves.root
    have free : (default : Role) = .free := rfl
    have fits v : (Table.of g.n fixed v = .internal → T.I v) ∧ (T.I v → Table.of g.n fixed v ≠ .leaf) := by
      have small := small v; have internal := internal v; have leaf := leaf v
      simp only [Table.get_of, fixed, Surplus.penalty] at small ⊢
      clear_value slack isRoot s
      clear provisos claim holds possible
      grind
    exact { solves with possible, internal := fun v => (fits v).1, leaf := fun v => (fits v).2 }⟩
