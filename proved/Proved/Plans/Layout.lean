import Proved.Plans.Targets
import Proved.Tree.Case
/-! # The graph of a translation

A *copy* is a vertex of the new graph that relays for a passing vertex, as if that had heard at some
hop. Without pairs, each passing vertex is its own only copy, and there is no limit.

**Claim.** Take a breadth-first tree through some passing vertices, and give each relay in it the
copy that its parent's copy enters. That copy's hop is never later than the relay's own. So these
copies reach all that the tree reaches in time, and cost no more. -/

structure Layout where
  size : Nat
  (passing isCopy : Table Bool)
  (vertex hop cost : Table Nat)
  /-- The copy of a vertex that is entered at a hop. -/
  copy : Nat → Nat → Nat
  limit : Option Nat

/-- From some of the `firsts`, which hear at the hop `offset`, the message comes to `v` in time. -/
def Question.Arrives (q : Question) (firsts : List Nat) (offset : Nat) (P : Nat → Prop) (v : Nat) :=
  ∃ k, (∀ most, q.hops = some most → k + offset ≤ most) ∧ Walk q.Arc (· ∈ firsts) P k v

namespace Layout
variable {q : Question} (l : Layout)

@[inline] def isEarly (d : Nat) : Bool := l.limit.all (d < ·)

/-- The heads of the arcs that enter `v` at the hop `d`. -/
def enter (v d : Nat) : List Nat :=
  if l.passing v ∧ l.isEarly d ∧ l.copy v d ≠ v then [v, l.copy v d] else [v]

/-- The copy exists, if it must. -/
abbrev CanEnter (v d : Nat) := l.passing v → l.isEarly d →
  l.copy v d < l.size ∧ l.isCopy (l.copy v d) ∧ l.vertex (l.copy v d) = v ∧ l.hop (l.copy v d) ≤ d

def copies : List Nat := (List.range l.size).filter (l.isCopy ·)

def arcs (net : Network q) : List (Nat × Nat) :=
  l.copies.flatMap fun i =>
    (l.vertex i :: (net.graph.out (l.vertex i)).flatMap (l.enter · (l.hop i + 1))).map (i, ·)

structure Fits (net : Network q) (price : Nat → Nat) : Prop where
  large : q.n ≤ l.size
  limit : l.limit = none ∨ l.limit = q.hops
  cheap : ∀ i ∈ l.copies, l.cost i ≤ price (l.vertex i)
  closed : ∀ i ∈ l.copies, ∀ x ∈ net.graph.out (l.vertex i), l.CanEnter x (l.hop i + 1)

variable {l}

theorem enter_lt {v d y} (can : l.CanEnter v d) (lt : v < l.size) (mem : y ∈ l.enter v d) : y < l.size := by
  grind [enter]

