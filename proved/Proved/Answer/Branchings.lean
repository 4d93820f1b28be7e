import Proved.Plans.Hearing
/-! # Out-branchings are the plain case of plans

For a question without plan parts: the relays of an out-branching are a plan (`isPlan`), each plan
holds the relays of one (`exists_outBranching`), and fewer relays are more leaves (`leaves_add`). -/

namespace Question
variable {q : Question} {I : Nat → Prop}

theorem IsPlain.start (plain : q.IsPlain) : q.start = .anyRoot ∨ ∃ r, q.start = .root r := by
  have := plain.1; unfold HasRoot at this; cases h : q.start <;> simp [h] at this ⊢

theorem IsPlain.wanted (plain : q.IsPlain) {v} : q.Wanted v ↔ v < q.n := by simp [Wanted, plain.2.1]

theorem IsPlain.isPlan_iff (plain : q.IsPlain) : q.IsPlan I ↔
    (∀ v, I v → q.Allowed v) ∧ (∀ v ∈ q.required, I v) ∧
    ∃ r, I r ∧ (q.start = .anyRoot ∨ q.start = .root r) ∧ ∀ t, q.Target t → Within q.Arc (· = r) I none t := by
  have : q.IsPlan I ↔ _ ∧ _ ∧ _ := ⟨fun h => ⟨h.1, h.2, h.3⟩, fun h => ⟨h.1, h.2.1, h.2.2⟩⟩
  rw [this]
  obtain start | ⟨r, start⟩ := plain.start <;>
    simp [sources, Delivers, hears_root, start, plain.1, plain.2.2, and_comm (a := I _), and_assoc]

/-- An allowed target passes the message only to targets. -/
theorem IsPlain.closed (plain : q.IsPlain) {u v} (target : q.Target u) (allowed : q.Allowed u)
    (arc : q.Arc u v) : q.Target v := by
  refine ⟨plain.wanted.2 arc.2.2, fun reachable => ?_⟩
  obtain ⟨r, centre, all⟩ := target.2 reachable
  refine ⟨r, centre, fun s mem => ?_⟩
  have := all s mem
  rw [Hears, plain.2.2.1] at this ⊢
  exact this.next (by simp [allowed]) arc

/-- A root that reaches all targets is one. Else its audience would be larger than the centre's. -/
theorem IsPlain.root_target (plain : q.IsPlain) {r} (allowed : q.Allowed r)
    (fits : q.start = .anyRoot ∨ q.start = .root r)
    (reaches : ∀ t, q.Target t → Within q.Arc (· = r) q.Allowed none t) : q.Target r := by
  have self v : q.Hears { holders := [v] } q.Allowed none v := .first (by simp)
  refine ⟨plain.wanted.2 allowed.1, fun reachable => ?_⟩
  obtain free | fixed := fits
  case inr => exact ⟨0, by simp [fixed], by simp [sources, fixed, self]⟩
  obtain ⟨c, centre⟩ := q.exists_centre (v := r) ⟨allowed.1, .inl plain⟩
  refine ⟨c, fun _ => centre, ?_⟩
  simp only [sources, free, List.mem_singleton, forall_eq]
  refine Classical.byContradiction fun unheard => ?_
  have heard t (h : q.Wanted t ∧ q.Hears { holders := [c] } q.Allowed none t) :
      q.Hears { holders := [r] } q.Allowed none t := by
    rw [hears_root, plain.2.2.1]
    exact reaches t ⟨h.1, fun _ => ⟨c, fun _ => centre, by simp [sources, free, h.2]⟩⟩
  have larger : q.audience c + size q.n (· = r) ≤ q.audience r :=
    weight_disjoint (by have := plain.wanted.2 allowed.1; have := self r; grind)
  rw [size, weight_single allowed.1] at larger
  have := centre.2 r ⟨allowed.1, .inl plain⟩; omega

