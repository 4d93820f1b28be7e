import Proved.Tree.Case
/-! # GOAL

**Claim.** A higher goal only adds solutions. -/

def Steps.goal (g : Graph) (c : Case) (goal : Nat) : Split g c :=
  .narrow { c with goal := max c.goal goal } fun _ _ s =>
    { s with cheap := Nat.lt_of_lt_of_le s.cheap (Nat.le_max_left ..) }
