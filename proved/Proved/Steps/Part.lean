import Proved.Steps.Dominators
import Std.Data.HashMap
/-! # PART

**Claim.** A solution maps to a relaying set of the part's graph, with the same free vertices of the
part. So if the part's case has no solution, then those free vertices cost `least` or more. -/

/-- `number` maps the members to the vertices `1` to `size` of the part's graph, and all others to 0.
`origin` gives a member with each number. -/
structure Part (g : Graph) (c : Case) where
  members : List Nat
  number : Nat → Nat
  origin : Table Nat
  size : Nat
  outside : ∀ v, v ∉ members → number v = 0
  inside : ∀ v ∈ members, 0 < number v ∧ number v ≤ size
  onto : ∀ i ≤ size, 0 < i → number (origin i) = i
  merged : ∀ v ∈ members, origin (number v) = v ∨ c.role v = .internal ∧ c.role (origin (number v)) = .internal

namespace Part
variable {g : Graph} {c : Case} {I : Nat → Prop} {r : Nat}

def check (g : Graph) (c : Case) (members numbers : List Nat) : Result (Part g c) := do
  let numbered := members.zip numbers
  let table := Std.HashMap.ofList numbered
  let number (v : Nat) : Nat := table.getD v 0
  let size := largest numbers id
  require (size ≤ members.length) "the part is not numbered from 1"
  require (table.size = members.length) "the part repeats a vertex"
  let origin : Table Nat := numbered.foldl (fun (t : Table Nat) (v, i) => t.set i v) (.blank (size + 1))
  let ⟨inside⟩ ← ensure (∀ v ∈ members, 0 < number v ∧ number v ≤ size) "the part is not numbered from 1"
  let ⟨onto⟩ ← ensure (∀ i ∈ List.range' 1 size, number (origin i) = i) "the part is not numbered from 1"
  let ⟨merged⟩ ← ensure (∀ v ∈ members, origin (number v) = v ∨
    c.role v = .internal ∧ c.role (origin (number v)) = .internal) "only relays can be merged"
  return {
    members, number, origin, size, merged, inside
    onto := fun i _ _ => onto i (by simp [List.mem_range'_1]; omega)
    outside := fun v h => Std.HashMap.getD_ofList_of_contains_eq_false (by
      simp; exact fun i mem => h (List.of_mem_zip mem).1) }

variable (p : Part g c) (d : Dominators g c) (isRoot : Table Bool)

def role (i : Nat) : Role := if i = 0 then .internal else c.role (p.origin i)

/-- The images of the arcs that may be in a breadth-first tree. -/
def treeArcs : List (Nat × Nat) :=
  p.members.flatMap fun v =>
    ((g.into v).filter fun u => c.role u ≠ .leaf ∧ ¬ d.numbering.isAbove v u).map (p.number ·, p.number v)

def rootsInside : List Nat := (p.members.filter (isRoot ·)).map p.number

def graph : Graph :=
  let arcs := p.treeArcs d
  let fed := Table.mark (p.size + 1) ((arcs.filter (·.1 = 0)).map (·.2))
  .make (p.size + 1) ((p.rootsInside isRoot).map (·, 0) ++ arcs.filter fun (i, j) => i = 0 ∨ ¬ fed j)
    (fun i => if p.role i = .internal then 1 else g.cost (p.origin i))
    (fun i => p.role i = .internal ∨ g.target (p.origin i))

def case (least : Nat) : Case where
  role := .of (p.size + 1) p.role
  roots := distinct ((if ∃ r ∈ c.roots, p.number r = 0 then [0] else []) ++ p.rootsInside isRoot)
  goal := (total (List.range (p.size + 1)) fun i => if p.role i = .internal then 1 else 0) + least

def image (I : Nat → Prop) (i : Nat) := i = 0 ∨ ∃ v, I v ∧ p.number v = i

theorem number_lt (v) : p.number v < p.size + 1 := by have := p.outside v; have := p.inside v; grind

variable {isRoot}

theorem reach_outside (marked : isRoot r) (root : I r) :
    Reach (p.graph d isRoot) (p.image I) (p.number r) 0 := by
  refine Reach.root.stepOrStay (.inr ⟨r, root, rfl⟩) fun ne => ?_
  have := p.outside r; have := p.number_lt r
  simp only [graph, Graph.make_arc]
  exact ⟨List.mem_append_left _ (by simp [rootsInside]; grind), by omega⟩

/-- The image of a shortest path still leads to its end, or vertex 0 has an arc to that. -/
theorem reach_image (s : Solution g c I r) (marked : isRoot r) {k v} (walk : Walk g.Arc (· = r) I k v) :
    Reach (p.graph d isRoot) (p.image I) (p.number r) (p.number v) := by
  induction k using Nat.strongRecOn generalizing v with | _ k ih =>
  cases walk with
  | first eq => exact eq ▸ .root
  | @next k u _ walk mem arc =>
    have outside := p.reach_outside d marked s.root
    have lt := g.arc_lt arc
    by_cases member : v ∈ p.members
    case neg => exact p.outside v member ▸ outside
    by_cases above : d.numbering.isAbove v u
    · cases Numbering.above d.fits (by omega) (by omega) above with
      | self => exact ih k (by omega) walk
      | child higher =>
        obtain ⟨-, j, _, shorter⟩ := d.passes s walk higher (by omega)
        exact ih j (by omega) shorter
    have listed : (p.number u, p.number v) ∈ p.treeArcs d :=
      List.mem_flatMap.2 ⟨v, member, List.mem_map.2 ⟨u, by simp [arc, s.leaf u mem, above], rfl⟩⟩
    have := p.number_lt u; have := p.number_lt v
    by_cases fed : (0, p.number v) ∈ p.treeArcs d
    · exact outside.stepOrStay (.inl rfl) fun ne => by simp [graph, *]
    · exact (ih k (by omega) walk).stepOrStay (.inr ⟨u, mem, rfl⟩) fun ne => by simp [graph, *]

theorem claim (s : Solution g c I r) (marked : isRoot r) {least}
    (refuted : ¬ Solvable (p.graph d isRoot) (p.case isRoot least)) :
    least ≤ weight g.n g.cost fun v => I v ∧ c.role v = .free ∧ v ∈ p.members := by
  refine Nat.le_of_not_lt fun cheap => refuted ⟨p.image I, p.number r, ?_⟩
  have reach {v} (h : Reach g I r v) :=
    let ⟨_, _, walk⟩ := Reach.iff_within.1 h; p.reach_image d s marked walk
  have outside := p.reach_outside d marked s.root
  have onto := p.onto
  have back {i} (h : p.image I i) (ne : i ≠ 0) : I (p.origin i) ∧ p.origin i ∈ p.members := by
    obtain _ | ⟨v, mem, rfl⟩ := h
    · contradiction
    have := p.outside v; have := p.merged v; have := s.internal (p.origin (p.number v))
    have := p.outside (p.origin (p.number v)); have := onto (p.number v); have := p.number_lt v
    grind
  have small {i} (h : p.image I i) : i < p.size + 1 := by have := p.number_lt; grind [image]
  have free : (default : Role) = .free := rfl
  exact {
    root := .inr ⟨r, s.root, rfl⟩
    lt := fun i h => by simpa [graph] using small h
    reach := fun i h => by
      by_cases zero : i = 0
      · exact zero ▸ outside
      have : i ≤ p.size ∧ (g.target (p.origin i) ∨ I (p.origin i)) := by
        have := s.internal (p.origin i); have := @back i; have := @small i
        simp [graph, role] at h; grind
      exact onto i this.1 (by omega) ▸ reach (s.reach _ this.2)
    internal := fun i h => by
      have := s.internal (p.origin i); have := onto i
      simp only [case, Table.get_of, role] at h; grind [image]
    leaf := fun i h => by
      have := s.leaf (p.origin i); have := back h
      simp only [case, Table.get_of, role]; grind
    possible := by
      have := s.possible; have := p.outside r
      simp [case, rootsInside]; grind
    cheap := by
      simp only [graph, Graph.make_n, case]
      rw [weight_split (p.role · = .internal)]
      refine Nat.add_lt_add_of_le_of_lt ?_ (Nat.lt_of_le_of_lt ?_ cheap)
      · rw [weight_eq]; exact total_le (by simp only [Graph.make_cost]; grind)
      refine weight_le_of_matching (fun i v => p.number v = i) (fun i lt h _ => ?_) (by intros; omega)
      have ne : i ≠ 0 := fun eq => h.2 (by simp [role, eq])
      obtain ⟨mem, member⟩ := back h.1 ne
      refine ⟨p.origin i, s.lt _ mem, ⟨mem, ?_, member⟩, onto i (by omega) (by omega), by simp [lt, h.2]⟩
      have leaf := s.leaf _ mem; have other := h.2
      cases eq : c.role (p.origin i) <;> simp [role, ne, eq] at leaf other ⊢ }

end Part
