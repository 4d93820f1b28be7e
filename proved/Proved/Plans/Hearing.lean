import Proved.Tree.Graph
/-! # Who hears a message: facts, and the search that finds out -/

namespace Question
variable {q : Question} {s : Source} {I J : Nat → Prop} {u v : Nat}

instance : Decidable q.IsPlain := by unfold IsPlain; infer_instance

theorem Hears.mono {f f'} (h : q.Hears s I f v)
    (sub : ∀ u, I u ∨ s.sends ∧ u ∈ s.holders → f ≠ some u → (J u ∨ s.sends ∧ u ∈ s.holders) ∧ f' ≠ some u) :
    q.Hears s J f' v :=
  Within.mono h (fun _ _ => id) (fun _ => id) fun u h => sub u h.1 h.2

theorem hears_root {r} : q.Hears { holders := [r] } I none v ↔ Within q.Arc (· = r) I q.hops v := by
  simp [Hears]

theorem Hears.trans {r} (noLimit : q.hops = none) (h : q.Hears { holders := [r] } I none u)
    (h' : q.Hears { holders := [u] } I none v) : q.Hears { holders := [r] } I none v := by
  rw [hears_root, noLimit] at *
  exact h'.induct (by grind) fun _ _ h => h.next

theorem exists_centre (competes : q.Competes v) : ∃ c, q.IsCentre c := by
  have bounded u : q.audience u ≤ size q.n fun _ => True := weight_le (by simp)
  obtain ⟨lack, ⟨u, hu⟩, least⟩ := exists_least
    (p := fun lack => ∃ u, q.Competes u ∧ lack = size q.n (fun _ => True) - q.audience u) ⟨_, v, competes, rfl⟩
  obtain ⟨c, hc, lowest⟩ := exists_least (p := fun c => q.Competes c ∧ q.audience c = q.audience u) ⟨u, hu.1, rfl⟩
  refine ⟨c, hc.1, fun w hw => ?_⟩
  have := least _ ⟨w, hw, rfl⟩; have := bounded w; have := bounded u; have := fun eq => lowest w ⟨hw, eq⟩
  omega

/-- A plan stays one when allowed vertices join it. -/
theorem IsPlan.superset (plan : q.IsPlan I) (sub : ∀ v, I v → J v) (allowed : ∀ v, J v → q.Allowed v) :
    q.IsPlan J := by
  obtain ⟨r, all⟩ := plan.delivers
  refine ⟨allowed, fun v h => sub v (plan.required v h), r, fun s mem => ⟨fun t target => ?_, by grind⟩⟩
  obtain ⟨heard, survives⟩ := (all s mem).1 t target
  refine ⟨heard.mono (by grind), fun asked f _ ne due => ?_⟩
  by_cases old : I f
  · exact (survives asked f old ne due).mono (by grind)
  by_cases sender : s.sends ∧ f ∈ s.holders
  · -- A failed sender is heard by no other vertex.
    have sole : s.holders = [f] := by unfold sources at mem; split at mem <;> grind
    exact absurd (Within.induct (P := (f = ·)) due (by grind) (by grind)) ne
  · exact heard.mono (by grind)

end Question

/-- The question in tables. The graph has the *prices*: the costs, but 0 for a required vertex. -/
structure Network (q : Question) where
  graph : Graph
  (allowed wanted required : Table Bool)
  n_eq : graph.n = q.n
  arc_iff : ∀ {u v}, u ∈ graph.into v ↔ q.Arc u v
  allowed_iff : ∀ v, allowed v ↔ q.Allowed v
  wanted_iff : ∀ v, wanted v ↔ q.Wanted v
  required_iff : ∀ v, required v ↔ v ∈ q.required
  price_eq : ∀ v < q.n, graph.cost v = if required v then 0 else q.cost v
  required_allowed : ∀ v ∈ q.required, q.Allowed v
  root_allowed : ∀ r, q.start = .root r → q.Allowed r

namespace Network
variable {q : Question}

def of (q : Question) : Result (Network q) := do
  let ⟨noLoop⟩ ← ensure (∀ arc ∈ q.arcs, arc.1 ≠ arc.2) "an arc is a loop"
  let forbidden := Table.mark q.n q.forbidden
  let optional := Table.mark q.n q.optional
  let required := Table.mark q.n q.required
  let allowed : Table Bool := .of q.n (!forbidden ·)
  have allowed_iff v : allowed v ↔ q.Allowed v := by simp [allowed, forbidden, Question.Allowed]
  let ⟨requiredAllowed⟩ ← ensure (∀ v ∈ q.required, allowed v) "a vertex is both required and forbidden"
  require (∀ v ∈ q.required, ¬ optional v) "a vertex is both required and optional"
  let ⟨rootAllowed⟩ ← ensure (match q.start with | .root r => allowed r | _ => true : Bool) "the root is forbidden"
  require (q.survive → q.start ≠ .anyRoot) "to survive needs a fixed root, gateways or senders"
  return {
    graph := .make q.n q.arcs (fun v => if required v then 0 else q.cost v) fun _ => false
    allowed, required, allowed_iff
    wanted := .of q.n fun v => !optional v || required v
    n_eq := by simp
    arc_iff := by simp [Question.Arc]; grind
    wanted_iff := by simp [Question.Wanted, optional, required]
    required_iff := by simp [required]
    price_eq := by simp +contextual
    required_allowed := by grind
    root_allowed := by grind }

variable (net : Network q)

@[simp] theorem mem_vertices {v} : v ∈ net.graph.vertices ↔ v < q.n := by simp [net.n_eq]

theorem mem_out {u v} : v ∈ net.graph.out u ↔ q.Arc u v := net.graph.mem_out.trans net.arc_iff

def heard (s : Source) (relays : Nat → Bool) (failed : Option Nat := none) :
    Result {t : Table Bool // ∀ v, t v ↔ q.Hears s (relays ·) failed v} := do
  let ⟨t, h⟩ ← search q.n net.graph.out s.holders
    (fun u => (relays u || s.sends && s.holders.contains u) && failed ≠ some u) q.hops
  return ⟨t, by simpa [Question.Hears, net.mem_out] using h⟩

/-- With all allowed vertices relaying. -/
def inRange (s : Source) (failed : Option Nat := none) :
    Result {t : Table Bool // ∀ v, t v ↔ q.Hears s q.Allowed failed v} := do
  let ⟨t, h⟩ ← net.heard s net.allowed failed
  return ⟨t, by simpa only [net.allowed_iff] using h⟩

@[inline] def weigh (f : Nat → Nat) (p : Nat → Bool) : Nat :=
  total net.graph.vertices fun v => if p v then f v else 0

theorem weigh_eq {f : Nat → Nat} {p : Nat → Bool} {S : Nat → Prop} (h : ∀ v < q.n, S v ↔ p v) :
    net.weigh f p = weight q.n f S := by
  rw [weight_computed p h, weigh, net.graph.vertices_eq, net.n_eq]

/-- What the required vertices cost. -/
def paid : Nat := net.weigh q.cost net.required

theorem cost_eq {I} (plan : q.IsPlan I) : weight q.n q.cost I = net.paid + weight q.n net.graph.cost I := by
  have := plan.required; have := net.required_iff; have := net.price_eq
  rw [paid, net.weigh_eq (S := (net.required ·)) (by simp)]
  simp only [weight_eq, ← total_add]; exact total_congr (by grind)

end Network
