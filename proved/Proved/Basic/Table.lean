/-! # Tables: arrays that behave as functions

A table has the default value (0, false or the empty list) beyond its end, and grows when it is set
there. So no lemma needs a bound on an index. -/

structure Table (α : Type) where
  cells : Array α

namespace Table
variable {α β : Type} [Inhabited α]

@[inline] def get (t : Table α) (i : Nat) : α := if h : i < t.cells.size then t.cells[i] else default

instance : CoeFun (Table α) fun _ => Nat → α := ⟨get⟩

/-- All default, with room for `n` entries. -/
@[inline] def blank (n : Nat) : Table α := ⟨Array.replicate n default⟩

@[noinline] def grow (t : Table α) (i : Nat) (x : α) : Table α :=
  ⟨(t.cells ++ Array.replicate (i + 1) default).setIfInBounds i x⟩

@[inline] def set (t : Table α) (i : Nat) (x : α) : Table α :=
  if h : i < t.cells.size then ⟨t.cells.set i x⟩ else t.grow i x

@[inline] def of (n : Nat) (f : Nat → α) : Table α := go n (blank n)
where
  @[specialize] go : Nat → Table α → Table α
  | 0, t => t
  | i + 1, t => go i (t.set i (f i))

@[simp] theorem _root_.default_nat : (default : Nat) = 0 := rfl
@[simp] theorem _root_.default_list : (default : List β) = [] := rfl

@[simp, grind =] theorem get_blank (n i : Nat) : (blank n : Table α) i = default := by
  simp [get, blank]

@[simp, grind =] theorem get_set (t : Table α) (i j : Nat) (x : α) :
    t.set i x j = if j = i then x else t j := by
  unfold set grow get; split <;> grind

theorem get_beyond (t : Table α) {i : Nat} (h : t.cells.size ≤ i) : t i = default := by
  unfold get; grind

@[simp, grind =] theorem get_of (n i : Nat) (f : Nat → α) :
    of n f i = if i < n then f i else default := by
  have go (t : Table α) : of.go f n t i = if i < n then f i else t i := by
    induction n generalizing t with
    | zero => simp [of.go]
    | succ j ih => rw [of.go, ih]; clear ih; grind
  simp [of, go]

@[inline] def setAll (t : Table α) (l : List Nat) (x : α) : Table α := l.foldl (·.set · x) t

@[simp, grind =] theorem get_setAll (t : Table α) (l : List Nat) (x : α) (j : Nat) :
    t.setAll l x j = if j ∈ l then x else t j := by
  unfold setAll; induction l generalizing t <;> grind

/-- The members of a list, for quick tests. -/
def mark (n : Nat) (l : List Nat) : Table Bool := (blank n).setAll l true

@[simp, grind =] theorem get_mark (n j : Nat) (l : List Nat) : mark n l j = decide (j ∈ l) := by
  simp [mark]

/-- Sorts the members of a list into buckets. -/
@[inline] def group (n : Nat) (key : β → Nat) (l : List β) : Table (List β) :=
  l.reverse.foldl (fun t x => t.set (key x) (x :: t (key x))) (blank n)

@[simp] theorem get_group (n j : Nat) (key : β → Nat) (l : List β) :
    group n key l j = l.filter (key · = j) := by
  simp only [group, List.foldl_reverse]
  induction l with
  | nil => simp
  | cons x l ih => simp only [List.foldr_cons, get_set]; grind

/-- The same for the numbers below `count`; each is stored as its `value`. -/
@[inline] def groupBelow (n count : Nat) (key : Nat → Nat) (value : Nat → β) : Table (List β) := go count (blank n)
where
  @[specialize] go : Nat → Table (List β) → Table (List β)
  | 0, t => t
  | i + 1, t => go i (t.set (key i) (value i :: t (key i)))

@[simp] theorem get_groupBelow (n count j : Nat) (key : Nat → Nat) (value : Nat → β) :
    groupBelow n count key value j = ((List.range count).filter (key · = j)).map value := by
  have go (t : Table (List β)) :
      groupBelow.go key value count t j = ((List.range count).filter (key · = j)).map value ++ t j := by
    induction count generalizing t with
    | zero => simp [groupBelow.go]
    | succ i ih => rw [groupBelow.go, ih, List.range_succ]; clear ih; grind
  simp [groupBelow, go]

end Table

def isDescending : @& List Nat → Bool
  | a :: rest@(b :: _) => a ≥ b && isDescending rest
  | _ => true

/-- The members of a list, ascending and each once. -/
def distinct (l : List Nat) : List Nat :=
  (if isDescending l then l else l.mergeSort (· ≥ ·)).foldl
    (fun kept x => if kept.head? = some x then kept else x :: kept) []

@[simp, grind =] theorem mem_distinct {l : List Nat} {x : Nat} : x ∈ distinct l ↔ x ∈ l := by
  have : ∀ (l kept : List Nat), x ∈ l.foldl
      (fun kept x => if kept.head? = some x then kept else x :: kept) kept ↔ x ∈ l ∨ x ∈ kept := by
    intro l; induction l <;> grind [List.mem_of_head?]
  unfold distinct; split <;> simp [this]
