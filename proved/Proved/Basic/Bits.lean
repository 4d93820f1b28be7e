import Proved.Basic.Sums
import Proved.Basic.Table
/-! # Sets of few vertices as bits, for ENUMERATE

A word has 60 bits, so that it is a machine number in the compiled program. -/

structure Bits where
  words : Table Nat

namespace Bits

instance : Inhabited Bits := ⟨⟨⟨#[]⟩⟩⟩

@[inline] def has (a : Bits) (v : Nat) : Bool := a.words (v / 60) >>> (v % 60) % 2 = 1

theorem has_eq (a : Bits) (v : Nat) : a.has v = (a.words (v / 60)).testBit (v % 60) := by
  simp [has, Nat.testBit_eq_decide_div_mod_eq, Nat.shiftRight_eq_div_pow]

@[specialize] def word (p : Nat → Bool) : (left high : Nat) → Nat
  | 0, high => high
  | i + 1, high => word p i (high + high + if p i then 1 else 0)

theorem testBit_word (p : Nat → Bool) (left high i : Nat) :
    (word p left high).testBit i = if i < left then p i else high.testBit (i - left) := by
  induction left generalizing high with
  | zero => simp [word]
  | succ j ih =>
    rw [word, ih]; clear ih
    obtain lt | rfl | gt := Nat.lt_trichotomy i j
    · simp [lt, Nat.lt_succ_of_lt lt]
    · cases p i <;> simp <;> omega
    · rw [if_neg (by omega), if_neg (c := i < j + 1) (by omega), show i - j = i - (j + 1) + 1 by omega,
        Nat.testBit_succ]
      congr 1; split <;> omega

@[inline] def of (n : Nat) (p : Nat → Bool) : Bits :=
  ⟨.of ((n + 59) / 60) fun k => let low := 60 * k; word (fun i => p (low + i)) (min 60 (n - low)) 0⟩

@[simp, grind =] theorem has_of {n v : Nat} {p : Nat → Bool} : (of n p).has v ↔ v < n ∧ p v := by
  simp only [has_eq, of, Table.get_of]
  split
  · simp only [testBit_word, Nat.div_add_mod]; split <;> simp <;> omega
  · simp; omega

def without (a b : @& Bits) : Bits := ⟨.of a.words.cells.size fun k => a.words k ^^^ a.words k &&& b.words k⟩

@[simp, grind =] theorem has_without {a b : Bits} {v} : (a.without b).has v ↔ a.has v ∧ ¬ b.has v := by
  simp only [has_eq, without, Table.get_of]
  split
  · simp only [Nat.testBit_xor, Nat.testBit_and]; grind
  · simp [a.words.get_beyond (i := v / 60) (by omega)]

/-- How many of the lowest `width` bits are set. -/
def ones (width x : Nat) : Nat := total (List.range width) fun i => if x.testBit i then 1 else 0

