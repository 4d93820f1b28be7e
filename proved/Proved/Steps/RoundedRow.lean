import Proved.Tree.RowSum
/-! # ROUNDED_ROW

**Claim.** A weighted sum of rows still holds when it is divided, and all its numbers are rounded up.
No variable is negative, so larger coefficients keep it true, and its left side is then whole. -/

variable {g : Graph} {matters : (Nat → Prop) → Prop}

/-- `up a b d - down a b d` is `(a - b) / d`, rounded up. -/
@[inline] def up (a b d : Nat) := (a - b + (d - 1)) / d
@[inline] def down (a b d : Nat) := (b - a) / d

theorem rounding (a b : Nat) {d : Nat} (pos : 0 < d) :
    a + d * down a b d ≤ b + d * up a b d ∧ b + d * up a b d < a + d * down a b d + d := by
  have := Nat.div_add_mod (a - b + (d - 1)) d; have := Nat.mod_lt (a - b + (d - 1)) pos
  have := Nat.div_add_mod (b - a) d; have := Nat.mod_lt (b - a) pos
  by_cases a ≤ b
  · have : up a b d = 0 := Nat.div_eq_of_lt (by omega)
    rw [this, down]; omega
  · have : down a b d = 0 := Nat.div_eq_of_lt (by omega)
    rw [this, up]; omega

/-- Most coefficients are 1, and share a term. -/
@[inline] def termsOf (variables : List Nat) (f : Nat → Nat) : List Term :=
  ⟨1, (variables.filter (f · = 1)).toArray⟩ :: (variables.filter (1 < f ·)).map fun i => ⟨f i, #[i]⟩

theorem Tree.value_termsOf (T : Tree g) {variables : List Nat} {f : Nat → Nat} (nodup : variables.Nodup)
    (all : ∀ i, i ∉ variables → f i = 0) : T.value (termsOf variables f) = total T.ones f := calc
  _ = total variables fun i => f i * T.ones.count i := by
    simp only [value, termsOf, total_cons, total_map, hits, total_filter, Nat.one_mul, ← total_add]
    refine total_congr fun i _ => ?_
    obtain _ | _ | _ := f i <;> simp
  _ = total T.ones fun j => total variables fun i => if i = j then f i else 0 := by
    rw [total_swap]; simp only [← total_count, eq_comm]
  _ = _ := total_congr fun j _ => by rw [total_single nodup]; grind

def Steps.roundedRow (g : Graph) (d : Nat) (rows : Weighted g matters) : Result (SoundRow g matters) := do
  let ⟨pos⟩ ← ensure (0 < d) "the divisor is 0"
  let sum := RowSum.of rows
  let width := largest rows (·.1.val.width)
  let variables := unique width (sum.plus.support ++ sum.minus.support)
  let row : Row := {
    plus := termsOf variables fun i => up (sum.plus i) (sum.minus i) d
    minus := termsOf variables fun i => down (sum.plus i) (sum.minus i) d
    demand := up sum.demand sum.credit d, credit := down sum.demand sum.credit d
    witnesses := unique g.n (rows.flatMap (·.1.val.witnesses))
    guards := unique g.m (rows.flatMap (·.1.val.guards)), width }
  require (row.demand + row.credit < 2 ^ 64 ∧ ∀ term ∈ row.plus ++ row.minus, term.factor < 2 ^ 64)
    "a number of the row is too large"
  return ⟨row, fun T h applies => by
    have holds : sum.Holds T := RowSum.of_holds rows T h fun p mem =>
      ⟨fun w hw => applies.1 w (mem_unique.2 (List.mem_flatMap.2 ⟨p, mem, hw⟩)),
       fun a ha => applies.2 a (mem_unique.2 (List.mem_flatMap.2 ⟨p, mem, ha⟩))⟩
    have nodup : variables.Nodup := (unique_spec ..).1
    have others i (h : i ∉ variables) : sum.plus i = sum.minus i := by
      simp [variables] at h; rw [Store.get_outside_support h.1, Store.get_outside_support h.2]
    simp only [row]
    rw [T.value_termsOf nodup fun i h => by simp [down, others i h],
      T.value_termsOf nodup fun i h => by simp [up, others i h]; omega]
    have coefficients := total_le (l := T.ones) fun i _ => (rounding (sum.plus i) (sum.minus i) pos).1
    have demand := (rounding sum.demand sum.credit pos).2
    rw [total_add, total_add, total_mul, total_mul] at coefficients
    refine Nat.le_of_lt_succ (Nat.lt_of_mul_lt_mul_left (a := d) ?_)
    simp only [RowSum.Holds, Nat.mul_succ, Nat.mul_add] at *; omega⟩
