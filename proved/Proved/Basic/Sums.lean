import Proved.Spec
/-! # Finite sums -/

variable {α β : Type}

@[inline] def total (l : List α) (f : α → Nat) : Nat := l.foldl (fun sum x => sum + f x) 0

@[simp] theorem total_nil (f : α → Nat) : total [] f = 0 := rfl

@[simp] theorem total_cons (x : α) (l : List α) (f : α → Nat) :
    total (x :: l) f = f x + total l f := by
  have : ∀ (l : List α) a, l.foldl (fun sum x => sum + f x) a = a + total l f := by
    intro l; induction l with
    | nil => simp
    | cons y l ih => intro a; rw [total, List.foldl_cons, List.foldl_cons, ih, ih (0 + _)]; omega
  rw [total, List.foldl_cons, this]; omega

@[simp] theorem total_append (l m : List α) (f : α → Nat) :
    total (l ++ m) f = total l f + total m f := by
  induction l <;> simp_all <;> omega

@[simp] theorem total_map (l : List α) (h : α → β) (f : β → Nat) :
    total (l.map h) f = total l fun x => f (h x) := by
  induction l <;> simp_all

@[simp] theorem total_zero (l : List α) : total l (fun _ => 0) = 0 := by induction l <;> simp_all

theorem total_one (l : List α) : total l (fun _ => 1) = l.length := by
  induction l <;> simp_all <;> omega

theorem total_filter (l : List α) (p : α → Bool) (f : α → Nat) :
    total (l.filter p) f = total l fun x => if p x then f x else 0 := by
  induction l <;> grind [total_cons, total_nil]

theorem total_add (l : List α) (f g : α → Nat) :
    total l (fun x => f x + g x) = total l f + total l g := by
  induction l <;> simp_all <;> omega

theorem total_mul (l : List α) (c : Nat) (f : α → Nat) :
    total l (fun x => c * f x) = c * total l f := by
  induction l <;> simp_all [Nat.mul_add]

theorem total_le {l : List α} {f g : α → Nat} (h : ∀ x ∈ l, f x ≤ g x) : total l f ≤ total l g := by
  induction l <;> grind [total_cons, total_nil]

theorem total_congr {l : List α} {f g : α → Nat} (h : ∀ x ∈ l, f x = g x) : total l f = total l g :=
  Nat.le_antisymm (total_le (by grind)) (total_le (by grind))

theorem le_total {l : List α} (f : α → Nat) {x : α} (h : x ∈ l) : f x ≤ total l f := by
  induction l <;> grind [total_cons]

theorem total_sublist {l m : List α} (h : l.Sublist m) (f : α → Nat) : total l f ≤ total m f := by
  induction h <;> simp <;> omega

theorem total_swap (l : List α) (m : List β) (f : α → β → Nat) :
    total l (fun x => total m (f x)) = total m fun y => total l (f · y) := by
  induction l <;> simp_all [total_add]

theorem total_single {l : List Nat} (nodup : l.Nodup) (a : Nat) (f : Nat → Nat) :
    total l (fun x => if x = a then f x else 0) = if a ∈ l then f a else 0 := by
  induction l <;> grind [total_cons, total_nil]

theorem total_count (l : List Nat) (i amount : Nat) :
    total l (fun j => if j = i then amount else 0) = amount * l.count i := by
  induction l <;> grind [total_cons, total_nil]

theorem total_without {l : List Nat} {v} (mem : v ∈ l) (f : Nat → Nat) :
    f v + total (l.filter (· ≠ v)) f ≤ total l f := by
  have := le_total (fun u => if u = v then f u else 0) mem
  rw [total_filter, total_congr (f := f)
    (g := fun u => (if u = v then f u else 0) + if decide (u ≠ v) then f u else 0) (by grind), total_add]
  simpa using this