abbrev OnesTable := {t : ByteArray // ∀ x < 4096, (t.get! x).toNat = ones 12 x}

theorem ones_le (width x : Nat) : ones width x ≤ width :=
  Nat.le_trans (total_le (g := fun _ => 1) (by grind)) (by simp [total_one])

def tabulate (count : Nat) : {t : ByteArray // ∀ x < count, (t.get! x).toNat = ones 12 x} :=
  ⟨⟨Array.ofFn (n := count) fun x => .ofNat (ones 12 x)⟩, fun x lt => by
    have := ones_le 12 x; simp [ByteArray.get!, lt]; omega⟩

/-- It is opaque so that no proof tries to work it out. -/
opaque onesTable : OnesTable := tabulate 4096

/-- The set bits among twelve of a word. -/
@[inline] def onesAt (table : OnesTable) (x shift : UInt64) : UInt32 :=
  (table.val.get! ((x >>> shift).toUInt32 % 4096).toNat).toUInt32

theorem onesAt_eq (table : OnesTable) (x : Nat) (shift : UInt64) (small : shift.toNat + 12 ≤ 64) :
    (onesAt table (.ofNat x) shift).toNat = ones 12 (x / 2 ^ shift.toNat % 2 ^ 12) := by
  rw [onesAt, UInt8.toNat_toUInt32, table.property _ (by simp; omega)]
  refine congrArg _ (Nat.eq_of_testBit_eq fun i => ?_)
  simp only [UInt32.toNat_mod, UInt64.toNat_toUInt32, UInt64.toNat_shiftRight, UInt64.toNat_ofNat',
    show UInt32.toNat 4096 = 2 ^ 12 from rfl, Nat.testBit_mod_two_pow, Nat.testBit_shiftRight,
    Nat.testBit_div_two_pow, Nat.mod_eq_of_lt (show shift.toNat < 64 by omega)]
  grind

@[inline] def onesOfWord (table : OnesTable) (word : Nat) : Nat :=
  let x := UInt64.ofNat word
  (onesAt table x 0 + onesAt table x 12 + onesAt table x 24 + onesAt table x 36 + onesAt table x 48).toNat

theorem onesOfWord_eq (table : OnesTable) (x : Nat) : onesOfWord table x = ones 60 x := by
  have step j : ones (j + 12) x = ones j x + ones 12 (x / 2 ^ j % 2 ^ 12) := by
    simp only [ones, List.range_add, total_append, total_map, Nat.testBit_div_two_pow, Nat.testBit_mod_two_pow]
    exact congrArg _ (total_congr (by simp +contextual [Nat.add_comm]))
  have small := ones_le 60 x
  rw [step 48, step 36, step 24, step 12, step 0, show ones 0 x = 0 from rfl] at small ⊢
  simp only [onesOfWord, UInt32.toNat_add]
  rw [onesAt_eq _ _ 0 (by decide), onesAt_eq _ _ 12 (by decide), onesAt_eq _ _ 24 (by decide),
    onesAt_eq _ _ 36 (by decide), onesAt_eq _ _ 48 (by decide)]
  simp only [UInt64.reduceToNat]; omega

/-- The size of the intersection. -/
def commonBy (table : @& OnesTable) (a b : @& Bits) : Nat :=
  totalBelow a.words.cells.size fun k => onesOfWord table (a.words k &&& b.words k)

@[inline] def common (a b : Bits) : Nat := commonBy onesTable a b

theorem common_eq {a b : Bits} {n} (small : ∀ v, a.has v → v < n) :
    a.common b = size n fun v => a.has v ∧ b.has v := by
  have words (table : OnesTable) count : totalBelow count (fun k => onesOfWord table (a.words k &&& b.words k)) =
      size (60 * count) fun v => a.has v ∧ b.has v := by
    rw [totalBelow_eq, size, weight_computed (fun v => a.has v && b.has v) (by simp)]
    induction count with
    | zero => rfl
    | succ k ih =>
      rw [List.range_succ, Nat.mul_succ, List.range_add, total_append, total_append, ih, total_cons,
        total_nil, onesOfWord_eq, total_map]
      rw [Nat.add_zero, Nat.add_left_cancel_iff, ones]
      refine total_congr fun i mem => ?_
      have := List.mem_range.1 mem
      rw [has_eq, has_eq, show (60 * k + i) / 60 = k by omega, show (60 * k + i) % 60 = i by omega, Nat.testBit_and]
  have within v (h : a.has v) : v < 60 * a.words.cells.size := Nat.lt_of_not_le fun le => by
    simp [has_eq, a.words.get_beyond (i := v / 60) (by omega)] at h
  rw [common]; generalize onesTable = table; rw [commonBy, words]
  apply Nat.le_antisymm <;> refine weight_le_of_matching (· = ·) (fun v _ h _ => ⟨v, ?_⟩) (by intros; omega)
  · exact ⟨small v h.1, h, rfl, by omega⟩
  · exact ⟨within v h.1, h, rfl, by omega⟩

end Bits

/-- The neighbours of each vertex as bits, and the vertex alone. -/
structure Masks (n : Nat) (into : Table (List Nat)) where
  (heads tails only : Table Bits)
  heads_iff : ∀ u < n, ∀ v, (heads u).has v ↔ v < n ∧ u ∈ into v
  only_iff : ∀ u < n, ∀ v, (only u).has v ↔ v = u

def Masks.of (n : Nat) (into : Table (List Nat)) : Masks n into :=
  let tails : Table Bits := .of n fun v => let isTail := Table.mark n (into v); .of n isTail
  { tails, heads := .of n fun u => .of n fun v => (tails v).has u, only := .of n fun u => .of n (· = u)
    heads_iff := by intro u lt v; by_cases small : v < n <;> simp [tails, lt, small]
    only_iff := by intro u lt v; simp [lt]; omega }
