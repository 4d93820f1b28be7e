import Proved.Tree.Case
/-! # The search of ENUMERATE

**Claim.** Let each target but the root have an in-neighbour in `I`. Then a search that tries each
candidate in-neighbour of some needy vertex, and drops only candidates that cannot meet enough needs,
misses no solution. This holds for any order of the search; the order is that of the manual. -/

namespace Enumerate

/-- All that the search knows of solutions. It serves both levels. -/
structure Problem (g : Graph) where
  Solves : (Nat → Prop) → Nat → Prop
  role : Table Role
  roots : List Nat
  lt : ∀ {I r}, Solves I r → ∀ v, I v → v < g.n
  root : ∀ {I r}, Solves I r → I r ∧ r ∈ roots
  fed : ∀ {I r}, Solves I r → ∀ w, g.target w → w = r ∨ ∃ u, I u ∧ g.Arc u w

/-- What the node above knows of the gains: none is higher now, and only the `high` ones pass the `floor`. -/
structure Ceiling where
  gain : Table Nat
  floor : Nat
  high : List Nat
  mem_high : ∀ v, floor < gain v → v ∈ high

def Ceiling.scan (gain : @& Table Nat) (floor : @& Nat) : Nat → List Nat → List Nat
  | 0, found => found
  | v + 1, found => scan gain floor v (if floor < gain v then v :: found else found)

def Ceiling.of (gain : Table Nat) (floor : Nat) : Ceiling :=
  .mk gain floor (scan gain floor gain.cells.size []) fun v above => by
      have found size rest : v ∈ rest ∨ v < size → v ∈ scan gain floor size rest := by
        induction size generalizing rest with
        | zero => simp [scan]
        | succ i ih => exact fun h => ih _ (by grind)
      exact found _ _ (.inr (Nat.lt_of_not_le fun le => by simp [gain.get_beyond le] at above))

structure Node where
  picked : List Nat
  (candidates needy : Bits)
  ceiling : Ceiling
  picks : Nat
  spare : Bool

/-- The number of needy out-neighbours. -/
noncomputable def Node.gain (s : Node) (g : Graph) (v : Nat) := size g.n fun w => s.needy.has w ∧ g.Arc v w

/-- The solution `(I, r)` is still to be found below the node. -/
structure Node.Admits (s : Node) (g : Graph) (c : Problem g) (I : Nat → Prop) (r : Nat) : Prop where
  solves : c.Solves I r
  listed : ∀ v, I v → c.role v = .internal ∨ v ∈ s.picked ∨ s.candidates.has v
  few : size g.n (fun v => I v ∧ s.candidates.has v) ≤ s.picks
  needy : ∀ w, s.needy.has w → g.target w ∧ ∀ u, g.Arc u w → I u → s.candidates.has u
  spare : s.needy.has r → s.spare
  ceiling : ∀ v < g.n, s.candidates.has v → s.gain g v ≤ s.ceiling.gain v

variable {g : Graph} {c : Problem g} {I : Nat → Prop} {r : Nat} {s : Node} (m : Masks g.n g.into)

/-! ## Moves -/

@[inline] def Node.meet (s : Node) (met : Bits) : Node := { s with needy := s.needy.without met }

theorem Node.Admits.meet (h : s.Admits g c I r) (met : Bits) : (s.meet met).Admits g c I r :=
  { h with
    needy := fun w needy => h.needy w (Bits.has_without.1 needy).1
    spare := fun needy => h.spare (Bits.has_without.1 needy).1
    ceiling := fun v lt listed => Nat.le_trans (weight_le (by simp +contextual [Node.meet])) (h.ceiling v lt listed) }

theorem Node.Admits.drop (h : s.Admits g c I r) {candidates : Bits} {ceiling : Ceiling}
    (fewer : ∀ v, candidates.has v → s.candidates.has v) (kept : ∀ v, s.candidates.has v → I v → candidates.has v)
    (high : ∀ v < g.n, s.candidates.has v → s.gain g v ≤ ceiling.gain v) :
    Node.Admits { s with candidates, ceiling } g c I r :=
  { h with
    listed := by have := h.listed; grind
    needy := by have := h.needy; grind
    few := Nat.le_trans (weight_le (by grind)) h.few
    ceiling := fun v lt listed => high v lt (fewer v listed) }

