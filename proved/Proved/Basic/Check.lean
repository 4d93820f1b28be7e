/-! # Checks that return proofs

A function of this project either fails with a message, or returns its result together with a proof
of what that result means. Proofs are erased when the program is compiled. -/

abbrev Result := Except String

/-- Tests `p`, and returns its proof. -/
@[macro_inline] def ensure (p : Prop) [Decidable p] (complaint : String) : Result (PLift p) :=
  if h : p then .ok ⟨h⟩ else .error complaint

/-- A test that the format asks for, but no proof needs. -/
@[macro_inline] def require (p : Prop) [Decidable p] (complaint : String) : Result Unit :=
  if p then .ok () else .error complaint

/-- Quantifiers over lists are tested by plain loops. -/
@[inline] instance (priority := high) decideAll {α} (l : List α) (p : α → Prop) [DecidablePred p] :
    Decidable (∀ x ∈ l, p x) := decidable_of_iff (l.all fun x => decide (p x)) (by simp)

@[inline] instance (priority := high) decideAny {α} (l : List α) (p : α → Prop) [DecidablePred p] :
    Decidable (∃ x ∈ l, p x) := decidable_of_iff (l.any fun x => decide (p x)) (by simp)

/-- Runs a check on each member. -/
def ensureAll {α} {p : α → Prop} (l : List α) (check : ∀ x, Result (PLift (p x))) :
    Result (PLift (∀ x ∈ l, p x)) := do
  let ⟨h⟩ ← go l (∀ x ∈ l, p x) id
  return ⟨h⟩
where
  go : (rest : List α) → (Q : Prop) → ((∀ x ∈ rest, p x) → Q) → Result (PLift Q)
  | [], _, h => .ok ⟨h (by simp)⟩
  | x :: rest, Q, h => do
    let ⟨hx⟩ ← check x
    go rest Q fun all => h (by simpa using ⟨hx, all⟩)

def pairs (numbers : List Nat) : Result (List (Nat × Nat)) := go numbers []
where
  go : List Nat → List (Nat × Nat) → Result (List (Nat × Nat))
  | [], done => .ok done.reverse
  | a :: b :: rest, done => go rest ((a, b) :: done)
  | _, _ => .error "the numbers do not come in pairs"

/-- The tags of the format, in their order. -/
inductive Tag
  | vertices | goal | branch | splitRoots | dead | border | dominators | dominated | reroot
  | vertexRow | arcRow | bound | enumerate | parts | part | parentRow | liftRoots | onceRow
  | roundedRow | orbit | costs | cutRow | translate
  deriving DecidableEq, Inhabited

structure Record where
  tag : Tag
  numbers : List Nat

/-- A check that asks for records one at a time, and can only finish with a value of `α`. -/
inductive Reading (α : Type) where
  | done (value : α)
  | reject (complaint : String)
  | next (resume : Record → Reading α)

@[inline] def Result.andThen {α β} (result : Result α) (resume : α → Reading β) : Reading β :=
  match result with
  | .ok value => resume value
  | .error complaint => .reject complaint

/-- Feeds it all the records of a list. -/
def Reading.run {α} : Reading α → List Record → Option α
  | .done value, [] => some value
  | .next resume, record :: rest => (resume record).run rest
  | _, _ => none

/-- More steps than any file holds. Counting down from it makes each loop end. -/
def mostSteps : Nat := 2 ^ 62
