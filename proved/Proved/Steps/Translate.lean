import Proved.Plans.Layout
import Proved.Plans.Star
/-! # TRANSLATE

**Claim.** If a plan is a solution of the case, then the translated case has a solution. With senders
and no sender named, this is claimed only of the plans that hold a sender. `Layout.Fits.lift` is the
heart of the proof; this file adds the root. -/

variable {q : Question}

/-- A case at the tree level that has a solution if `premise` holds. -/
structure Translation (premise : Prop) where
  graph : Graph
  case : Case
  solvable : premise → Solvable graph case

def Translation.weaken {p p' : Prop} (t : Translation p) (h : p' → p) : Translation p' :=
  { t with solvable := t.solvable ∘ h }

namespace Layout
variable (l : Layout) (setting : Setting q) (price : Nat → Nat) (goal : Nat)

/-- Some passing vertices that cost less than the goal. -/
def Cheap (q : Question) (P : Nat → Prop) := (∀ v, P v → l.passing v ∧ v < q.n) ∧ weight q.n price P < goal

/-- A made-up root has arcs to the `direct` vertices, and enters the `firsts` at the hop `offset`. -/
def withMadeUpRoot (fits : l.Fits setting.toNetwork price) (direct firsts : List Nat) (offset : Nat) :
    Result (Translation (∃ P, l.Cheap price goal q P ∧
      ∀ t, q.Target t → t ∈ direct ∨ q.Arrives firsts offset P t)) := do
  let ⟨can⟩ ← ensure (∀ v ∈ firsts, l.CanEnter v offset) lacksCopy
  let heads := direct ++ firsts.flatMap (l.enter · offset)
  let ⟨small⟩ ← ensure (∀ y ∈ heads, y < l.size) "no such vertex"
  let isHead := Table.mark l.size heads
  let g := Graph.make (l.size + 1) (heads.map (l.size, ·) ++ l.arcs setting.toNetwork)
    (fun i => if i < l.size then l.cost i else 0) fun i => setting.target i ∨ isHead i ∨ i = l.size
  let isLeaf i : Bool := i < l.size ∧ ¬ l.isCopy i
  return Translation.mk g (.first g isLeaf [l.size] goal) fun ⟨P, ⟨passing, cheap⟩, arrives⟩ => by
    obtain ⟨K, isCopy, cheaper, -, reach⟩ := fits.lift passing firsts offset can
    let J i := i = l.size ∨ K i
    have toHead y (mem : y ∈ heads) : Reach g J l.size y :=
      Reach.root.step (.inl rfl) (by have := small y mem; simp [g, mem]; omega)
    have reach := reach g J l.size (fun _ => .inr) (by simp only [g, Graph.make_arc]; grind)
      fun v mem y h => toHead y (List.mem_append_right _ (List.mem_flatMap.2 ⟨v, mem, h⟩))
    refine Case.first_solvable (I := J) (.inl rfl) (by simp) ?_ (fun t target => ?_) ?_
    · simp [copies] at isCopy; simp only [g, isLeaf, Graph.make_n]; grind
    · simp [g, isHead, setting.target_iff] at target
      obtain target | head | rfl := target.2
      · exact (arrives t target).elim (fun h => toHead t (List.mem_append_left _ h)) (reach t)
      · exact toHead t head
      · exact .root
    · refine Nat.lt_of_le_of_lt (Nat.le_trans ?_ cheaper) cheap
      refine weight_le_of_matching (· = ·) (fun i _ h pos => ⟨i, ?_⟩) (by intros; omega)
      simp only [g, Graph.make_cost] at pos ⊢; grind

