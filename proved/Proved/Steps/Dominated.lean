import Proved.Tree.Case
/-! # DOMINATED

**Claim.** If `w` costs no more than `v`, is reached without `v`, and has an arc to all that `v`
serves, then `I - v + w` is a solution too. So `v` may be a leaf. -/

variable {g : Graph} {c : Case} {I : Nat → Prop} {r v w : Nat}

/-- The root reaches `x` through internal vertices. This is the manual's set K. -/
def Case.Secured (c : Case) (g : Graph) (x : Nat) :=
  ∀ r ∈ c.roots, c.role r = .internal ∧ Reach g (c.role · = .internal) r x

/-- `x` needs no arc from a free vertex. -/
def Case.Unserved (c : Case) (g : Graph) (x : Nat) :=
  c.Secured g x ∨ c.role x = .leaf ∧ (g.target x → ∃ u, c.role u = .internal ∧ g.Arc u x)

theorem Solution.exchange (s : Solution g c I r) (free : c.role v = .free) (holds : I v)
    (other : w ≠ v ∧ w < g.n ∧ c.role w ≠ .leaf)
    (cheap : I w ∨ g.cost w ≤ g.cost v)
    (children : ∀ x, g.Arc v x → c.Unserved g x ∨ x = w ∨ g.Arc w x)
    (parents : w = r ∨ c.Secured g w ∨ ∀ u, g.Arc u v → c.role u = .leaf ∨ u = w ∨ g.Arc u w)
    (asRoot : r = v → w ∈ c.roots ∧ g.Arc w v) :
    Solvable g (c.assign [v] .leaf) := by
  let J x := I x ∧ x ≠ v ∨ x = w
  let r' := if r = v then w else r
  have internal := s.internal; have leaf := s.leaf
  have secured {x} (h : c.Secured g x) : Reach g J r' x := by
    obtain ⟨_, path⟩ := h r s.possible
    rw [show r' = r by grind]; exact path.mono (by grind)
  -- All non-leaves are still reached, and `w` is reached by the time that `v` was.
  have nonLeaves {x} (h : Reach g I r x) :
      c.role x ≠ .leaf → Reach g J r' x ∧ (x = v → Reach g J r' w) := by
    induction h with
    | root => grind [Reach.root, Reach.step]
    | @step u x _ mem arc ih =>
      obtain ⟨toU, toW⟩ := ih (leaf u mem)
      intro nonLeaf
      by_cases viaV : u = v
      · have := children x (viaV ▸ arc); have := @Reach.step g J r' w x
        grind [Case.Unserved]
      · have inJ : J u := .inl ⟨mem, viaV⟩
        refine ⟨toU.step inJ arc, fun eq => ?_⟩
        have := @Reach.step g J r' u w; have := @Reach.root g J r'
        grind
  have inI {x} (h : I x) := (nonLeaves (s.reach x (.inr h)) (leaf x h))
  have toW := (inI holds).2 rfl
  have targets {x} (h : g.target x) : Reach g J r' x := by
    obtain rfl | ⟨u, mem, arc⟩ := (s.reach x (.inl h)).last
    · exact (inI s.root).1
    by_cases viaV : u = v
    · obtain (isSecured | ⟨_, covered⟩) | rfl | arc := children x (viaV ▸ arc)
      · exact secured isSecured
      · obtain ⟨u, role, arc⟩ := covered h
        exact (inI (internal u role)).1.step (by grind) arc
      · exact toW
      · exact toW.step (.inr rfl) arc
    · exact (inI mem).1.step (.inl ⟨mem, viaV⟩) arc
  have noDearer : weight g.n g.cost J ≤ weight g.n g.cost I := by
    by_cases I w
    · exact weight_le (by grind)
    · refine weight_le_of_matching (fun a b => b = if a = w then v else a)
        (fun a _ _ _ => ⟨if a = w then v else a, ?_⟩) (by grind)
      have := s.lt v holds; grind
  exact ⟨J, r', {
    root := by have := s.root; grind
    lt := by have := s.lt; grind
    reach := by grind
    cheap := Nat.lt_of_le_of_lt noDearer s.cheap
    internal := by simp [Case.assign]; grind
    leaf := by simp [Case.assign]; grind
    possible := by have := s.possible; simp [Case.assign]; grind }⟩

/-- What is worked out once for all the pairs. It stays true as free vertices become leaves. -/
structure Dominance (g : Graph) (c : Case) where
  (secured covered isRoot : Table Bool)
  secured_sound : ∀ x, secured x → c.Secured g x
  covered_sound : ∀ x, covered x → ∃ u, c.role u = .internal ∧ g.Arc u x
  isRoot_iff : ∀ x, isRoot x ↔ x ∈ c.roots

