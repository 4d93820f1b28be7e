import Proved.Answer.Branchings
import Proved.Plans.Targets
import Proved.Tree.Proof
/-! # A question without plan parts

Its tree and its proof number only the targets, and know no arc out of a forbidden vertex. -/

variable {q : Question} {α : Type}

/-- The targets, numbered from 0 in their order. -/
structure Renumbering (p : Setting q) where
  count : Nat
  (number origin : Table Nat)
  number_fits : ∀ v, q.Target v → number v < count ∧ origin (number v) = v
  origin_fits : ∀ i < count, q.Target (origin i) ∧ number (origin i) = i

namespace Renumbering

def of (p : Setting q) : Result (Renumbering p) := do
  let targets := p.graph.vertices.filter (p.target ·)
  let origin : Table Nat := ⟨targets.toArray⟩
  let count := targets.length
  let number : Table Nat := (List.range count).foldl (fun t i => t.set (origin i) i) (.blank q.n)
  let ⟨there⟩ ← ensure (∀ v ∈ targets, number v < count ∧ origin (number v) = v) "the numbering is wrong"
  let ⟨back⟩ ← ensure (∀ i ∈ List.range count, p.target (origin i) ∧ number (origin i) = i) "the numbering is wrong"
  return {
    count, number, origin
    number_fits := fun v h => there v (by simp [targets, p.n_eq, p.target_iff, h, h.1.1])
    origin_fits := by simpa [p.target_iff] using back }

variable {p : Setting q} (part : Renumbering p)

/-- A graph with the targets, their prices, and at least the arcs among them that may carry the message. -/
structure IsImage (g : Graph) : Prop where
  n_eq : g.n = part.count
  cost_eq : ∀ i < part.count, g.cost i = p.graph.cost (part.origin i)
  arcs : ∀ u v, q.Target u → q.Target v → q.Allowed u → q.Arc u v →
    part.number u ≠ part.number v → g.Arc (part.number u) (part.number v)

