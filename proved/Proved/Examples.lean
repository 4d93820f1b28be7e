import Proved.Answer.Branchings
/-! # The specification is not empty

Of the path 0 → 1 → 2, one claim holds and others do not. These proofs use the definitions alone,
and not the checker. -/

namespace Examples

def path : Question := { n := 3, arcs := [(0, 1), (1, 2)] }

theorem plain : path.IsPlain := by decide

theorem target_iff {v} : path.Target v ↔ v < 3 := by simp [Question.Target, Question.Wanted, path]

theorem arc_iff {u v} : path.Arc u v ↔ u = 0 ∧ v = 1 ∨ u = 1 ∧ v = 2 := by
  simp [Question.Arc, path]; omega

theorem plan : path.IsPlan (· ∈ [0, 1]) := by
  refine plain.isPlan_iff.2 ⟨by simp [Question.Allowed, path], by simp [path], 0, by simp, .inl rfl, ?_⟩
  have zero : Within path.Arc (· = 0) (· ∈ [0, 1]) none 0 := .first rfl
  have one := zero.next (v := 1) (by simp) (by simp [arc_iff])
  have two := one.next (v := 2) (by simp) (by simp [arc_iff])
  intro t target
  obtain rfl | rfl | rfl : t = 0 ∨ t = 1 ∨ t = 2 := by have := target_iff.1 target; omega
  all_goals assumption

theorem needs_both {I} (h : path.IsPlan I) : I 0 ∧ I 1 := by
  obtain ⟨-, -, r, root, -, reaches⟩ := plain.isPlan_iff.1 h
  have last t (lt : t < 3) : t = r ∨ ∃ u, I u ∧ path.Arc u t :=
    (reaches t (target_iff.2 lt)).induct (P := fun t => t = r ∨ ∃ u, I u ∧ path.Arc u t) (by grind) (by grind)
  have := last 0; have := last 2
  simp only [arc_iff] at *; grind

theorem cost_eq {I : Nat → Prop} : weight path.n path.cost I = onlyIf (I 0) 1 + onlyIf (I 1) 1 + onlyIf (I 2) 1 := by
  simp [weight_eq, path, List.range_succ, Nat.add_assoc]

/-- The relays 0 and 1 are a cheapest plan. -/
theorem holds : Claim.Holds { relays := [0, 1], cost := some 2, costBound := some 2 } path where
  infeasible := by simp
  cost c eq := ⟨plan, by cases eq; rw [cost_eq]; simp [onlyIf]⟩
  costBound b eq I h := by have := needs_both h; rw [cost_eq]; simp_all [onlyIf]
  leafCount := by simp
  upperBound := by simp

theorem bound_too_high : ¬ Claim.Holds { costBound := some 3 } path := fun h => by
  have := h.costBound 3 rfl _ plan
  rw [cost_eq] at this; simp [onlyIf] at this

theorem too_few_relays : ¬ Claim.Holds { relays := [0], cost := some 1 } path := fun h => by
  simpa using needs_both (h.cost 1 rfl).1

theorem not_infeasible : ¬ Claim.Holds { infeasible := true } path := fun h => h.infeasible rfl _ plan

/-- With a limit of one hop, there is no plan. -/
theorem one_hop : Claim.Holds { infeasible := true } { path with hops := some 1 } := by
  constructor <;> simp
  intro I h
  obtain ⟨r, all⟩ := h.delivers
  have near t (lt : t < 3) : t = r ∨ path.Arc r t := by
    obtain ⟨k, short, walk⟩ := ((all { holders := [r] } (by simp [Question.sources, path])).1 t
      (by simp [Question.Target, Question.Wanted, path, lt])).1
    have := short 1 rfl
    obtain first | ⟨first | _, _, arc⟩ := walk
    · exact .inl (by simpa using first)
    · exact .inr (List.mem_singleton.1 first ▸ arc)
    · omega
  have := near 0; have := near 2
  simp only [arc_iff] at *; omega

end Examples