/-- Each term of the first sum is matched with a term of the second, and no two with the same. -/
theorem total_le_of_matching {l m : List Nat} {f g : Nat → Nat} (R : Nat → Nat → Prop)
    (nodup : l.Nodup) (covers : ∀ a ∈ l, 0 < f a → ∃ b ∈ m, R a b ∧ f a ≤ g b)
    (once : ∀ a ∈ l, ∀ a' ∈ l, ∀ b, 0 < f a → 0 < f a' → R a b → R a' b → a = a') :
    total l f ≤ total m g := by
  induction l generalizing m with
  | nil => simp
  | cons a l ih =>
    by_cases zero : f a = 0
    · have := ih (m := m) (by grind) (by grind) (by grind); simp; omega
    · obtain ⟨b, mem, related, le⟩ := covers a (by simp) (by omega)
      obtain ⟨s, t, rfl⟩ := List.append_of_mem mem
      have := ih (m := s ++ t) (by grind) (fun a' h pos => by
        obtain ⟨b', _, _, _⟩ := covers a' (by simp [h]) pos
        have := once a (by simp) a' (by simp [h]) b
        exact ⟨b', by grind, by grind⟩) (by grind)
      simp at *; omega

/-- A sum over the numbers below `n`, without their list. -/
@[inline] def totalBelow (n : Nat) (f : Nat → Nat) : Nat := go n 0
where
  @[specialize] go : Nat → Nat → Nat
  | 0, sum => sum
  | i + 1, sum => go i (sum + f i)

theorem totalBelow_eq (n : Nat) (f : Nat → Nat) : totalBelow n f = total (List.range n) f := by
  have go sum : totalBelow.go f n sum = sum + total (List.range n) f := by
    induction n generalizing sum <;> simp [totalBelow.go, List.range_succ, *]; omega
  simp [totalBelow, go]

@[inline] def largest (l : List α) (f : α → Nat) : Nat := l.foldl (fun most x => max most (f x)) 0

theorem le_largest {l : List α} (f : α → Nat) {x : α} (h : x ∈ l) : f x ≤ largest l f := by
  have : ∀ (l : List α) a, (f x ≤ a ∨ x ∈ l) → f x ≤ l.foldl (fun most x => max most (f x)) a := by
    intro l; induction l with
    | nil => simp
    | cons y l ih => intro a h; exact ih _ (by grind)
  exact this l 0 (.inr h)

/-! ## The weight of a set -/

open Classical in
/-- `x` if `p` holds, and otherwise 0. -/
noncomputable def onlyIf (p : Prop) (x : Nat) : Nat := if p then x else 0

@[grind =] theorem onlyIf_eq (p : Prop) (x : Nat) :
    onlyIf p x = @ite _ p (Classical.propDecidable p) x 0 := rfl

variable {n : Nat} {f g : Nat → Nat} {S T : Nat → Prop}

theorem weight_eq : weight n f S = total (List.range n) fun v => onlyIf (S v) (f v) := by
  unfold weight; induction List.range n <;> simp_all [onlyIf]

/-- How the checker computes a weight. -/
theorem weight_computed (p : Nat → Bool) (h : ∀ v < n, S v ↔ p v) :
    weight n f S = total (List.range n) fun v => if p v then f v else 0 := by
  rw [weight_eq]; exact total_congr (by grind)

theorem weight_le (h : ∀ v < n, S v → f v = 0 ∨ T v ∧ f v ≤ g v) : weight n f S ≤ weight n g T := by
  simp only [weight_eq]; exact total_le (by grind)

theorem le_weight {v} (lt : v < n) (mem : S v) : f v ≤ weight n f S := by
  simpa [weight_eq, onlyIf, mem] using le_total (fun v => onlyIf (S v) (f v)) (List.mem_range.2 lt)

theorem weight_congr (h : ∀ v < n, S v ↔ T v) : weight n f S = weight n f T :=
  Nat.le_antisymm (weight_le (by grind)) (weight_le (by grind))

theorem weight_split (T : Nat → Prop) :
    weight n f S = weight n f (fun v => S v ∧ T v) + weight n f (fun v => S v ∧ ¬ T v) := by
  simp only [weight_eq, ← total_add]; exact total_congr (by grind)

theorem weight_single {a : Nat} (h : a < n) : weight n f (· = a) = f a := by
  rw [weight_computed (· = a) (by simp)]; simpa [h] using total_single (List.nodup_range (n := n)) a f

/-- Two disjoint subsets weigh no more than the set. -/
theorem weight_disjoint {U : Nat → Prop} (h : ∀ v, (S v → U v ∧ ¬ T v) ∧ (T v → U v)) :
    weight n f S + weight n f T ≤ weight n f U := by
  simp only [weight_eq, ← total_add]; exact total_le (by grind)

theorem weight_le_of_matching {m : Nat} (R : Nat → Nat → Prop)
    (covers : ∀ a < n, S a → 0 < f a → ∃ b < m, T b ∧ R a b ∧ f a ≤ g b)
    (once : ∀ a < n, ∀ a' < n, ∀ b, S a → S a' → R a b → R a' b → a = a') :
    weight n f S ≤ weight m g T := by
  simp only [weight_eq]
  refine total_le_of_matching R List.nodup_range (fun a mem pos => ?_) (by grind)
  obtain ⟨b, _⟩ := covers a (by grind) (by grind) (by grind)
  exact ⟨b, by grind⟩

theorem exists_least {p : Nat → Prop} (h : ∃ k, p k) : ∃ k, p k ∧ ∀ j, p j → k ≤ j := by
  obtain ⟨k, hk⟩ := h
  induction k using Nat.strongRecOn with
  | _ k ih => by_cases lower : ∃ j < k, p j <;> grind