/-- `rest` are the candidates other than `v`. -/
@[inline] def Node.pick (s : Node) (v : Nat) (rest : Bits) : Node :=
  { s.meet (m.heads v) with picked := v :: s.picked, candidates := rest, picks := s.picks - 1 }

theorem Node.Admits.pick (h : s.Admits g c I r) {v} (listed : s.candidates.has v) (holds : I v) :
    (s.pick m v (s.candidates.without (m.only v))).Admits g c I r := by
  have lt := c.lt h.solves v holds; have only := m.only_iff v lt; have met := h.meet (m.heads v)
  exact { met with
    listed := by have := h.listed; simp only [Node.pick]; grind
    few := by
      refine Nat.le_sub_of_add_le (Nat.le_trans ?_ h.few)
      rw [← weight_single (f := fun _ => 1) lt]
      exact weight_disjoint (by simp only [Node.pick]; grind)
    needy := fun w needy => by
      have := h.needy w; have := m.heads_iff v lt w; have := @g.target_lt w
      simp only [Node.pick, Node.meet] at needy ⊢; grind
    ceiling := fun u lt listed => met.ceiling u lt (Bits.has_without.1 listed).1 }

/-! ## The slack -/

@[inline] def Node.missing (s : Node) := s.needy.common s.needy - s.spare.toNat

theorem Node.Admits.gain_eq (h : s.Admits g c I r) {v} (lt : v < g.n) : s.needy.common (m.heads v) = s.gain g v := by
  rw [Bits.common_eq fun w needy => g.target_lt (h.needy w needy).1]
  exact weight_congr (by simp +contextual [m.heads_iff v lt])

theorem Node.Admits.enough (h : s.Admits g c I r) :
    s.missing ≤ weight g.n (s.gain g) fun v => I v ∧ s.candidates.has v := by
  let meets v w := onlyIf (I v ∧ s.candidates.has v) (onlyIf (s.needy.has w ∧ g.Arc v w) 1)
  have each w (_ : w ∈ List.range g.n) : onlyIf (s.needy.has w ∧ s.needy.has w) 1 ≤
      (if w = r then s.spare.toNat else 0) + total (List.range g.n) (meets · w) := by
    by_cases needy : s.needy.has w
    case neg => simp [onlyIf, needy]
    obtain rfl | ⟨u, holds, arc⟩ := c.fed h.solves w (h.needy w needy).1
    · simp [onlyIf, needy, h.spare needy]
    · have := le_total (meets · w) (List.mem_range.2 (c.lt h.solves u holds))
      have : meets u w = 1 := by simp [meets, onlyIf, holds, needy, arc, (h.needy w needy).2 u arc holds]
      simp [onlyIf, needy]; omega
  have all := total_le each
  rw [total_add, total_single List.nodup_range, total_swap, ← weight_eq,
    total_congr (g := fun v => onlyIf (I v ∧ s.candidates.has v) (s.gain g v)) fun v _ => by
      by_cases used : I v ∧ s.candidates.has v <;> simp [meets, onlyIf, used, Node.gain, size, weight_eq],
    ← weight_eq] at all
  rw [Node.missing, Bits.common_eq fun w needy => g.target_lt (h.needy w needy).1, size]
  split at all <;> omega

/-- For any `level`, no `picks` candidates gain more than `picks` levels and all that lies `above` it.
A candidate in `I` that stays below the level uses up some of that. -/
theorem Node.Admits.slack (h : s.Admits g c I r) (level : Nat) (above : Nat → Nat)
    (high : ∀ v < g.n, s.candidates.has v → s.gain g v - level ≤ above v) :
    s.missing + weight g.n (level - s.gain g ·) (fun v => I v ∧ s.candidates.has v) ≤
      level * s.picks + totalBelow g.n above := by
  have all := total_le (l := List.range g.n)
    (f := fun v => onlyIf (I v ∧ s.candidates.has v) (s.gain g v) + onlyIf (I v ∧ s.candidates.has v) (level - s.gain g v))
    (g := fun v => level * onlyIf (I v ∧ s.candidates.has v) 1 + above v)
    fun v mem => by
      by_cases used : I v ∧ s.candidates.has v <;> simp [onlyIf, used]
      have := high v (List.mem_range.1 mem) used.2; omega
  rw [total_add, total_add, total_mul] at all
  have enough := h.enough; have few := Nat.mul_le_mul_left level h.few
  simp only [size, weight_eq, totalBelow_eq] at enough few ⊢; omega

