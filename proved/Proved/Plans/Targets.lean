import Proved.Plans.Hearing
/-! # The targets, after `reachable` -/

variable {q : Question}

/-- The best of the vertices below `next`. No `covered` vertex has a larger audience. -/
structure Contest (q : Question) (next : Nat) where
  (best most : Nat)
  covered : Table Bool
  /-- Another part is as large. Only the report uses it. -/
  isTied : Bool
  competes : q.Competes best
  early : best ≤ next
  most_eq : most = q.audience best
  beats : ∀ v < next, q.Competes v → q.audience v < most ∨ q.audience v = most ∧ best ≤ v
  covers : ∀ v, covered v → q.audience v ≤ most

namespace Network
variable (net : Network q)

def competes (v : Nat) : Bool := v < q.n ∧ (q.IsPlain ∨ net.allowed v)

theorem competes_iff {v} : net.competes v ↔ q.Competes v := by
  simp [competes, Question.Competes, net.allowed_iff]

/-- The audience of `v`, and vertices whose audience is no larger. -/
def audience (v : Nat) : Result {p : Nat × List Nat //
    p.1 = q.audience v ∧ ∀ u ∈ p.2, q.audience u ≤ q.audience v} := do
  let ⟨heard, h⟩ ← net.inRange { holders := [v] }
  let count := net.weigh (fun _ => 1) fun u => net.wanted u && heard u
  let lesser := if q.hops = none then net.graph.vertices.filter (heard ·) else []
  return ⟨(count, lesser), net.weigh_eq (by simp [net.wanted_iff, h]), fun u mem => by
    have : q.hops = none ∧ heard u := by grind
    exact weight_le fun x _ hx => .inr ⟨⟨hx.1, ((h u).1 this.2).trans this.1 hx.2⟩, by omega⟩⟩

def contest (everyone : Nat) (all : ∀ v, q.audience v ≤ everyone) :
    (left v : Nat) → Contest q v → Result (Contest q (v + left))
  | 0, _, s => .ok s
  | left + 1, v, s => do
    have := s.beats; have := s.covers; have := s.early; have := all v; have := @net.competes_iff _ v
    let s : Contest q (v + 1) ←
      if skip : ¬ net.competes v ∨ s.covered v ∨ s.most = everyone then
        pure { s with early := by omega, beats := by grind }
      else
        let ⟨(count, lesser), h⟩ ← net.audience v
        let covered := s.covered.setAll lesser true
        if better : s.most < count then
          pure {
            best := v, most := count, covered, isTied := false
            competes := by grind, early := by omega, most_eq := h.1, beats := by grind, covers := by grind }
        else
          pure { s with
            covered, isTied := s.isTied || count = s.most && v ≠ s.best
            early := by omega, beats := by grind, covers := by grind }
    let s ← contest everyone all left (v + 1) s
    return { s with early := by have := s.early; omega, beats := fun u lt => s.beats u (by omega) }

/-- The centre, if any vertex competes, and whether another part is as large. -/
def centre : Result {p : Option Nat × Bool // ∀ c, q.IsCentre c ↔ p.1 = some c} := do
  match found : net.graph.vertices.find? net.competes with
  | none => return ⟨(none, false), fun c => by
      have := List.find?_eq_none.1 found c
      simp [net.competes_iff, net.n_eq] at this ⊢
      exact fun h => this h.1.1 h.1⟩
  | some first =>
    let ⟨lowest⟩ ← ensure (∀ v ∈ List.range first, ¬ net.competes v) "the centre is lost"
    let ⟨(most, _), h⟩ ← net.audience first
    let s ← net.contest (net.weigh (fun _ => 1) net.wanted)
      (fun v => by rw [net.weigh_eq (S := q.Wanted) (by simp [net.wanted_iff])]; exact weight_le (by grind))
      (q.n - first) first {
        best := first, most, covered := .blank q.n, isTied := false
        competes := net.competes_iff.1 (List.find?_some found), early := by omega, most_eq := h.1
        beats := by simp [net.competes_iff] at lowest; grind, covers := by simp }
    have isCentre : q.IsCentre s.best :=
      ⟨s.competes, fun v h => s.most_eq ▸ s.beats v (by have := h.1; omega) h⟩
    return ⟨(some s.best, s.isTied), fun c => ⟨fun h => by
      have := h.2 _ isCentre.1; have := isCentre.2 _ h.1; simp; omega, by grind⟩⟩

/-- Keeps those that can hear all the sources. -/
def narrow : (sources : List Source) → (kept : Table Bool) →
    Result {t : Table Bool // ∀ v < q.n, t v ↔ kept v ∧ ∀ s ∈ sources, q.Hears s q.Allowed none v}
  | [], kept => .ok ⟨kept, by simp⟩
  | s :: sources, kept => do
    let ⟨heard, h⟩ ← net.inRange s
    let ⟨t, ih⟩ ← narrow sources (.of q.n fun v => kept v && heard v)
    return ⟨t, by grind⟩

end Network

/-- A network with its targets. `centre` and `isTied` are only for the report. -/
structure Setting (q : Question) extends Network q where
  target : Table Bool
  target_iff : ∀ v, target v ↔ q.Target v
  required_target : ∀ v ∈ q.required, target v
  centre : Option Nat
  isTied : Bool

def Network.targets (net : Network q) :
    Result ({t : Table Bool // ∀ v, t v ↔ q.Target v} × Option Nat × Bool) := do
  have wanted := net.wanted_iff
  let fromRoot r (h : ∀ v, q.Target v ↔ q.Wanted v ∧ ∀ s ∈ q.sources r, q.Hears s q.Allowed none v) :
      Result {t : Table Bool // ∀ v, t v ↔ q.Target v} := do
    let ⟨t, kept⟩ ← net.narrow (q.sources r) net.wanted
    return ⟨.of q.n t, fun v => by
      by_cases lt : v < q.n
      · simp [lt, kept v lt, h, wanted]
      · simp [lt, h, Question.Wanted]⟩
  if whole : ¬ q.reachable then
    return (⟨net.wanted, by simp [Question.Target, whole, wanted]⟩, none, false)
  else if free : q.start = .anyRoot then
    match ← net.centre with
    | ⟨(none, _), h⟩ => return (⟨.blank 0, by simp_all [Question.Target]⟩, none, false)
    | ⟨(some c, isTied), h⟩ => return (← fromRoot c (by simp_all [Question.Target]), some c, isTied)
  else
    have same r : q.sources r = q.sources 0 := by unfold Question.sources; split <;> simp_all
    return (← fromRoot 0 fun v => and_congr_right fun _ =>
      ⟨fun h => let ⟨r, _, h⟩ := h (by simpa using whole); same r ▸ h, fun h _ => ⟨0, by simp [free], h⟩⟩, none, false)

def Setting.of (q : Question) : Result (Setting q) := do
  let net ← Network.of q
  let (⟨target, target_iff⟩, centre, isTied) ← net.targets
  let ⟨required_target⟩ ← ensure (∀ v ∈ q.required, target v) "a required vertex is not reachable"
  return { net with target, target_iff, required_target, centre, isTied }