theorem IsPlain.reached_target (plain : q.IsPlain) (allowed : ∀ v, I v → q.Allowed v) {r} (root : I r)
    (fits : q.start = .anyRoot ∨ q.start = .root r)
    (reaches : ∀ t, q.Target t → Within q.Arc (· = r) I none t) {v} (h : Within q.Arc (· = r) I none v) :
    q.Target v :=
  h.induct
    (fun _ eq => eq ▸ plain.root_target (allowed r root) fits
      fun t target => (reaches t target).mono (fun _ _ => id) (fun _ => id) allowed)
    fun u _ target holds arc => plain.closed target (allowed u holds) arc

theorem IsPlan.exists_outBranching (plan : q.IsPlan I) (plain : q.IsPlain) :
    ∃ T : q.OutBranching, ∀ v, T.Relay v → I v := by
  obtain ⟨allowed, required, r, root, fits, reaches⟩ := plain.isPlan_iff.1 plan
  have target {v} := plain.reached_target allowed root fits reaches (v := v)
  obtain ⟨depth, parent, tree⟩ := Walk.exists_tree q.Arc (· = r) I
  have up v (h : q.Target v) (ne : v ≠ r) :=
    let ⟨k, _, walk⟩ := reaches v h; (tree k v walk).2.resolve_left fun h => ne h.2
  refine ⟨{
    root := r, parent, root_fits := ⟨target (.first rfl), allowed r root, fits⟩
    arcs := fun v h ne => let ⟨_, holds, arc, walk⟩ := up v h ne; ⟨target ⟨_, by simp, walk⟩, allowed _ holds, arc⟩
    acyclic := ⟨depth, fun v h ne => by have := (up v h ne).1; omega⟩ }, ?_⟩
  rintro v (rfl | ⟨child, h, ne, rfl⟩ | mem)
  · exact root
  · exact (up child h ne).2.1
  · exact required v mem

namespace OutBranching
variable (T : q.OutBranching)

theorem induct {P : Nat → Prop} (root : P T.root)
    (child : ∀ v, q.Target v → v ≠ T.root → P (T.parent v) → P v) {v} (target : q.Target v) : P v := by
  obtain ⟨depth, lower⟩ := T.acyclic
  generalize eq : depth v = k
  induction k using Nat.strongRecOn generalizing v with | _ k ih =>
  by_cases top : v = T.root
  · exact top ▸ root
  · exact child v target top (ih _ (eq ▸ lower v target top) (T.arcs v target top).1 rfl)

theorem isPlan (plain : q.IsPlain) (required : ∀ v ∈ q.required, q.Allowed v) : q.IsPlan T.Relay := by
  refine plain.isPlan_iff.2 ⟨?_, fun v mem => .inr (.inr mem), T.root, .inl rfl, T.root_fits.2.2, fun t => ?_⟩
  · have := T.root_fits; have := T.arcs; unfold Relay HasChild; grind
  · exact T.induct (.first rfl) fun v target ne ih =>
      ih.next (.inr (.inl ⟨v, target, ne, rfl⟩)) (T.arcs v target ne).2.2

/-- Each target is a leaf or a relay, and only a lone root is both. -/
theorem leaves_add (noneRequired : q.required = []) :
    T.leaves + size q.n T.Relay = size q.n q.Target ∨ T.leaves ≤ 1 ∧ size q.n q.Target ≤ 1 := by
  by_cases root : T.HasChild T.root
  · left
    rw [size, size, weight_split (S := q.Target) T.HasChild, Nat.add_comm]
    congr 1
    exact weight_congr (by have := T.arcs; unfold Relay; unfold HasChild at *; grind)
  · right
    have lone v : q.Target v → v = T.root :=
      T.induct (P := (· = T.root)) rfl fun v target ne eq => (root ⟨v, target, ne, eq⟩).elim
    have one : size q.n (· = T.root) = 1 := weight_single T.root_fits.2.1.1
    exact one ▸ ⟨weight_le (by grind), weight_le (by grind)⟩

end OutBranching
end Question