/-- Most nodes fail already at the average gain that is needed, which few ceilings exceed. -/
def Node.isHopeless (s : @& Node) (heads : @& Table Bits) (missing : Nat) : Bool :=
  let level := max s.ceiling.floor ((missing - 1) / s.picks)
  level * s.picks + total s.ceiling.high (fun v =>
    if level < s.ceiling.gain v ∧ s.candidates.has v then s.needy.common (heads v) - level else 0) < missing

theorem Node.Admits.not_hopeless (h : s.Admits g c I r) : ¬ s.isHopeless m.heads s.missing := by
  simp only [Node.isHopeless, decide_eq_true_eq, Nat.not_lt]
  have floor := Nat.le_max_left s.ceiling.floor ((s.missing - 1) / s.picks)
  generalize max s.ceiling.floor _ = level at floor ⊢
  let above v := if level < s.ceiling.gain v ∧ s.candidates.has v then s.needy.common (m.heads v) - level else 0
  have slack := h.slack level above fun v lt listed => by
    have := h.ceiling v lt listed; simp only [above, h.gain_eq m lt]; grind
  have : total (List.range g.n) above ≤ total s.ceiling.high above :=
    total_le_of_matching (· = ·) List.nodup_range
      (fun v _ pos => ⟨v, s.ceiling.mem_high v (by grind), rfl, Nat.le_refl _⟩) (by intros; omega)
  rw [totalBelow_eq] at slack
  exact Nat.le_trans (by omega) (Nat.add_le_add_left this _)

/-! ## Choices, on which no claim rests -/

/-- The gain in the place `picks` from the top, which makes the slack exact. -/
def bestLevel (n picks missing : Nat) (gain : @& Table Nat) : Nat :=
  if picks = 0 then n + 1 else
    let having := gain.cells.foldl (fun t x => if x = 0 then t else t.set x (t x + 1)) (.blank (missing + 2))
    descend having having.cells.size picks
where
  descend (having : @& Table Nat) : Nat → Nat → Nat
  | 0, _ => 0
  | level + 1, left => if left ≤ having (level + 1) then level + 1 else descend having level (left - having (level + 1))

/-- The first needy vertex with the fewest candidate in-neighbours. -/
def scarcest (needy candidates : @& Bits) (tails : @& Table Bits) : (below best fewest : Nat) → Nat
  | 0, best, _ => best
  | w + 1, best, fewest =>
    let choices := if needy.has w then candidates.common (tails w) else fewest + 1
    if choices ≤ fewest then scarcest needy candidates tails w w choices else scarcest needy candidates tails w best fewest

def insertByGain (gain : @& Table Nat) (v : Nat) : List Nat → List Nat
  | [] => [v]
  | u :: rest => if gain u < gain v then v :: u :: rest else u :: insertByGain gain v rest

theorem mem_insertByGain {gain u v l} : u ∈ insertByGain gain v l ↔ u = v ∨ u ∈ l := by
  fun_induction insertByGain <;> grind

/-! ## The search -/