def image : {g : Graph // part.IsImage g} :=
  if same : q.forbidden = [] ∧ p.graph.n = part.count ∧ ∀ v ∈ p.graph.vertices, part.number v = v ∧ part.origin v = v then
    ⟨{ p.graph with target := .of p.graph.n fun _ => true, target_lt := by simp }, same.2.1,
      fun i lt => by rw [(same.2.2 i (by simp; omega)).2], fun u v _ _ _ arc _ => by
        rw [(same.2.2 u (p.mem_vertices.2 arc.2.1)).1, (same.2.2 v (p.mem_vertices.2 arc.2.2)).1]
        exact p.arc_iff.2 arc⟩
  else
    let arcs := q.arcs.filter fun (u, v) => p.allowed u ∧ p.target u ∧ p.target v
    ⟨.make part.count (arcs.map fun (u, v) => (part.number u, part.number v))
        (fun i => p.graph.cost (part.origin i)) fun _ => true,
      by simp, by simp +contextual, fun u v targetU targetV allowed arc ne => Graph.make_arc.2
        ⟨List.mem_map.2 ⟨(u, v), by simp [arcs, arc.1, p.allowed_iff, p.target_iff, *], rfl⟩,
          (part.number_fits u targetU).1, (part.number_fits v targetV).1, ne⟩⟩

def roots : List Nat :=
  match q.start with
  | .root r => [part.number r]
  | _ => List.range part.count

theorem solvable (plain : q.IsPlain) {g I goal} (image : part.IsImage g) (plan : q.IsPlan I)
    (cheap : weight q.n p.graph.cost I < goal) :
    Solvable g (.first g (fun _ => false) part.roots goal) := by
  obtain ⟨allowed, -, r, root, fits, reaches⟩ := plain.isPlan_iff.1 plan
  let J i := i < part.count ∧ I (part.origin i)
  have inJ {v} (target : q.Target v) (holds : I v) : J (part.number v) := by
    have := part.number_fits v target; grind
  have rootTarget := plain.reached_target allowed root fits reaches (.first rfl)
  have reach {v} (h : Within q.Arc (· = r) I none v) :
      q.Target v ∧ Reach g J (part.number r) (part.number v) := by
    refine h.induct (P := fun v => q.Target v ∧ Reach g J (part.number r) (part.number v))
      (by rintro _ rfl; exact ⟨rootTarget, .root⟩) fun u v ⟨targetU, path⟩ holds arc => ?_
    have targetV := plain.closed targetU (allowed u holds) arc
    exact ⟨targetV, path.stepOrStay (inJ targetU holds) (image.arcs u v targetU targetV (allowed u holds) arc)⟩
  refine Case.first_solvable (inJ rootTarget root) ?_ (fun i h => by simp [image.n_eq, h.1]) (fun i target => ?_) ?_
  · obtain start | start := fits <;> simp [roots, start, (part.number_fits r rootTarget).1]
  · obtain ⟨target, eq⟩ := part.origin_fits i (image.n_eq ▸ g.target_lt target)
    exact eq ▸ (reach (reaches _ target)).2
  · refine Nat.lt_of_le_of_lt (weight_le_of_matching (fun i v => part.number v = i) (fun i _ h _ => ?_)
      (by intros; omega)) cheap
    obtain ⟨target, eq⟩ := part.origin_fits i h.1
    exact ⟨part.origin i, target.1.1, h.2, eq, Nat.le_of_eq (image.cost_eq i h.1)⟩

/-- Reads a proof that no plan has a price below the goal. If the only target is forbidden, or there
is none, then there is no plan and the certificate has no proof. -/
def refute (plain : q.IsPlain) (goal : Nat)
    (resume : (∀ I, q.IsPlan I → goal ≤ weight q.n p.graph.cost I) → Reading α) : Reading α :=
  if noRoot : part.count = 0 ∨ part.count = 1 ∧ ¬ p.allowed (part.origin 0) then
    resume fun I plan => by
      obtain ⟨allowed, -, r, root, fits, reaches⟩ := plain.isPlan_iff.1 plan
      have := part.number_fits r (plain.reached_target allowed root fits reaches (.first rfl))
      have := (p.allowed_iff r).2 (allowed r root)
      grind
  else
    let ⟨g, image⟩ := part.image
    TreeLevel.refute g (.first g (fun _ => false) part.roots goal) fun refuted =>
      resume fun _ plan => Nat.le_of_not_lt fun cheap => refuted (part.solvable plain image plan cheap)

/-- Tests the tree, and returns its relays and its number of leaves. -/
def checkTree (parents : List Nat) : Result {found : List Nat × Nat //
    ∃ T : q.OutBranching, T.leaves = found.2 ∧ ∀ v, v ∈ found.1 ↔ T.Relay v} := do
  require (parents.length = part.count ∧ ∀ i ∈ parents, i < part.count) "the tree does not fit the graph"
  let listed : Table Nat := ⟨parents.toArray⟩
  let parent v := part.origin (listed (part.number v))
  let targets := p.graph.vertices.filter (p.target ·)
  let root := (targets.find? fun v => parent v = v).getD q.n
  let ⟨fits⟩ ← ensure (p.target root ∧ p.allowed root ∧ (q.start = .anyRoot ∨ q.start = .root root))
    "the tree has no root, or another one"
  let others := targets.filter (· ≠ root)
  have mem_others v : v ∈ others ↔ q.Target v ∧ v ≠ root := by
    have : q.Target v → v < q.n := (·.1.1)
    simp [others, targets, p.n_eq, p.target_iff]; grind
  let ⟨arcs⟩ ← ensure (∀ v ∈ others, p.target (parent v) ∧ p.allowed (parent v) ∧ p.graph.hasArc (parent v) v)
    "an arc of the tree is not an arc of the graph"
  let children := Table.group q.n parent others
  let ⟨reached, reached_iff⟩ ← search q.n children [root] fun _ => true
  let ⟨spans⟩ ← ensure (∀ v ∈ others, reached v) "the arcs hold a cycle that the root does not reach"
  let hasChild := Table.mark q.n (others.map parent)
  let leaves := p.weigh (fun _ => 1) fun v => p.target v && !hasChild v
  return ⟨(unique q.n (root :: others.map parent ++ q.required), leaves), by
    obtain ⟨depth, up, tree⟩ := Walk.exists_tree (fun u v => v ∈ children u) (· ∈ [root]) fun _ => true = true
    let T : q.OutBranching := {
      root, parent
      root_fits := by simpa only [p.target_iff, p.allowed_iff] using fits
      arcs := fun v h ne => by
        simpa [p.target_iff, p.allowed_iff, p.arc_iff] using arcs v ((mem_others v).2 ⟨h, ne⟩)
      acyclic := ⟨depth, fun v h ne => by
        obtain ⟨k, -, walk⟩ := (reached_iff v).1 (spans v ((mem_others v).2 ⟨h, ne⟩))
        obtain ⟨deeper, -, child, -⟩ := (tree k v walk).2.resolve_left (by simp [ne])
        simp [children] at child
        rw [child.2]; omega⟩ }
    have child u : T.HasChild u ↔ u ∈ others.map parent := by
      simp only [Question.OutBranching.HasChild, List.mem_map, mem_others, and_assoc, T]
    refine ⟨T, (p.weigh_eq fun v _ => ?_).symm, fun v => ?_⟩
    · simp [child, hasChild, p.target_iff]
    · simp only [Question.OutBranching.Relay, child]; simp [T]⟩

end Renumbering