theorem Fits.lift {net : Network q} {price} (fits : l.Fits net price) {P : Nat → Prop}
    (passing : ∀ v, P v → l.passing v ∧ v < q.n) (firsts : List Nat) (offset : Nat)
    (can : ∀ v ∈ firsts, l.CanEnter v offset) :
    ∃ K : Nat → Prop, (∀ i, K i → i ∈ l.copies) ∧ weight l.size l.cost K ≤ weight q.n price P ∧
      (∀ v ∈ firsts, P v → l.isEarly offset → K (l.copy v offset)) ∧
      ∀ (g : Graph) (J : Nat → Prop) (r : Nat), (∀ i, K i → J i) →
        (∀ i j, (i, j) ∈ l.arcs net → i < l.size → j < l.size → i ≠ j → g.Arc i j) →
        (∀ v ∈ firsts, ∀ y ∈ l.enter v offset, Reach g J r y) →
        ∀ v, q.Arrives firsts offset P v → Reach g J r v := by
  obtain ⟨depth, parent, tree⟩ := Walk.exists_tree q.Arc (· ∈ firsts) P
  let arrive : Nat → Nat → Nat :=
    Nat.rec (fun _ => offset) fun _ above v => l.hop (l.copy (parent v) (above (parent v))) + 1
  obtain ⟨d, start, step⟩ : ∃ d : Nat → Nat, (∀ v, depth v = 0 → d v = offset) ∧
      ∀ v, depth v = depth (parent v) + 1 → d v = l.hop (l.copy (parent v) (d (parent v))) + 1 :=
    ⟨fun v => arrive (depth v) v, fun v eq => by simp only [eq]; rfl, fun v eq => by simp only [eq]; rfl⟩
  let K i := ∃ v, P v ∧ l.isEarly (d v) ∧ l.CanEnter v (d v) ∧ i = l.copy v (d v)
  have isCopy i (h : K i) : i ∈ l.copies := by simp only [copies]; grind
  refine ⟨K, isCopy, ?_, fun v mem holds early => ?_, fun g J r sub arcs entered => ?_⟩
  · refine weight_le_of_matching (fun i v => i = l.copy v (d v)) (fun i _ h _ => ?_) (by intros; omega)
    have cheap := fits.cheap i (isCopy i h)
    obtain ⟨v, holds, early, can, rfl⟩ := h
    rw [(can (passing v holds).1 early).2.2.1] at cheap
    exact ⟨v, (passing v holds).2, holds, rfl, cheap⟩
  · obtain rfl := start v (Nat.le_zero.1 (tree 0 v (.first mem)).1)
    exact ⟨v, holds, early, can v mem, rfl⟩
  have claim k : ∀ v, Walk q.Arc (· ∈ firsts) P k v → (∀ most, q.hops = some most → k + offset ≤ most) →
      d v ≤ k + offset ∧ l.CanEnter v (d v) ∧ ∀ y ∈ l.enter v (d v), Reach g J r y := by
    induction k using Nat.strongRecOn with | _ k ih =>
    intro v walk short
    obtain ⟨le, ⟨zero, first⟩ | ⟨deeper, holds, arc, above⟩⟩ := tree k v walk
    · rw [start v zero]; exact ⟨by omega, can v first, entered v first⟩
    obtain ⟨soon, canU, reachU⟩ := ih _ (by omega) _ above fun most eq => by have := short most eq; omega
    rw [step v deeper]
    generalize parent v = u at *
    have early : l.isEarly (d u) := by
      unfold isEarly
      obtain eq | eq := fits.limit <;> rw [eq]
      · rfl
      · cases hops : q.hops with
        | none => rfl
        | some most => have := short most hops; simp; omega
    obtain ⟨lt, -, vertex, hop⟩ := canU (passing u holds).1 early
    have inK : K (l.copy u (d u)) := ⟨u, holds, early, canU, rfl⟩
    have out : v ∈ net.graph.out (l.vertex (l.copy u (d u))) := by rw [vertex]; exact net.mem_out.2 arc
    have canV := fits.closed _ (isCopy _ inK) v out
    refine ⟨by omega, canV, fun y mem => ?_⟩
    refine (reachU (l.copy u (d u)) ?_).stepOrStay (sub _ inK) (arcs _ y ?_ lt ?_)
    · by_cases same : l.copy u (d u) = u <;> simp [enter, same, early, (passing u holds).1]
    · exact List.mem_flatMap.2 ⟨_, isCopy _ inK,
        List.mem_map_of_mem (List.mem_cons_of_mem _ (List.mem_flatMap.2 ⟨v, out, mem⟩))⟩
    · exact enter_lt canV (Nat.lt_of_lt_of_le arc.2.2 fits.large) mem
  exact fun v ⟨k, short, walk⟩ => (claim k v walk short).2.2 v (by unfold enter; split <;> simp)

/-- The layout that a record's pairs give. Nothing is proved of it but what `check` tests. -/
def ofPairs (q : Question) (passing : Table Bool) (price : Nat → Nat) (pairs : List (Nat × Nat)) :
    Result Layout := do
  if pairs.isEmpty then
    return {
      size := q.n, passing, isCopy := passing, vertex := .of q.n id, hop := .blank 0
      cost := .of q.n price, copy := fun v _ => v, limit := none }
  require (∀ p ∈ pairs.zip pairs.tail, p.1.1 < p.2.1 ∨ p.1.1 = p.2.1 ∧ p.1.2 < p.2.2)
    "the copies are repeated or unsorted"
  require (∀ p ∈ pairs, passing p.1) "a copied vertex passes nothing on"
  require (∀ p ∈ pairs, p.2 < q.hops.getD 0) "a copy is not below a hop limit"
  let size := q.n + pairs.length
  let column (f : Nat × Nat → Nat) : Table Nat := ⟨Array.replicate q.n 0 ++ (pairs.map f).toArray⟩
  let vertex := column (·.1)
  let hop := column (·.2)
  let latestFirst := Table.group q.n vertex (List.range' q.n pairs.length).reverse
  return {
    size, passing, isCopy := .of size (q.n ≤ ·), vertex, hop, cost := column (price ·.1), limit := q.hops
    copy := fun v d => ((latestFirst v).find? (hop · ≤ d)).getD size }

def lacksCopy := "a vertex lacks a copy that is early enough"

def check (l : Layout) (net : Network q) (price : Nat → Nat) : Result (PLift (l.Fits net price)) := do
  let ⟨shape⟩ ← ensure (q.n ≤ l.size ∧ (l.limit = none ∨ l.limit = q.hops)) "the layout is wrong"
  let ⟨cheap⟩ ← ensure (∀ i ∈ l.copies, l.cost i ≤ price (l.vertex i)) "the layout is wrong"
  let ⟨closed⟩ ← ensure (∀ i ∈ l.copies, ∀ x ∈ net.graph.out (l.vertex i), l.CanEnter x (l.hop i + 1)) lacksCopy
  return ⟨shape.1, shape.2, cheap, closed⟩

end Layout