/-- The possible roots are the first copies of the `vertices`. -/
def withRoots (fits : l.Fits setting.toNetwork price) (vertices : List Nat) :
    Result (Translation (∃ P, l.Cheap price goal q P ∧
      ∃ r ∈ vertices, P r ∧ ∀ t, q.Target t → q.Arrives [r] 0 P t)) := do
  let ⟨can⟩ ← ensure (l.isEarly 0 ∧ ∀ v ∈ vertices, l.CanEnter v 0) lacksCopy
  let g := Graph.make l.size (l.arcs setting.toNetwork) l.cost setting.target
  return Translation.mk g (.first g (!l.isCopy ·) (vertices.map (l.copy · 0)) goal)
    fun ⟨P, ⟨passing, cheap⟩, r, listed, holds, arrives⟩ => by
    obtain ⟨K, isCopy, cheaper, first, reach⟩ := fits.lift passing [r] 0 (by simpa using can.2 r listed)
    have root := first r (by simp) holds can.1
    obtain ⟨lt, -, vertex, -⟩ := can.2 r listed (passing r holds).1 can.1
    have toR : Reach g K (l.copy r 0) r := Reach.root.stepOrStay root fun ne => Graph.make_arc.2
      ⟨List.mem_flatMap.2 ⟨_, isCopy _ root, by simp [vertex]⟩, lt,
        Nat.lt_of_lt_of_le (passing r holds).2 fits.large, ne⟩
    have reach := reach g K (l.copy r 0) (fun _ => id) (by simp +contextual [g])
      (by have := @Reach.root g K (l.copy r 0); simp only [enter]; grind)
    refine Case.first_solvable root (List.mem_map.2 ⟨r, listed, rfl⟩) (by simpa [g, copies] using isCopy)
      (fun t target => reach t (arrives t ((setting.target_iff t).1 (Graph.make_target.1 target).2))) ?_
    refine Nat.lt_of_le_of_lt (Nat.le_trans ?_ cheaper) cheap
    simp only [g, Graph.make_n]; exact weight_le (by simp +contextual)

end Layout

namespace Question
variable {I P : Nat → Prop} {t : Nat}

theorem Hears.arrives {s : Source} (h : q.Hears s I none t) (sub : ∀ v, I v ∨ s.sends ∧ v ∈ s.holders → P v) :
    q.Arrives s.holders 0 P t :=
  Within.mono h (fun _ _ => id) (fun _ => id) fun v h => sub v h.1

/-- What a sender's message does after it last leaves the sender. -/
theorem Hears.after_sender {s} {firsts : List Nat} (h : q.Hears { holders := [s], sends := true } I none t)
    (out : ∀ v, q.Arc s v → v ∈ firsts) (sub : ∀ v, I v → v ≠ s → P v) : t = s ∨ q.Arrives firsts 1 P t := by
  obtain ⟨k, short, walk⟩ := h
  suffices t = s ∨ ∃ j < k, Walk q.Arc (· ∈ firsts) P j t from
    this.imp id fun ⟨j, _, w⟩ => ⟨j, fun most eq => by have := short most eq; omega, w⟩
  clear short
  induction walk with
  | first h => exact .inl (by simpa using h)
  | @next k u v _ pass arc ih =>
    by_cases sender : u = s
    · exact .inr ⟨0, by omega, .first (out v (sender ▸ arc))⟩
    · obtain ⟨j, _, w⟩ := ih.resolve_left sender
      exact .inr ⟨j + 1, by omega, w.next (sub u (by simpa [sender] using pass) sender) arc⟩

/-- With senders and `s = n`, these are the senders, of which the plan must hold one. -/
def mustHold (q : Question) (s : Nat) : Option (List Nat) :=
  match q.start with
  | .senders senders => if s = q.n then some senders else none
  | _ => none

end Question

