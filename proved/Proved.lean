import Proved.Answer.Claims
import Proved.Examples
/-! # The theorem

`Proved/Spec.lean` says what it means that a claim holds. The records may be any at all, so nothing
rests on how they are unpacked and read. -/

/-- The claim that the checker accepts, if it accepts. It is `stated`, with the relays filled in. -/
def accepted (q : Question) (stated : Claim) (records : List Record) : Option Claim :=
  ((checker q stated).run records).map (·.claim)

theorem accepted_holds {q stated records a} (h : accepted q stated records = some a) : a.Holds q := by
  obtain ⟨verdict, -, rfl⟩ := Option.map_eq_some_iff.1 h
  exact verdict.holds

/-- A claim with a cost equal to its bound gives a cheapest plan. -/
theorem Claim.Holds.optimal {a : Claim} {q c} (h : a.Holds q) (cost : a.cost = some c)
    (bound : a.costBound = some c) :
    q.IsPlan (· ∈ a.relays) ∧ ∀ I, q.IsPlan I → weight q.n q.cost (· ∈ a.relays) ≤ weight q.n q.cost I :=
  ⟨(h.cost c cost).1, (h.cost c cost).2 ▸ h.costBound c bound⟩
