import Proved.Plans.Star
/-! # CUT_ROW

**Claim.** If the target `t` does not hear when all allowed vertices outside `C` relay, then each plan
holds a member of `C`. If the plan must survive, and `t` can hear without any one member, then the
plan holds two: were `v` the only one, `t` would be due after `v` fails, and be cut off. -/

variable {q : Question} {s : Source} {I : Nat → Prop} {t : Nat} {C : List Nat}

theorem Question.Delivers.meets_cut (h : q.Delivers I s) (allowed : ∀ v, I v → q.Allowed v)
    (target : q.Target t) (cut : ¬ q.Hears s (fun v => q.Allowed v ∧ v ∉ C) none t) :
    ∃ v ∈ C, I v ∧ (q.survive → v ≠ t → q.Hears s q.Allowed (some v) t → ∃ w ∈ C, I w ∧ w ≠ v) := by
  obtain ⟨v, mem, holds⟩ : ∃ v ∈ C, I v :=
    Classical.byContradiction fun _ => cut ((h t target).1.mono (by grind))
  exact ⟨v, mem, holds, fun asked ne due => Classical.byContradiction fun _ =>
    cut (((h t target).2 asked v holds ne due).mono (by grind))⟩

/-- The source that the number `s` names: a sender, or for `n` the gateways or the fixed root. -/
def Question.source (q : Question) (s : Nat) : Result {source : Source // ∀ r, source ∈ q.sources r} :=
  match start : q.start with
  | .anyRoot => .error "no such start"
  | .root r => do
    require (s = q.n) "no such start"
    return ⟨{ holders := [r] }, by simp [Question.sources, start]⟩
  | .gateways holders => do
    require (s = q.n) "no such start"
    return ⟨{ holders }, by simp [Question.sources, start]⟩
  | .senders senders => do
    let ⟨mem⟩ ← ensure (∃ v ∈ senders, v = s) "no such start"
    return ⟨{ holders := [s], sends := true }, by simpa [Question.sources, start] using mem⟩

namespace Network
variable (net : Network q)

/-- Searches back from `t`, which stays local if the cut is near it. -/
def checkCutFromTarget (s : Source) (t : Nat) (relays : Nat → Bool) :
    Result (PLift (¬ q.Hears s (relays ·) none t)) := do
  let passes u : Bool := relays u || u = t || s.sends && s.holders.contains u
  let ⟨feeds, h⟩ ← search q.n net.graph.into [t] passes q.hops
  let ⟨cut⟩ ← ensure (∀ v ∈ s.holders, ¬ (feeds v ∧ passes v)) "the message gets past the cut"
  return ⟨fun ⟨k, short, walk⟩ => by
    suffices back : ∀ j, Walk (fun u v => v ∈ net.graph.into u) (· ∈ [t]) (passes ·) j t → passes t →
        ∃ v ∈ s.holders, passes v ∧ Walk (fun u v => v ∈ net.graph.into u) (· ∈ [t]) (passes ·) (j + k) v by
      obtain ⟨v, mem, pass, w⟩ := back 0 (.first (by simp)) (by simp [passes])
      exact cut v mem ⟨(h v).2 ⟨_, by simpa using short, w⟩, pass⟩
    exact walk.reverse (fun _ _ => net.arc_iff.2) (by simp [passes]; grind)⟩

/-- Nothing is proved of this guess: whether few arcs leave the side of the source. -/
def isNearSource (s : Source) (relays : Nat → Bool) (budget : Nat) : Bool :=
  go budget (if s.sends then s.holders else s.holders.filter relays) []
where
  go : Nat → List Nat → List Nat → Bool
  | _, [], _ => true
  | 0, _, _ => false
  | budget + 1, u :: waiting, done =>
    if done.contains u then go budget waiting done
    else go budget ((net.graph.out u).filter relays ++ waiting) (u :: done)

def checkCut (s : Source) (t : Nat) (relays : Nat → Bool) : Result (PLift (¬ q.Hears s (relays ·) none t)) :=
  if net.isNearSource s relays 16 then do
    let ⟨heard, h⟩ ← net.heard s relays
    let ⟨cut⟩ ← ensure (¬ heard t) "the message gets past the cut"
    return ⟨by grind⟩
  else net.checkCutFromTarget s t relays

/-- A path, last vertex first, on which the message travels if all allowed vertices relay. -/
def isPath (s : Source) : List Nat → Bool
  | [] => false
  | [v] => s.holders.contains v
  | v :: u :: rest => net.graph.hasArc u v && (net.allowed u || s.sends && rest.isEmpty) && isPath s (u :: rest)

theorem walk_of_isPath {f v rest} (h : net.isPath s (v :: rest)) (avoids : f ∉ rest) :
    Walk q.Arc (· ∈ s.holders) (fun u => (q.Allowed u ∨ s.sends ∧ u ∈ s.holders) ∧ some f ≠ some u)
      rest.length v := by
  induction rest generalizing v with
  | nil => exact .first (by simpa [isPath] using h)
  | cons u rest ih =>
    simp [isPath, net.arc_iff, net.allowed_iff] at h avoids
    refine (ih h.2 avoids.2).next ⟨h.1.2.imp id fun ⟨sends, empty⟩ => ⟨sends, ?_⟩, by simp [avoids.1]⟩ h.1.1
    simpa [empty, isPath] using h.2

end Network

/-- Each path is its count of vertices, and those. They are returned last vertex first. -/
def splitPaths : (fuel : Nat) → List Nat → List (List Nat) → Result (List (List Nat))
  | fuel + 1, count :: numbers, paths => do
    let path := numbers.take count
    require (path.length = count) "a path is cut short"
    splitPaths fuel (numbers.drop count) (path.reverse :: paths)
  | _, _, paths => .ok paths

def Steps.cutRow (p : Star q) (s t : Nat) (C numbers : List Nat) : Result (SoundRow p.star q.Matters) := do
  let ⟨source, isSource⟩ ← q.source s
  let ⟨target⟩ ← ensure (p.target t) "the vertex is no target"
  let _ ← p.graph.requireVertices C
  require ((unique q.n C).length = C.length) "the cut repeats a vertex"
  let inC := Store.mark q.n C
  let ⟨cut⟩ ← p.checkCut source t fun v => p.allowed v && !inC v
  let paths ← splitPaths mostSteps numbers []
  let ⟨fine⟩ ← ensure (∀ path ∈ paths, path.head? = some t ∧ p.isPath source path ∧
    q.hops.all (path.length ≤ · + 1)) "the message cannot take a path to the target in time"
  let ⟨double⟩ ← ensure (paths.isEmpty ∨ q.survive ∧ ∀ v ∈ C, ∃ path ∈ paths, ∀ u ∈ path, u ≠ v)
    "the paths do not show that the cut needs two relays"
  let row : Row := {
    plus := Term.unit (C.map p.star.relayVar).toArray, demand := if paths.isEmpty then 1 else 2
    width := p.star.arcVar 0 }
  return ⟨row, fun T matters _ => by
    obtain ⟨r, all⟩ := matters.2.delivers
    obtain ⟨v, mem, holds, second⟩ := (all source (isSource r)).1.meets_cut (C := C) matters.2.allowed
      ((p.target_iff t).1 target) (by simpa [inC, p.allowed_iff] using cut)
    have one {v} (h : T.I v ∧ v < q.n) : 1 ≤ T.ones.count (p.star.relayVar v) :=
      List.count_pos_iff.2 (T.relay_one h.1 (by rw [p.root_eq T matters]; omega))
    simp only [row, Tree.value_unit, Tree.value_nil, Tree.hits, total_map]
    have first := total_without mem fun v => T.ones.count (p.star.relayVar v)
    have := one holds
    split
    · omega
    obtain ⟨asked, avoided⟩ := double.resolve_left ‹_›
    obtain ⟨path, listed, avoids⟩ := avoided v mem
    obtain ⟨last, isPath, short⟩ := fine path listed
    obtain ⟨rest, rfl⟩ := List.head?_eq_some_iff.1 last
    obtain ⟨w, mem, holds, ne⟩ := second asked (by grind)
      ⟨_, fun most eq => by simpa [eq] using short, p.walk_of_isPath isPath (by grind)⟩
    have := le_total (l := C.filter (· ≠ v)) (fun v => T.ones.count (p.star.relayVar v)) (x := w) (by simp [mem, ne])
    have := one holds
    omega⟩