namespace Dominance

def findSecured (g : Graph) (c : Case) : Result {t : Table Bool // ∀ x, t x → c.Secured g x} :=
  match sole : c.roots with
  | [r] => do
    let ⟨internal⟩ ← ensure (c.role r = .internal) "the sole root is not internal"
    let ⟨t, h⟩ ← g.reach (c.role · = .internal) r
    return ⟨t, by simp_all [Case.Secured]⟩
  | _ => return ⟨.blank 0, by simp⟩

def of (g : Graph) (c : Case) : Result (Dominance g c) := do
  let ⟨secured, secured_sound⟩ ← findSecured g c
  return {
    secured, secured_sound
    covered := .of g.n fun x => ∃ u ∈ g.into x, c.role u = .internal
    covered_sound := by simp; grind
    isRoot := .mark g.n c.roots, isRoot_iff := by simp }

def afterLeaf (d : Dominance g c) (free : c.role v = .free) : Dominance g (c.assign [v] .leaf) :=
  have same : ∀ x, (c.assign [v] .leaf).role x = .internal ↔ c.role x = .internal := by
    simp [Case.assign]; grind
  { d with
    secured_sound := by simp only [Case.Secured, same]; exact d.secured_sound
    covered_sound := by simp only [same]; exact d.covered_sound }

def checkPair (d : Dominance g c) (v w : Nat) (free : c.role v = .free) :
    Result (PLift (Solvable g c → Solvable g (c.assign [v] .leaf))) := do
  let served := (g.out v).filter fun x =>
    ¬ (d.secured x ∨ c.role x = .leaf ∧ (g.target x → d.covered x))
  have unserved x (arc : g.Arc v x) : c.Unserved g x ∨ x ∈ served := by
    have := d.secured_sound x; have := d.covered_sound x; have := g.mem_out.2 arc
    grind [Case.Unserved]
  have unused {I r} (s : Solution g c I r) (h : ¬ I v) : Solvable g (c.assign [v] .leaf) :=
    ⟨I, r, s.withLeaves (by simpa)⟩
  have isRoot := d.isRoot_iff
  if idle : served.isEmpty ∧ ¬ d.isRoot v then
    -- The root stands in for `v`.
    return ⟨fun ⟨I, r, s⟩ => Classical.byCases (fun holds => by
      have := s.possible; have := s.lt r s.root; have := s.leaf r s.root
      exact s.exchange (w := r) free holds (by grind) (.inl s.root) (by grind) (.inl rfl) (by grind))
      (unused s)⟩
  else
    let ⟨other⟩ ← ensure (w ≠ v ∧ w < g.n ∧ c.role w ≠ .leaf) "the stand-in cannot be a relay"
    let ⟨cheap⟩ ← ensure (c.role w = .internal ∨ g.cost w ≤ g.cost v) "the stand-in costs more"
    let ⟨children⟩ ← ensure (∀ x ∈ served, x = w ∨ g.hasArc w x) "the stand-in lacks a child"
    let ⟨parents⟩ ← ensure (d.secured w ∨ ∀ u ∈ g.into v, c.role u = .leaf ∨ u = w ∨ g.hasArc u w)
      "the stand-in lacks a parent"
    let ⟨asRoot⟩ ← ensure (d.isRoot v → d.isRoot w ∧ g.hasArc w v) "the stand-in cannot be the root"
    return ⟨fun ⟨I, r, s⟩ => Classical.byCases (fun holds =>
      s.exchange free holds other (cheap.imp (s.internal w) id) (by grind)
        (.inr (parents.imp (d.secured_sound w) (by simp))) (by have := s.possible; grind))
      (unused s)⟩

def checkPairs (first : Case) : List (Nat × Nat) → (c : Case) → Dominance g c →
    (Solvable g first → Solvable g c) → Step g first
  | [], c, _, h => .replace c h
  | (v, w) :: rest, c, d, h => do
    let ⟨free⟩ ← ensure (v < g.n ∧ c.role v = .free) "only a free vertex can be dominated"
    let ⟨step⟩ ← d.checkPair v w free.2
    let d := d.afterLeaf free.2
    checkPairs first rest (c.assign [v] .leaf) d (step ∘ h)

end Dominance

def Steps.dominated (g : Graph) (c : Case) (pairs : List (Nat × Nat)) : Step g c := do
  Dominance.checkPairs c pairs c (← Dominance.of g c) id
