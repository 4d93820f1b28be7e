import Program.Sha256
import Program.Statement
import Proved.Tree.Graph
/-! # Labels, costs and the graph as text, and their hashes -/

/-- As Python's `ascii` writes it. -/
def Label.show (label : Label) : String :=
  let mark := if label.contains '\''.toNat ∧ !label.contains '"'.toNat then '"' else '\''
  let append (text : String) code :=
    match [(mark.toNat, mark), (92, '\\'), (9, 't'), (10, 'n'), (13, 'r')].lookup code with
    | some letter => (text.push '\\').push letter
    | none =>
      if 32 ≤ code ∧ code < 127 then text.push (.ofNat code)
      else if code < 0x100 then text ++ "\\x" ++ Json.hexDigits 2 code
      else if code < 0x10000 then text ++ "\\u" ++ Json.hexDigits 4 code
      else text ++ "\\U" ++ Json.hexDigits 8 code
  (label.foldl append (.singleton mark)).push mark

/-- A plain word as it is, and any other label as JSON. -/
def Label.word (label : Label) : String :=
  let letters := label.toList.map Char.ofNat
  if !label.isEmpty ∧ letters.all fun c => c.isAlphanum ∨ "_.:+-".contains c then .ofList letters
  else Json.quote label

namespace Statement
variable (s : Statement)

def sorted (vertices : List Nat) : List Nat :=
  vertices.mergeSort fun u v => (compare s.labels[u]! s.labels[v]!).isLE

def name (v : Nat) : String := s.labels[v]!.show

/-- Each vertex with its in-neighbours, all in the order of their labels. -/
def adjacency (g : Graph) : List (Nat × List Nat) :=
  let order := s.sorted g.vertices
  let entering := order.foldr (init := .blank g.n) fun u (t : Table (List Nat)) =>
    (g.out u).foldl (fun t v => t.set v (u :: t v)) t
  order.map fun v => (v, entering v)

def graphHash (g : Graph) : String :=
  let quoted := s.labels.map Json.quote
  let append (text : String) : List Nat → String
    | [] => text
    | first :: others => others.foldl (· ++ ", " ++ quoted[·]!) (text ++ quoted[first]!)
  Sha256.hash <| (s.adjacency g).foldl (init := "") fun text (v, tails) =>
    append (text ++ "[" ++ quoted[v]! ++ ", [") tails ++ "]]"

def printArcs (g : Graph) (out : IO.FS.Stream) : IO Unit := do
  let words := s.labels.map Label.word
  for (v, tails) in s.adjacency g do
    if tails.isEmpty ∧ (g.out v).isEmpty then out.putStrLn words[v]!
    for u in tails do out.putStrLn s!"{words[u]!} {words[v]!}"

/-- The exact value of a cost, without needless zeros. -/
def amount (cost : Nat) : String :=
  let places := s.decimals.toNat
  let cost := cost * 10 ^ (-s.decimals).toNat
  let digits := (Nat.toDigits 10 (10 ^ places + cost % 10 ^ places)).tail
  let fraction := String.ofList (digits.reverse.dropWhile (· = '0')).reverse
  toString (cost / 10 ^ places) ++ if fraction.isEmpty then "" else "." ++ fraction

def costs : String :=
  let q := s.question
  let order := s.sorted (List.range q.n)
  let text := order.foldl (init := "") fun text v => text ++ s!"[{Json.quote s.labels[v]!}, \"{s.amount (q.cost v)}\"]"
  let all := order.map q.cost
  s!"from {s.amount (all.min?.getD 0)} to {s.amount (all.max?.getD 0)}, SHA-256 {Sha256.hash text}"

/-- A list of more than eight is given by its length and its hash. -/
def names (vertices : List Nat) : String :=
  let order := s.sorted vertices
  if order.length ≤ 8 then ", ".intercalate (order.map s.name)
  else s!"{order.length} vertices, SHA-256 {Sha256.hash (.join (order.map (Json.quote s.labels[·]!)))}"

end Statement
