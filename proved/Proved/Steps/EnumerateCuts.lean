import Proved.Plans.Star
import Proved.Tree.Hitting
/-! # ENUMERATE, at the plan level

**Claim.** A plan holds a vertex of each cut. Make each counted cut a target, with an arc from each of
its vertices; then the search of `Tree/Hitting.lean` applies. Where it has met them all, some other
cut is missed, and each of its vertices is tried. -/

namespace Enumerate
variable {q : Question} {g : Graph} {c : Problem g}

/-- Vertices of which each plan holds one. -/
abbrev Cut (p : Star q) := {cut : List Nat // ∀ T : Tree p.star, q.Matters T.I → ∃ v ∈ cut, T.I v}

def cutOf (p : Star q) (sound : SoundRow p.star q.Matters) : Result (Cut p) := do
  let row := sound.val
  let ⟨shape⟩ ← ensure (row.credit < row.demand ∧ row.witnesses = [] ∧ row.guards = []) "the row is no cut"
  require ((∀ term ∈ row.plus, term.factor = 1) ∧ ∀ term ∈ row.minus, term.variables.isEmpty) "the row is no cut"
  let variables := row.plus.flatMap (·.variables.toList)
  let ⟨relays⟩ ← ensure (∀ i ∈ variables, p.star.n ≤ i ∧ i < p.star.arcVar 0) "the row is no cut"
  return ⟨distinct (variables.map (· - p.star.n)), fun T matters => by
    have holds : row.Holds T := sound.property T matters
    have holds := holds (by simp [Row.Applies, shape.2])
    obtain ⟨i, mem, one⟩ : ∃ i ∈ variables, i ∈ T.ones := Classical.byContradiction fun missed => by
      have : T.value row.plus = 0 := (total_congr fun term mem => by
        rw [Tree.hits_zero fun i h one => missed ⟨i, List.mem_flatMap.2 ⟨term, mem, h⟩, one⟩]; rfl).trans (total_zero _)
      omega
    refine ⟨i - p.star.n, mem_distinct.2 (List.mem_map.2 ⟨i, mem, rfl⟩), ?_⟩
    have range := relays i mem; have root := T.root_lt
    simp [Tree.ones, Tree.mem_below, Graph.relayVar, Graph.arcVar] at one range
    obtain _ | ⟨v, ⟨holds, _⟩, rfl⟩ | ⟨_, _, _⟩ := one
    · omega
    · simpa using holds
    · omega⟩

/-- Picks each candidate of a list in turn, and drops it afterwards. -/
def tryEach (m : Masks g.n g.into) (below : Searcher g c) (cut : List Nat) : (rest : List Nat) → (s : Node) → Nat →
    (∀ I r, c.Solves I r → ∃ v ∈ cut, I v) → (∀ v ∈ cut, ¬ (c.role v = .internal ∨ v ∈ s.picked)) →
    (∀ v ∈ cut, v < g.n → s.candidates.has v → v ∈ rest) → Refuted g c s
  | [], s, calls, meets, missed, all => .ok ⟨calls, fun I r h => by
      obtain ⟨v, mem, holds⟩ := meets I r h.solves
      have := h.listed v holds; have := c.lt h.solves v holds; grind⟩
  | v :: rest, s, calls, meets, missed, all =>
    if listed : v < g.n ∧ s.candidates.has v then do
      have only := m.only_iff v listed.1
      let candidates := s.candidates.without (m.only v)
      let ⟨calls, refuted⟩ ← below (s.pick m v candidates) calls
      (tryEach m below cut rest { s with candidates } calls meets missed (by grind)).because fun I r h =>
        h.drop (by grind) (by have := mt (h.pick m listed.2) (refuted I r); grind) h.ceiling
    else tryEach m below cut rest s calls meets missed (by grind)

def byOtherCuts (cuts : List (List Nat)) (meets : ∀ cut ∈ cuts, ∀ I r, c.Solves I r → ∃ v ∈ cut, I v)
    (below : Searcher g c) : Searcher g c := fun s calls =>
  match found : cuts.find? fun cut => ∀ v ∈ cut, ¬ (c.role v = .internal ∨ v ∈ s.picked) with
  | none => .error "a better plan is not ruled out"
  | some cut =>
    have meets := meets cut (List.mem_of_find?_eq_some found)
    have missed : ∀ v ∈ cut, ¬ (c.role v = .internal ∨ v ∈ s.picked) := by simpa using List.find?_some found
    if spent : s.picks = 0 then
      .ok ⟨calls, fun I r h => let ⟨v, mem, holds⟩ := meets I r h.solves; missed v mem (h.spent spent holds)⟩
    else tryEach g.masks.get below cut cut s calls meets missed fun _ mem _ _ => mem

end Enumerate

open Enumerate in
def Steps.enumerateCuts {q : Question} (p : Star q) (c : Case) (counted : Nat)
    (rows : List (SoundRow p.star q.Matters)) : Result (PLift (¬ p.HasPlan c)) := do
  require (counted ≤ min rows.length 512) "too many rows are counted"
  match ← c.picks p.star 513 with
  | ⟨none, few⟩ => return ⟨fun ⟨I, r, _, s⟩ => by simpa using few I r s⟩
  | ⟨some picks, few⟩ =>
    let cuts ← rows.mapM (cutOf p)
    have meets (cut : Cut p) {I r} (h : q.Matters I ∧ Solution p.star c I r) : ∃ v ∈ cut.val, I v := by
      obtain ⟨T, rfl, -⟩ := h.2.tree; exact cut.property T h.1
    let n := p.star.n
    let unmet := ((cuts.take counted).filter fun cut => ∀ v ∈ cut.val, c.role v ≠ .internal).toArray
    let members i := (unmet[i]?.map (·.val)).getD []
    let g := Graph.make (n + unmet.size)
      ((List.range unmet.size).flatMap fun i => (members i).map (·, n + i)) (fun _ => 0) (n ≤ ·)
    let ⟨open_⟩ ← ensure (∀ w ∈ g.vertices, ∀ u ∈ g.into w, c.role u ≠ .internal) "a counted row is met"
    have size_eq : g.n = n + unmet.size := Graph.make_n
    let problem : Problem g := {
      Solves := fun I r => q.Matters I ∧ Solution p.star c I r
      role := .of g.n fun v => if v < n then c.role v else .leaf
      roots := c.roots
      lt := fun h v holds => by have : v < n := h.2.lt v holds; omega
      root := fun h => ⟨h.2.root, h.2.possible⟩
      fed := fun {I r} h w target => by
        have range : w < n + unmet.size ∧ n ≤ w := by simpa [g] using target
        have small : w - n < unmet.size := by omega
        obtain ⟨v, mem, holds⟩ := meets unmet[w - n] h
        have lt : v < n := h.2.lt v holds
        refine .inr ⟨v, holds, Graph.make_arc.2 ⟨List.mem_flatMap.2 ⟨w - n, List.mem_range.2 small,
          List.mem_map.2 ⟨v, by simpa [members, small] using mem, by congr 1; omega⟩⟩, by omega, range.1, by omega⟩⟩ }
    have role v (lt : v < g.n) : problem.role v = if v < n then c.role v else .leaf := by simp [problem, lt]
    let others := (cuts.drop counted).map (·.val)
    let whenMet := byOtherCuts (c := problem) others fun _ mem _ _ h =>
      let ⟨cut, _, eq⟩ := List.mem_map.1 mem; eq ▸ meets cut h
    let ⟨refuted⟩ ← run problem whenMet (n ≤ ·) false picks
    return ⟨fun ⟨I, r, matters, s⟩ => by
      obtain ⟨_, ⟨⟩, few⟩ := few I r s
      have lt v (holds : I v) : v < n := s.lt v holds
      have same v (holds : I v) : problem.role v = c.role v := by
        have := lt v holds; rw [role v (by omega), if_pos this]
      refine refuted I r ⟨matters, s⟩ (fun v holds => same v holds ▸ s.leaf v holds) (Nat.le_trans ?_ few)
        (by simpa using lt r s.root) fun w small needy => ⟨Graph.make_target.2 ⟨by omega, needy⟩, fun u arc => ?_⟩
      · exact weight_le_of_matching (· = ·)
          (fun v _ h _ => ⟨v, lt v h.1, ⟨h.1, same v h.1 ▸ h.2⟩, rfl, by omega⟩) (by intros; omega)
      · rw [role u (g.arc_lt arc).1]; split
        · exact open_ w (g.mem_vertices.2 small) u arc
        · nofun⟩
