import Proved.Tree.Rows
/-! # The stored rows, and their weighted sums -/

variable {g : Graph} {matters : (Nat → Prop) → Prop}

abbrev Slots (g : Graph) (matters : (Nat → Prop) → Prop) := Std.HashMap Nat (SoundRow g matters)

abbrev Weighted (g : Graph) (matters : (Nat → Prop) → Prop) := List (SoundRow g matters × Nat)

/-- Looks up pairs of a slot and a weight. -/
def Slots.weighted (slots : Slots g matters) : List Nat → (found : Weighted g matters := []) →
    Result (Weighted g matters)
  | [], found => .ok found
  | slot :: weight :: rest, found =>
    match slots[slot]? with
    | some row => weighted slots rest ((row, weight) :: found)
    | none => .error "no such row"
  | _, _ => .error "the numbers do not come in pairs"

/-- The checker's hottest loop. -/
def addToEach (amount : Nat) (variables : @& Array Nat) (sum : Store Nat) : Store Nat :=
  match sum with
  | .dense table => .dense (variables.foldl (fun table i => table.set i (table i + amount)) table)
  | sum => variables.foldl (fun sum i => sum.set i (sum i + amount)) sum

theorem addToEach_eq (amount : Nat) (variables : Array Nat) (sum : Store Nat) :
    addToEach amount variables sum = variables.foldl (fun sum i => sum.set i (sum i + amount)) sum := by
  unfold addToEach; split
  · exact (Array.foldl_hom Store.dense (by intros; rfl)).symm
  · rfl

def addTerms (weight : Nat) (terms : List Term) (sum : Store Nat) : Store Nat :=
  terms.foldl (fun sum term => addToEach (weight * term.factor) term.variables sum) sum

theorem total_addToEach (T : Tree g) (amount : Nat) (variables : Array Nat) (sum : Store Nat) :
    total T.ones (addToEach amount variables sum) = total T.ones sum + amount * T.hits variables.toList := by
  rw [addToEach_eq, ← Array.foldl_toList]
  induction variables.toList generalizing sum with
  | nil => simp [Tree.hits]
  | cons i l ih =>
    rw [List.foldl_cons, ih, total_congr (g := fun j => sum j + if j = i then amount else 0) (by grind),
      total_add, total_count]
    simp [Tree.hits, Nat.mul_add, Nat.add_assoc]

theorem total_addTerms (T : Tree g) (weight : Nat) (terms : List Term) (sum : Store Nat) :
    total T.ones (addTerms weight terms sum) = total T.ones sum + weight * T.value terms := by
  induction terms generalizing sum with
  | nil => simp [addTerms]
  | cons term terms ih =>
    refine (ih _).trans ?_
    simp [total_addToEach, Tree.value, Nat.mul_add, Nat.add_assoc, Nat.mul_assoc]

/-- A row with a table of coefficients on each side. -/
structure RowSum where
  (plus minus : Store Nat)
  (demand credit : Nat)

namespace RowSum

def Holds (sum : RowSum) (T : Tree g) :=
  sum.demand + total T.ones sum.minus ≤ sum.credit + total T.ones sum.plus

def add (sum : RowSum) (row : Row) (weight : Nat) : RowSum where
  plus := addTerms weight row.plus sum.plus
  minus := addTerms weight row.minus sum.minus
  demand := sum.demand + weight * row.demand
  credit := sum.credit + weight * row.credit

def entries (terms : List Term) : Nat := total terms (·.variables.size)

/-- `reads` is about how many coefficients will be looked up. -/
def of (rows : Weighted g matters) (reads : Nat := 0) : RowSum :=
  rows.foldl (fun sum (row, weight) => sum.add row weight) {
    plus := .blank (largest rows (·.1.val.width)) (reads + total rows (entries ·.1.val.plus))
    minus := .blank (largest rows fun (row, _) => if row.val.minus.isEmpty then 0 else row.val.width)
      (reads + total rows (entries ·.1.val.minus))
    demand := 0, credit := 0 }

theorem of_holds {reads} (rows : Weighted g matters) (T : Tree g) (h : matters T.I)
    (applies : ∀ p ∈ rows, p.1.val.Applies T) : (of rows reads).Holds T := by
  refine List.foldlRecOn (motive := (Holds · T)) rows _ ?_ fun sum ih (row, weight) mem => ?_
  · have zero n count : (Store.blank n count : Store Nat).get = fun _ => 0 := by funext; simp
    simp [Holds, zero]
  · have := Nat.mul_le_mul_left weight (row.property T h (applies _ mem))
    simp only [Holds, add, total_addTerms, Nat.mul_add] at *; omega

end RowSum
