import Proved.Spec
import Proved.Basic.Check
import Proved.Basic.Table
import Proved.Basic.Sums
/-! # Breadth-first search finds exactly what is `Within` reach -/

variable {arc arc' : Nat → Nat → Prop} {start start' pass pass' : Nat → Prop} {limit : Option Nat}

theorem Walk.mono {k v} (w : Walk arc start pass k v) (ha : ∀ u v, arc u v → arc' u v)
    (hs : ∀ v, start v → start' v) (hp : ∀ v, pass v → pass' v) : Walk arc' start' pass' k v := by
  induction w with
  | first h => exact .first (hs _ h)
  | next _ p a ih => exact .next ih (hp _ p) (ha _ _ a)

/-- A walk to `v` continues a backward walk that has come to `v`. -/
theorem Walk.reverse {k v} (w : Walk arc start pass k v) (ha : ∀ u v, arc u v → arc' v u)
    (hp : ∀ v, pass v → pass' v) (j) (back : Walk arc' start' pass' j v) (p : pass' v) :
    ∃ u, start u ∧ pass' u ∧ Walk arc' start' pass' (j + k) u := by
  induction w generalizing j with
  | first h => exact ⟨_, h, p, back⟩
  | next _ p' a ih => have := ih (j + 1) (back.next p (ha _ _ a)) (hp _ p'); grind

/-- Each vertex that a relation gives any number has a least one. -/
theorem exists_depth (P : Nat → Nat → Prop) :
    ∃ depth : Nat → Nat, ∀ k v, P k v → P (depth v) v ∧ depth v ≤ k := by
  have : ∀ v, ∃ d, ∀ k, P k v → P d v ∧ d ≤ k := fun v => by
    by_cases h : ∃ k, P k v
    · obtain ⟨d, _⟩ := exists_least h; exact ⟨d, by grind⟩
    · exact ⟨0, by grind⟩
  obtain ⟨depth, h⟩ := Classical.axiomOfChoice this
  exact ⟨depth, by grind⟩

/-- Each vertex that a walk reaches has a depth and, but for the starts, a parent. -/
theorem Walk.exists_tree (arc : Nat → Nat → Prop) (start pass : Nat → Prop) :
    ∃ depth parent : Nat → Nat, ∀ k v, Walk arc start pass k v → depth v ≤ k ∧
      (depth v = 0 ∧ start v ∨ depth v = depth (parent v) + 1 ∧ pass (parent v) ∧ arc (parent v) v ∧
        Walk arc start pass (depth (parent v)) (parent v)) := by
  obtain ⟨depth, least⟩ := exists_depth (Walk arc start pass)
  have choice v : ∃ u, Walk arc start pass (depth v) v → depth v = 0 ∧ start v ∨
      depth v = depth u + 1 ∧ pass u ∧ arc u v ∧ Walk arc start pass (depth u) u := by
    by_cases w : Walk arc start pass (depth v) v
    case neg => exact ⟨0, (absurd · w)⟩
    generalize eq : depth v = k at w
    cases w with
    | first h => exact ⟨0, fun _ => .inl ⟨rfl, h⟩⟩
    | @next k u _ w p a =>
      obtain ⟨shortest, _⟩ := least _ _ w
      have := (least _ _ (shortest.next p a)).2
      exact ⟨u, fun _ => .inr ⟨by omega, p, a, shortest⟩⟩
  obtain ⟨parent, h⟩ := Classical.axiomOfChoice choice
  exact ⟨depth, parent, fun k v w => ⟨(least k v w).2, h v (least k v w).1⟩⟩

theorem Within.mono {v} (w : Within arc start pass limit v) (ha : ∀ u v, arc u v → arc' u v)
    (hs : ∀ v, start v → start' v) (hp : ∀ v, pass v → pass' v) : Within arc' start' pass' limit v :=
  let ⟨k, short, w⟩ := w; ⟨k, short, w.mono ha hs hp⟩

theorem Within.first {v} (h : start v) : Within arc start pass limit v := ⟨0, by simp, .first h⟩

theorem Within.next {u v} (w : Within arc start pass none u) (p : pass u) (a : arc u v) :
    Within arc start pass none v := let ⟨k, _, w⟩ := w; ⟨k + 1, by simp, w.next p a⟩

theorem Within.induct {P : Nat → Prop} {v} (w : Within arc start pass limit v)
    (first : ∀ v, start v → P v) (next : ∀ u v, P u → pass u → arc u v → P v) : P v := by
  obtain ⟨k, -, w⟩ := w
  induction w <;> grind

namespace Search

structure State where
  seen : Table Bool
  fresh : List Nat

def visit : List Nat → Table Bool → List Nat → State
  | [], seen, fresh => ⟨seen, fresh⟩
  | v :: l, seen, fresh => if seen v then visit l seen fresh else visit l (seen.set v true) (v :: fresh)

theorem visit_spec (l : List Nat) (seen : Table Bool) (fresh : List Nat) (v : Nat) :
    ((visit l seen fresh).seen v ↔ seen v ∨ v ∈ l) ∧
    (v ∈ (visit l seen fresh).fresh ↔ v ∈ fresh ∨ v ∈ l ∧ ¬ seen v) := by
  fun_induction visit <;> grind

def expand (next : Nat → List Nat) (pass : Nat → Bool) : List Nat → State → State
  | [], s => s
  | u :: l, s => expand next pass l (if pass u then visit (next u) s.seen s.fresh else s)

theorem expand_spec (next : Nat → List Nat) (pass : Nat → Bool) (l : List Nat) (s : State) (v : Nat) :
    ((expand next pass l s).seen v ↔ s.seen v ∨ ∃ u ∈ l, pass u ∧ v ∈ next u) ∧
    (v ∈ (expand next pass l s).fresh ↔ v ∈ s.fresh ∨ (expand next pass l s).seen v ∧ ¬ s.seen v) := by
  induction l generalizing s with
  | nil => simp [expand]
  | cons u l ih =>
    have := visit_spec (next u) s.seen s.fresh v
    have := ih (if pass u then visit (next u) s.seen s.fresh else s)
    simp only [expand, List.mem_cons, exists_eq_or_imp]; grind

variable (next : Nat → List Nat) (starts : List Nat) (pass : Nat → Bool)

/-- After `k` rounds, all within `k` arcs are seen, and all but the fresh ones are expanded. -/
structure After (k : Nat) (s : State) : Prop where
  seen : ∀ v, s.seen v ↔ ∃ j ≤ k, Walk (fun u v => v ∈ next u) (· ∈ starts) (pass ·) j v
  fresh : ∀ v ∈ s.fresh, s.seen v
  closed : ∀ u, s.seen u → pass u → u ∉ s.fresh → ∀ v ∈ next u, s.seen v

variable {next starts pass} in
theorem After.round {k s} (h : After next starts pass k s) :
    After next starts pass (k + 1) (expand next pass s.fresh ⟨s.seen, []⟩) := by
  have spec := expand_spec next pass s.fresh ⟨s.seen, []⟩
  refine ⟨fun v => ?_, by grind, fun u _ _ _ v _ => ?_⟩
  · rw [(spec v).1]; constructor
    · rintro (old | ⟨u, mem, p, a⟩)
      · obtain ⟨j, _, w⟩ := (h.seen v).1 old; exact ⟨j, by omega, w⟩
      · obtain ⟨j, _, w⟩ := (h.seen u).1 (h.fresh u mem); exact ⟨j + 1, by omega, w.next p a⟩
    · rintro ⟨j, le, w⟩
      cases w with
      | first s => exact .inl ((h.seen v).2 ⟨0, by omega, .first s⟩)
      | @next j u _ w p a => have := h.closed u ((h.seen u).2 ⟨j, by omega, w⟩) p; grind
  · have := h.closed u; have := spec u; have := spec v; grind

def rounds (limit : Option Nat) : (fuel k : Nat) → (s : State) → After next starts pass k s →
    (∀ most, limit = some most → k ≤ most) →
    Result {t : Table Bool // ∀ v, t v ↔ Within (fun u v => v ∈ next u) (· ∈ starts) (pass ·) limit v}
  | 0, _, _, _, _ => .error "the search does not end"
  | fuel + 1, k, s, h, short =>
    if stop : s.fresh.isEmpty ∨ limit = some k then
      .ok ⟨s.seen, fun v => ⟨fun seen => by
        obtain ⟨j, _, w⟩ := (h.seen v).1 seen; exact ⟨j, by grind, w⟩, fun w => by
        rcases stop with empty | last
        · exact w.induct (P := (s.seen ·)) (fun v s => (h.seen v).2 ⟨0, by omega, .first s⟩)
            fun u v seen p a => h.closed u seen p (by simp_all) v a
        · obtain ⟨j, le, w⟩ := w; exact (h.seen v).2 ⟨j, le k last, w⟩⟩⟩
    else rounds limit fuel (k + 1) _ h.round (by grind)

end Search

/-- `n` is the room to make for the vertices. -/
def search (n : Nat) (next : Nat → List Nat) (starts : List Nat) (pass : Nat → Bool)
    (limit : Option Nat := none) :
    Result {t : Table Bool // ∀ v, t v ↔ Within (fun u v => v ∈ next u) (· ∈ starts) (pass ·) limit v} :=
  Search.rounds next starts pass limit mostSteps 0 (Search.visit starts (.blank n) []) (by
    have spec := Search.visit_spec starts (.blank n) []
    simp at spec
    refine ⟨fun v => ?_, by grind, by grind⟩
    rw [(spec v).1]
    exact ⟨fun h => ⟨0, by omega, .first h⟩, fun ⟨j, le, w⟩ => by cases w <;> grind⟩) (by simp)
