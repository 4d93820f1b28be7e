import Proved.Tree.Case
/-! # REROOT

**Claim.** Every vertex of `I` can be the root, or the tail of some one-way arc within `I` can. -/

variable {g : Graph} {I : Nat → Prop} {r : Nat}

theorem Reach.back_or_oneWay {x} (h : Reach g I r x) (mem : I x) :
    Reach g I x r ∨ ∃ t h, I t ∧ I h ∧ g.Arc t h ∧ ¬ g.Arc h t ∧ Reach g I t r := by
  induction h with
  | root => exact .inl .root
  | @step t h _ memT arc ih =>
    obtain back | found := ih memT
    · by_cases both : g.Arc h t
      · exact .inl ((Reach.root.step mem both).trans back)
      · exact .inr ⟨t, h, memT, mem, arc, both, back⟩
    · exact .inr found

def Steps.reroot (g : Graph) (c : Case) (w : Nat) : Step g c := do
  let ⟨needed⟩ ← ensure (w < g.n ∧ c.Needed g w) "the vertex need not be reached"
  let near := if c.role w = .internal then [w] else w :: g.into w
  let tails := g.vertices.filter fun t => c.role t ≠ .leaf ∧ g.out t ≠ g.into t ∧
    ∃ h ∈ g.out t, c.role h ≠ .leaf ∧ ¬ g.hasArc h t
  Step.replace { c with roots := unique g.n (near ++ tails) } fun ⟨I, r, s⟩ => by
    obtain ⟨x, isNear, mem⟩ : ∃ x ∈ near, I x := by
      have := (s.needed needed.2).last; have := s.internal w; have := s.root
      simp only [near]; split <;> simp <;> grind
    obtain back | ⟨t, h, memT, memH, arc, oneWay, back⟩ := (s.reach x (.inr mem)).back_or_oneWay mem
    · exact ⟨I, x, s.reroot mem back (by simp [isNear])⟩
    · refine ⟨I, t, s.reroot memT back ?_⟩
      have := s.leaf t memT; have := s.leaf h memH; have := s.lt t memT; have := g.mem_out.2 arc
      simp [tails]; grind
