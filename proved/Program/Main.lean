import Program.Report
/-! # The program

It says "accepted", by the exit status 0, only when it holds a `Verdict`. That type includes the
proof that its claim holds. -/

def usage := "usage: dmlst-proved [--no-limits] [--arcs] CERTIFICATE

Checks a dmlst certificate, and says what it proves.
Exit status: 0 accepted, 1 rejected, 2 no verdict.

  --no-limits  allow any memory and work
  --arcs       print the graph as a list of arcs, and the verdict on standard error"

/-- Room for the program, the labels and one record; each vertex and arc adds to it. -/
def firstBytes : UInt64 := 256 * 1024 * 1024

/-- ENUMERATE has limits of its own, within which it takes no longer than this. -/
def secondsPerEnumeration : UInt64 := 20

/-- What `Reading.run` does with a list, done with the file. -/
def feed {α} (reader : Reader) : (fuel : Nat) → Reading α → IO α
  | _, .done value => do
    insist (← Host.read 1 false).isEmpty "more follows the end of the proof"
    return value
  | _, .reject complaint => reject complaint
  | 0, _ => reject "the proof is too long"
  | fuel + 1, .next resume => do
    let record ← reader.next
    if record.tag = .enumerate then Host.allow 0 secondsPerEnumeration
    feed reader fuel (resume record)

def check (isLimited : Bool) (place : IO.Ref Place) : IO ((s : Statement) × Verdict s.question) := do
  let s ← Statement.read isLimited place
  let q := s.question
  insist (s.countsLeaves || s.atLeast.isNone && s.stated.upperBound.isNone)
    "with costs, required vertices or plan parts, leaves are not bounded"
  -- A hop limit widens the allowances as if the graph were copied.
  let copies := 2 * min (q.hops.getD 0) 16
  let rowWords := min 150000000 (2000000 + 10000 * q.n * q.n)
  Host.allow (8 * rowWords + copies * (Statement.bytesPerVertex * q.n + Statement.bytesPerArc * q.arcs.length)).toUInt64 0
  let longest := 64 * (1 + copies) * (q.n + q.arcs.length) + 2 ^ 20
  return ⟨s, ← feed { version := s.version, longest, place } mostSteps (checker s.question s.stated)⟩

def run (path : String) (isLimited printsArcs : Bool) : IO UInt8 := do
  let out ← IO.getStdout
  let verdicts ← if printsArcs then IO.getStderr else pure out
  Host.start isLimited firstBytes printsArcs
  try Host.openFile path catch error => reject s!"cannot read {path}: {error}"
  let place ← IO.mkRef {}
  match ← (check isLimited place).toBaseIO with
  | .error complaint =>
    verdicts.putStrLn s!"rejected: {← place.get}: {complaint}"
    return 1
  | .ok ⟨s, verdict⟩ =>
    if printsArcs then s.printArcs verdict.setting.graph out
    for line in s.report verdict.setting verdict.claim do verdicts.putStrLn line
    return 0

def main (args : List String) : IO Unit := do
  let (flags, paths) := args.partition (·.startsWith "-")
  Host.exit <| ← try
      let status ← match paths, flags.removeAll ["--no-limits", "--arcs"] with
        | [path], [] => run path (!flags.contains "--no-limits") (flags.contains "--arcs")
        | _, ["--help"] | _, ["-h"] => IO.println usage *> pure 0
        | _, _ => IO.eprintln usage *> pure 2
      (← IO.getStdout).flush
      pure status
    catch error => IO.eprintln s!"dmlst-proved: {error}" *> pure 2
