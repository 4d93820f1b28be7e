import Proved.Basic.Table
import Std.Data.HashMap
/-! # Stores: tables for few entries

A step on a few vertices of a large graph must not take time for all of them. -/

inductive Store (α : Type) where
  | dense (table : Table α)
  | sparse (map : Std.HashMap Nat α)

namespace Store
variable {α : Type} [Inhabited α]

@[inline] def get : Store α → Nat → α
  | dense table, i => table i
  | sparse map, i => map.getD i default

instance : CoeFun (Store α) fun _ => Nat → α := ⟨get⟩

/-- About how many cells of a table take as long as one entry of a hash map. -/
def cellsPerEntry := 48

/-- All default, for about `count` entries below `n`. -/
@[inline] def blank (n count : Nat) : Store α :=
  if n ≤ cellsPerEntry * (count + 1) then dense (.blank n) else sparse (.emptyWithCapacity count)

@[inline] def set : Store α → Nat → α → Store α
  | dense table, i, x => dense (table.set i x)
  | sparse map, i, x => sparse (map.insert i x)

@[simp, grind =] theorem get_blank (n count i : Nat) : (blank n count : Store α) i = default := by
  unfold blank; split <;> simp [get]

@[simp, grind =] theorem get_set (s : Store α) (i j : Nat) (x : α) : s.set i x j = if j = i then x else s j := by
  cases s <;> simp only [set, get] <;> grind

def mark (n : Nat) (l : List Nat) : Store Bool := l.foldl (·.set · true) (blank n l.length)

@[simp, grind =] theorem get_mark (n j : Nat) (l : List Nat) : mark n l j = decide (j ∈ l) := by
  have all (s : Store Bool) : l.foldl (·.set · true) s j = (s j || j ∈ l) := by
    induction l generalizing s with
    | nil => simp
    | cons x l ih => rw [List.foldl_cons, ih]; clear ih; grind
  simp [mark, all]

/-- A quick test that nothing is set from `i` on. -/
@[inline] def endsBefore : Store α → Nat → Bool
  | dense table, i => table.cells.size ≤ i
  | sparse map, _ => map.isEmpty

theorem get_beyond {s : Store α} {i j} (h : s.endsBefore i) (le : i ≤ j) : s j = default := by
  cases s with
  | dense table => exact table.get_beyond (by simp [endsBefore] at h; omega)
  | sparse map => exact Std.HashMap.getD_of_isEmpty h

/-- All places where the entry is not 0, and perhaps more. -/
def support : Store Nat → List Nat
  | dense table => scan table table.cells.size []
  | sparse map => map.keys
where
  scan (table : @& Table Nat) : Nat → List Nat → List Nat
  | 0, found => found
  | i + 1, found => scan table i (if table i ≠ 0 then i :: found else found)

theorem get_outside_support {s : Store Nat} {i} (h : i ∉ s.support) : s i = 0 := by
  cases s with
  | sparse map => exact Std.HashMap.getD_eq_fallback (by simpa [support] using h)
  | dense table =>
    have scan size found : i ∈ support.scan table size found ↔ i ∈ found ∨ i < size ∧ table i ≠ 0 := by
      induction size generalizing found with
      | zero => simp [support.scan]
      | succ j ih => rw [support.scan, ih]; clear ih; grind
    have := @table.get_beyond _ _ i
    simp [support, scan] at h; exact (Nat.lt_or_ge i _).elim h this

end Store

/-- The members of a list, each once. It is faster if they are below a small `n`. -/
def unique (n : Nat) (l : List Nat) : List Nat := go l (.blank n l.length) []
where
  go : List Nat → Store Bool → List Nat → List Nat
  | [], _, kept => kept
  | x :: l, seen, kept => if seen x then go l seen kept else go l (seen.set x true) (x :: kept)

theorem unique_spec (n : Nat) (l : List Nat) : (unique n l).Nodup ∧ ∀ x, x ∈ unique n l ↔ x ∈ l := by
  have : ∀ l (seen : Store Bool) kept, (∀ x, seen x ↔ x ∈ kept) → kept.Nodup →
      (unique.go l seen kept).Nodup ∧ ∀ x, x ∈ unique.go l seen kept ↔ x ∈ l ∨ x ∈ kept := by
    intro l; induction l with
    | nil => simp [unique.go]
    | cons a l ih =>
      intro seen kept h nodup
      unfold unique.go; split
      · have := ih seen kept h nodup; grind
      · have := ih (seen.set a true) (a :: kept) (by grind) (by grind); grind
  simpa [unique] using this l (.blank n l.length) [] (by simp) (by simp)

@[simp, grind =] theorem mem_unique {n x : Nat} {l : List Nat} : x ∈ unique n l ↔ x ∈ l :=
  (unique_spec n l).2 x