def Steps.translate (p : Star q) (c : Case) (s : Nat) (pairs : List (Nat × Nat)) :
    Result (Translation (∃ J r, q.Matters J ∧ Solution p.star c J r ∧
      ∀ senders, q.mustHold s = some senders → ∃ v ∈ senders, J v ∧ v < q.n)) := do
  let price v := if c.role v = .internal then 0 else p.graph.cost v
  let goal := c.goal - c.internalCost p.star
  let l ← Layout.ofPairs q (.of q.n fun v => c.role v ≠ .leaf ∧ v ≠ s) price pairs
  let ⟨fits⟩ ← l.check p.toNetwork price
  let ⟨passing⟩ ← ensure (∀ v ∈ p.graph.vertices, c.role v ≠ .leaf → v ≠ s → l.passing v) "the layout is wrong"
  have cheap {J r} (solves : Solution p.star c J r) : l.Cheap price goal q fun v => J v ∧ v < q.n ∧ v ≠ s := by
    refine ⟨fun v h => ⟨passing v (p.mem_vertices.2 h.2.1) (solves.leaf v h.1) h.2.2, h.2.1⟩, ?_⟩
    have free := solves.free_cost
    rw [p.weight_star] at free
    refine Nat.lt_of_le_of_lt (weight_le fun v _ h => ?_) (Nat.lt_sub_iff_add_lt'.2 free)
    have := solves.leaf v h.1
    cases role : c.role v <;> simp [price, role, h.1] at this ⊢
  let nonLeaves := p.graph.vertices.filter (c.role · ≠ .leaf)
  -- A root, or a sender that relays, is the only holder of a message, and is in the plan.
  let rooted (named : s = q.n) (vertices : List Nat) :
      Result (Translation (∃ J r v sends, Solution p.star c J r ∧ (J v ∧ v < q.n) ∧ v ∈ vertices ∧
        q.Delivers (fun v => J v ∧ v < q.n) { holders := [v], sends })) := do
    let t ← l.withRoots p.toSetting price goal fits vertices
    return t.weaken fun ⟨J, r, v, sends, solves, holds, listed, delivers⟩ =>
      ⟨_, cheap solves, v, listed, by grind, fun t target => (delivers t target).1.arrives (by grind)⟩
  have nonLeaf {J r v} (solves : Solution p.star c J r) (h : J v ∧ v < q.n) : v ∈ nonLeaves := by
    simp [nonLeaves, p.n_eq, h.2, solves.leaf v h.1]
  if named : s = q.n then
    match start : q.start with
    | .anyRoot =>
      return (← rooted named nonLeaves).weaken fun ⟨J, r, matters, solves, _⟩ => by
        obtain ⟨v, h⟩ := matters.2.delivers
        simp [Question.sources, Question.HasRoot, start] at h
        exact ⟨J, r, v, _, solves, h.2, nonLeaf solves h.2, h.1⟩
    | .root v =>
      return (← rooted named [v]).weaken fun ⟨J, r, matters, solves, _⟩ => by
        obtain ⟨_, h⟩ := matters.2.delivers
        simp [Question.sources, Question.HasRoot, start] at h
        exact ⟨J, r, v, _, solves, h.2, by simp, h.1⟩
    | .senders senders =>
      return (← rooted named nonLeaves).weaken fun ⟨J, r, matters, solves, holds⟩ => by
        obtain ⟨v, sender, holds⟩ := holds senders (by simp [Question.mustHold, start, named])
        obtain ⟨_, h⟩ := matters.2.delivers
        simp [Question.sources, Question.HasRoot, start] at h
        exact ⟨J, r, v, _, solves, holds, nonLeaf solves holds, h v sender⟩
    | .gateways gateways =>
      let t ← l.withMadeUpRoot p.toSetting price goal fits [] gateways 0
      return t.weaken fun ⟨J, r, matters, solves, _⟩ => by
        obtain ⟨_, h⟩ := matters.2.delivers
        simp [Question.sources, Question.HasRoot, start] at h
        exact ⟨_, cheap solves, fun t target => .inr ((h t target).1.arrives (by simp; grind))⟩
  else
    match start : q.start with
    | .senders senders =>
      let ⟨sender⟩ ← ensure (∃ v ∈ senders, v = s) "no such start"
      let t ← l.withMadeUpRoot p.toSetting price goal fits [s] (p.graph.out s) 1
      return t.weaken fun ⟨J, r, matters, solves, _⟩ => by
        obtain ⟨_, h⟩ := matters.2.delivers
        simp [Question.sources, Question.HasRoot, start] at h sender
        exact ⟨_, cheap solves, fun t target =>
          ((h s sender t target).1.after_sender (fun _ => p.mem_out.2) (by grind)).imp (by simp) id⟩
    | _ => throw "no such start"
