import Program.System
import Proved.Basic.Check
/-! # Reading records -/

def tags : Array (Tag × String) := #[
  (.vertices, "VERTICES"), (.goal, "GOAL"), (.branch, "BRANCH"), (.splitRoots, "SPLIT_ROOTS"),
  (.dead, "DEAD"), (.border, "BORDER"), (.dominators, "DOMINATORS"), (.dominated, "DOMINATED"),
  (.reroot, "REROOT"), (.vertexRow, "VERTEX_ROW"), (.arcRow, "ARC_ROW"), (.bound, "BOUND"),
  (.enumerate, "ENUMERATE"), (.parts, "PARTS"), (.part, "PART"), (.parentRow, "PARENT_ROW"),
  (.liftRoots, "LIFT_ROOTS"), (.onceRow, "ONCE_ROW"), (.roundedRow, "ROUNDED_ROW"), (.orbit, "ORBIT"),
  (.costs, "COSTS"), (.cutRow, "CUT_ROW"), (.translate, "TRANSLATE")]

def lastTag : (version : Nat) → Nat
  | 1 => 14 | 2 => 15 | 3 => 20 | _ => 22

/-- Added to the tag of a record whose numbers have 64 bits. -/
def wide := 256

/-- Where the reader is, for a complaint. -/
structure Place where
  count : Nat := 0
  name : String := ""

instance : ToString Place where
  toString p :=
    if p.count = 0 then "the header" else if p.name.isEmpty then s!"record {p.count}"
    else s!"record {p.count} ({p.name})"

structure Reader where
  version : Nat
  longest : Nat
  place : IO.Ref Place

@[inline] def word (bytes : ByteArray) (i : Nat) : Nat :=
  let start := i + i + i + i
  let byte k := (bytes.get! (start + k)).toUInt32
  (byte 0 ||| byte 1 <<< 8 ||| byte 2 <<< 16 ||| byte 3 <<< 24).toNat

def decode (bytes : ByteArray) (isWide : Bool) : (count : Nat) → List Nat → List Nat
  | 0, numbers => numbers
  | i + 1, numbers =>
    decode bytes isWide i ((if isWide then word bytes (2 * i) + word bytes (2 * i + 1) <<< 32 else word bytes i) :: numbers)

def readExactly (count : Nat) : IO ByteArray := do
  let bytes ← Host.read count.toUSize false
  insist (bytes.size = count) "the file is cut short"
  return bytes

def Reader.next (reader : Reader) : IO Record := do
  reader.place.modify fun place => { count := place.count + 1 }
  let head ← readExactly 8
  let isWide := wide ≤ word head 0 && 3 ≤ reader.version
  let number := word head 0 - if isWide then wide else 0
  insist (number ≤ lastTag reader.version) "this version has no such tag"
  let (tag, name) := tags[number]!
  reader.place.modify ({ · with name })
  let length := word head 1
  insist (length ≤ reader.longest) "it is longer than any step on this graph"
  return { tag, numbers := decode (← readExactly (length * if isWide then 8 else 4)) isWide length [] }

def Reader.expect (reader : Reader) (tag : Tag) : IO (List Nat) := do
  let record ← reader.next
  insist (record.tag = tag) s!"expected a record of {(tags.toList.lookup tag).getD ""}"
  return record.numbers
