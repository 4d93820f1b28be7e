import Program.Json
import Program.Records
import Proved.Spec
import Std.Data.HashSet
/-! # Reading what a certificate states: its header and its question -/

structure Statement where
  version : Nat
  question : Question
  stated : Claim
  labels : Array Label
  isWeighted : Bool
  decimals : Int
  atLeast : Option Nat

namespace Statement

def mostVertices := 10000000
def mostArcs := 100000000
def mostLabelBytes := 2 ^ 28
def mostDecimals := 400
def bytesPerVertex := 2560
def bytesPerArc := 512

def fieldsOf (version : Nat) : List String :=
  ["vertices", "root", "reachable", "at_least", "infeasible", "leaf_count", "upper_bound"] ++
  (if 3 ≤ version then ["weighted", "cost_decimals", "cost", "cost_bound"] else []) ++
  (if 4 ≤ version then ["hops", "survive"] else [])

abbrev Header := List (String × Option Int)

def Header.number (header : Header) (name : String) : Option Nat := (header.lookup name).join.map Int.toNat
def Header.flag (header : Header) (name : String) : Bool := header.number name = some 1
def Header.decimals (header : Header) : Int := (header.lookup "cost_decimals").join.getD 0

def readVersion : IO Nat := do
  let line ← Host.read 64 true
  let some version := [1, 2, 3, 4].find? (s!"dmlst certificate {·}\n".toUTF8.data == line.data)
    | reject "not a dmlst certificate of version 1 to 4"
  return version

def readHeader (version : Nat) : IO Header := do
  let some (header : Header) := Json.parse Json.object (← Host.read 1024 true)
    | reject "expected a JSON object of whole numbers"
  insist ((header.map (·.1)).isPerm (fieldsOf version)) "wrong or repeated fields"
  for (name, value) in header do
    insist (name = "cost_decimals" || value.all (0 ≤ ·)) s!"bad number in {name}"
  for name in ["reachable", "infeasible", "weighted", "survive"] do
    insist ((header.number name).all (· ≤ 1)) "a flag is neither 0 nor 1"
  insist ((header.number "cost_bound").all (· < 2 ^ 100)) "bad number in cost_bound"
  insist (header.number "hops" ≠ some 0) "bad number in hops"
  insist (header.decimals.natAbs ≤ if header.flag "weighted" then mostDecimals else 0) "bad number in cost_decimals"
  return header

def limit (isLimited : Bool) (amount most : Nat) (complaint : String) : IO Unit :=
  insist (!isLimited || amount ≤ most) s!"{complaint} (--no-limits checks it all the same)"

def readLabels (isLimited : Bool) (n : Nat) : IO (Array Label) := do
  let mut labels := #[]
  let mut seen : Std.HashSet Label := {}
  let mut size := 0
  for _ in [:n] do
    let line ← Host.read (2 ^ 23 : Nat).toUSize true
    size := size + line.size
    limit isLimited size mostLabelBytes "the labels are too long"
    let some label := Json.parse Json.string line | reject "a label is missing or malformed"
    insist (!seen.contains label) "two vertices have one label"
    Host.allow bytesPerVertex.toUInt64 0
    seen := seen.insert label
    labels := labels.push label
  return labels

def isAscendingBelow (n : Nat) : List Nat → Bool
  | [] => true
  | [last] => last < n
  | a :: rest@(b :: _) => a < b && isAscendingBelow n rest

def readSet (reader : Reader) (n : Nat) : IO (List Nat) := do
  let vertices ← reader.expect .vertices
  insist (isAscendingBelow n vertices) "expected an ascending list of vertices"
  return vertices

def readArcs (isLimited : Bool) (reader : Reader) (n : Nat) : IO (List (Nat × Nat)) := do
  let mut arcs := []
  let mut count := 0
  for v in [:n] do
    let tails ← readSet reader n
    insist (!tails.contains v) "an arc is a loop"
    count := count + tails.length
    limit isLimited count mostArcs "there are too many arcs"
    Host.allow (bytesPerArc * tails.length).toUInt64 0
    arcs := tails.foldl (fun arcs u => (u, v) :: arcs) arcs
  return arcs.reverse

def startOf : (root : Option Nat) → (gateways senders : List Nat) → IO Start
  | none, [], [] => pure .anyRoot
  | some r, [], [] => pure (.root r)
  | none, gateways, [] => pure (.gateways gateways)
  | none, [], senders => pure (.senders senders)
  | _, _, _ => reject "a root, gateways and senders exclude each other"

def read (isLimited : Bool) (place : IO.Ref Place) : IO Statement := do
  let version ← readVersion
  let header ← readHeader version
  let n := (header.number "vertices").getD 0
  limit isLimited n mostVertices "there are too many vertices"
  insist ((header.number "root").all (· < n)) "the root is not a vertex"
  let labels ← readLabels isLimited n
  let reader : Reader := { version, longest := n, place }
  let arcs ← readArcs isLimited reader n
  let isWeighted := header.flag "weighted"
  let costs ← if isWeighted then List.toArray <$> reader.expect .costs else pure (Array.replicate n 1)
  insist (costs.size = n) "each vertex needs one cost"
  let setSince first := if first ≤ version then readSet reader n else pure []
  let required ← setSince 3
  let forbidden ← setSince 3
  let optional ← setSince 4
  let gateways ← setSince 4
  let senders ← setSince 4
  let question : Question := {
    n, arcs, required, forbidden, optional, cost := (costs.getD · 0)
    start := ← startOf (header.number "root") gateways senders
    hops := header.number "hops", survive := header.flag "survive", reachable := header.flag "reachable" }
  let stated : Claim := {
    infeasible := header.flag "infeasible", cost := header.number "cost", costBound := header.number "cost_bound"
    leafCount := header.number "leaf_count", upperBound := header.number "upper_bound" }
  return { version, question, stated, labels, isWeighted, decimals := header.decimals, atLeast := header.number "at_least" }

end Statement
