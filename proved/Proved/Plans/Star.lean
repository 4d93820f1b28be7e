import Proved.Plans.Targets
import Proved.Tree.RowSum
/-! # The plan level as a case of the tree level

Add a vertex `n` of cost 0 with an arc to every other. In this *star*, each set that holds `n` is
relaying with the root `n`. Cases and rows about plans are then cases and rows on the star, in which
only those sets matter that are plans. -/

variable {q : Question} {J : Nat → Prop}

def Question.Matters (q : Question) (J : Nat → Prop) := J q.n ∧ q.IsPlan fun v => J v ∧ v < q.n

structure Star (q : Question) extends Setting q where
  star : Graph
  star_eq : star = .make (q.n + 1) (graph.vertices.map (q.n, ·))
    (fun v => if v < q.n then graph.cost v else 0) fun _ => false

namespace Star
variable (p : Star q)

def of (setting : Setting q) : Star q := { setting with star := _, star_eq := rfl }

theorem arc_iff' {u v} : u ∈ p.star.into v ↔ u = q.n ∧ v < q.n := by
  simp [p.star_eq, p.n_eq]; grind

theorem weight_star (S : Nat → Prop) : weight p.star.n p.star.cost S = weight q.n p.graph.cost S := by
  simp only [p.star_eq, Graph.make_n, weight_eq, List.range_succ, total_append]
  rw [total_congr (g := fun v => onlyIf (S v) (p.graph.cost v)) (by grind)]; simp [onlyIf]

theorem root_eq (T : Tree p.star) (h : q.Matters T.I) : T.r = q.n := by
  have := (T.relaying.reach _ (.inr h.1)).last
  simp [p.arc_iff'] at this; omega

/-- Some plan is a solution of the case. -/
def HasPlan (c : Case) := ∃ J r, q.Matters J ∧ Solution p.star c J r

def firstCase (goal : Nat) : Case where
  roots := [q.n]
  goal
  role := .of (q.n + 1) fun v =>
    if v = q.n then .internal else if ¬ p.allowed v then .leaf
    else if p.graph.cost v = 0 ∨ q.start = .root v then .internal else .free

theorem firstCase_hasPlan {I goal} (plan : q.IsPlan I) (cheap : weight q.n p.graph.cost I < goal) :
    p.HasPlan (p.firstCase goal) := by
  let J v := v = q.n ∨ I v ∨ q.Allowed v ∧ p.graph.cost v = 0
  have allowed := plan.allowed; have table := p.allowed_iff
  have small v (h : q.Allowed v) : v < q.n := h.1
  have root v (fixed : q.start = .root v) : I v := by
    obtain ⟨_, h⟩ := plan.delivers
    simp [Question.sources, Question.HasRoot, fixed] at h; exact h.2
  have free : (default : Role) = .free := rfl
  refine ⟨J, q.n, ⟨.inl rfl, plan.superset (by grind) (by grind)⟩, ?_⟩
  exact {
    root := .inl rfl
    lt := by simp [p.star_eq]; grind
    reach := fun v h => Reach.root.stepOrStay (.inl rfl) fun ne => p.arc_iff'.2 (by
      simp [p.star_eq] at h; grind)
    cheap := by rw [weight_star]; exact Nat.lt_of_le_of_lt (weight_le (by grind)) cheap
    internal := by simp only [firstCase, Table.get_of]; grind
    leaf := by simp only [firstCase, Table.get_of]; grind
    possible := by simp [firstCase] }

end Star