/-- The number of calls so far, and that no solution is left below the node. -/
abbrev Refuted (g : Graph) (c : Problem g) (s : Node) := Result {_calls : Nat // ∀ I r, ¬ s.Admits g c I r}

abbrev Searcher (g : Graph) (c : Problem g) := (s : Node) → Nat → Refuted g c s

@[inline] def Refuted.because {s s' : Node} (h : ∀ I r, s.Admits g c I r → s'.Admits g c I r)
    (result : Refuted g c s') : Refuted g c s :=
  result.map fun ⟨calls, refuted⟩ => ⟨calls, fun I r admits => refuted I r (h I r admits)⟩

/-- With no in-neighbour in `I`, the needy vertex `w` is the root. -/
def asRoot (below : Searcher g c) (s : Node) (calls w : Nat) (needy : s.needy.has w)
    (orphan : ∀ u < g.n, s.candidates.has u → ¬ g.Arc u w) : Refuted g c s :=
  have root I r (h : s.Admits g c I r) : w = r := by
    have := c.fed h.solves w (h.needy w needy).1; have := h.needy w needy; have := c.lt h.solves
    grind
  if possible : s.spare ∧ w ∈ c.roots then
    let rooted : Node := { s.meet (m.only w) with spare := false }
    have narrowed I r (h : s.Admits g c I r) : rooted.Admits g c I r :=
      { h.meet (m.only w) with
        spare := by simp [rooted, Node.meet, root I r h, m.only_iff r (c.lt h.solves r (c.root h.solves).1)] }
    if chosen : c.role w = .internal ∨ w ∈ s.picked then
      (below (rooted.meet (m.heads w)) calls).because fun I r h => (narrowed I r h).meet _
    else if listed : s.candidates.has w then
      (below (rooted.pick m w (s.candidates.without (m.only w))) calls).because fun I r h =>
        (narrowed I r h).pick m listed (root I r h ▸ (c.root h.solves).1)
    else .ok ⟨calls, fun I r h => by have := h.listed r (c.root h.solves).1; have := root I r h; grind⟩
  else .ok ⟨calls, fun I r h => by
    obtain rfl := root I r h; exact possible ⟨h.spare needy, (c.root h.solves).2⟩⟩

/-- Picks each of the `parents` of `w` in turn, and drops it afterwards. -/
def tryParents (below : Searcher g c) (w : Nat) : (parents : List Nat) → (s : Node) → Nat → s.needy.has w →
    (∀ u < g.n, s.candidates.has u → g.Arc u w → u ∈ parents) → Refuted g c s
  | [], s, calls, needy, all => asRoot m below s calls w needy (by simpa using all)
  | v :: parents, s, calls, needy, all => do
    let ⟨listed⟩ ← ensure (v < g.n ∧ s.candidates.has v) "the enumeration has lost its way"
    have only := m.only_iff v listed.1
    let rest := s.candidates.without (m.only v)
    let ⟨calls, refuted⟩ ← below (s.pick m v rest) calls
    (tryParents below w parents { s with candidates := rest } calls needy (by grind)).because fun I r h =>
      h.drop (by grind) (by have := mt (h.pick m listed.2) (refuted I r); grind) h.ceiling

theorem Node.Admits.spent (h : s.Admits g c I r) (spent : s.picks = 0) {v} (holds : I v) :
    c.role v = .internal ∨ v ∈ s.picked := by
  have := h.listed v holds; have few := h.few
  have := le_weight (f := fun _ => 1) (S := fun v => I v ∧ s.candidates.has v) (c.lt h.solves v holds)
  rw [size] at few; grind

/-- Drops the candidates that gain too little, and branches on the scarcest needy vertex. -/
def branch (below : Searcher g c) (s : Node) (calls : Nat) : Refuted g c s := do
  let missing := s.missing
  let gain : Table Nat := .of g.n fun v => if s.candidates.has v then s.needy.common (m.heads v) else 0
  let level := bestLevel g.n s.picks missing gain
  let most := level * s.picks + totalBelow g.n (gain · - level)
  have exact {I r} (h : s.Admits g c I r) v (lt : v < g.n) (listed : s.candidates.has v) : gain v = s.gain g v := by
    simp [gain, lt, listed, h.gain_eq m lt]
  have slack {I r} (h : s.Admits g c I r) : missing + _ ≤ most :=
    h.slack level (gain · - level) fun v lt listed => by simp [exact h v lt listed]
  if short : most < missing then return ⟨calls, fun _ _ h => by have := slack h; omega⟩ else
  let candidates := s.candidates.without (.of g.n fun v => most < missing + (level - gain v))
  let w := scarcest s.needy candidates m.tails g.n 0 g.n
  let parents := (g.into w).foldl (fun sorted v => if candidates.has v then insertByGain gain v sorted else sorted) []
  -- No child needs a lower average gain than the first.
  let ceiling := Ceiling.of gain (if parents.isEmpty then g.n else (missing - gain (parents.headD 0) - 1) / (s.picks - 1))
  let kept : Node := { s with candidates, ceiling }
  have among u (l sorted : List Nat) (h : u ∈ sorted ∨ u ∈ l ∧ candidates.has u) :
      u ∈ l.foldl (fun sorted v => if candidates.has v then insertByGain gain v sorted else sorted) sorted := by
    induction l generalizing sorted with
    | nil => simpa using h
    | cons v l ih => exact ih _ (by clear ih slack exact; grind [mem_insertByGain])
  let ⟨needy⟩ ← ensure (s.needy.has w) "the enumeration has lost its way"
  (tryParents m below w parents kept calls needy fun u _ h arc => among u _ _ (.inr ⟨arc, h⟩)).because fun I r h =>
    h.drop (by simp +contextual [candidates]) (fun v listed holds => by
      have lt := c.lt h.solves v holds
      have := le_weight (f := (level - s.gain g ·)) (S := fun v => I v ∧ s.candidates.has v) lt ⟨holds, listed⟩
      have := slack h; have := exact h v lt listed
      exact Bits.has_without.2 ⟨listed, fun low => by have := of_decide_eq_true (Bits.has_of.1 low).2; omega⟩)
      fun v lt listed => Nat.le_of_eq (exact h v lt listed).symm

def mostCalls := 1100000

/-- `whenMet` takes over where no vertex is needy. -/
def visit (whenMet : Searcher g c → Searcher g c) : (depth : Nat) → Searcher g c
  | 0, _, _ => .error "the enumeration is too deep"
  | depth + 1, s, calls => do
    require (calls < mostCalls) "the enumeration is too long"
    if s.needy.words.cells.all (· = 0) then whenMet (visit whenMet depth) s (calls + 1)
    else if hopeless : s.isHopeless m.heads s.missing then
      return ⟨calls + 1, fun _ _ h => h.not_hopeless m hopeless⟩
    else branch m (visit whenMet depth) s (calls + 1)

/-- Searches all ways to add up to `picks` free vertices to the internal ones. -/
def run (c : Problem g) (whenMet : Searcher g c → Searcher g c) (isNeedy : Nat → Bool) (spare : Bool) (picks : Nat) :
    Result (PLift (∀ I r, c.Solves I r → (∀ v, I v → c.role v ≠ .leaf) →
      size g.n (fun v => I v ∧ c.role v = .free) ≤ picks → (isNeedy r → spare) →
      (∀ w < g.n, isNeedy w → g.target w ∧ ∀ u, g.Arc u w → c.role u ≠ .internal) → False)) := do
  let first : Node := {
    picked := [], candidates := .of g.n (c.role · = .free), needy := .of g.n isNeedy, picks, spare
    ceiling := .of (.of g.n fun _ => g.n) 0 }
  let ⟨_, refuted⟩ ← visit g.masks.get whenMet (picks + 2) first 0
  return ⟨fun I r solves leaf few spared needy => by
    have listed v (mem : I v) : c.role v = .internal ∨ v < g.n ∧ c.role v = .free := by
      have := leaf v mem; have := c.lt solves v mem; cases h : c.role v <;> simp_all
    refine refuted I r ⟨solves, by simpa [first] using listed,
      Nat.le_trans (weight_le (by simp +contextual [first])) few, by simp [first]; grind,
      fun h => spared (Bits.has_of.1 h).2, fun v lt _ => ?_⟩
    rw [Node.gain, size, weight_eq]
    exact Nat.le_trans (total_le (g := fun _ => 1) (by grind)) (by simp [first, Ceiling.of, lt, total_one])⟩

end Enumerate

/-- How many free vertices a solution holds at most; nothing if there can be no solution. -/
def Case.picks (c : Case) (g : Graph) (mostVertices : Nat) : Result {picks : Option Nat //
    ∀ I r, Solution g c I r → ∃ most, picks = some most ∧ size g.n (fun v => I v ∧ c.role v = .free) ≤ most} := do
  -- With no free vertex, this price leaves no pick.
  let price := ((g.vertices.find? (c.role · = .free)).map g.cost).getD (c.goal + 1)
  let ⟨same⟩ ← ensure (0 < price ∧ ∀ v ∈ g.vertices, c.role v = .free → g.cost v = price)
    "the free vertices need one cost, above 0"
  let paid := c.internalCost g
  if spent : c.goal ≤ paid then return ⟨none, fun _ _ s => by have := s.free_cost; omega⟩ else
  let picks := (c.goal - 1 - paid) / price
  require (g.n ≤ mostVertices ∧ picks ≤ 24) "too large to enumerate"
  return ⟨some picks, fun I r solves => ⟨picks, rfl, by
    have cheap := solves.free_cost
    rw [weight_eq, total_congr (g := fun v => price * onlyIf (I v ∧ c.role v = .free) 1)
      (by have := same.2; clear_value price; grind), total_mul, ← weight_eq] at cheap
    exact (Nat.le_div_iff_mul_le same.1).2 (by rw [Nat.mul_comm, size]; omega)⟩⟩
