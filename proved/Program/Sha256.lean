import Program.Json
/-! # SHA-256, after FIPS 180-4 -/

namespace Sha256

def primes (count : Nat) : Array Nat :=
  ((Array.range 312).filter fun p => 1 < p ∧ (List.range p).all fun d => d < 2 ∨ p % d ≠ 0).take count

/-- The first 32 bits after the point of a root of `p`. -/
def rootBits (degree p : Nat) : UInt32 :=
  let scaled := p <<< (32 * degree)
  .ofNat <| (List.range 40).foldr (init := 0) fun bit root =>
    if (root + 2 ^ bit) ^ degree ≤ scaled then root + 2 ^ bit else root

def initial : Array UInt32 := (primes 8).map (rootBits 2)
def constants : Array UInt32 := (primes 64).map (rootBits 3)

@[inline] def rotate (x by_ : UInt32) : UInt32 := x >>> by_ ||| x <<< (32 - by_)

def schedule (bytes : ByteArray) (start : Nat) : Array UInt32 := Id.run do
  let mut w := Array.emptyWithCapacity 64
  for i in [:16] do
    let byte k := (bytes.get! (start + 4 * i + k)).toUInt32
    w := w.push (byte 0 <<< 24 ||| byte 1 <<< 16 ||| byte 2 <<< 8 ||| byte 3)
  for i in [16:64] do
    let (x, y) := (w[i - 15]!, w[i - 2]!)
    w := w.push <| w[i - 16]! + (rotate x 7 ^^^ rotate x 18 ^^^ x >>> 3) +
      w[i - 7]! + (rotate y 17 ^^^ rotate y 19 ^^^ y >>> 10)
  return w

def rounds (w : Array UInt32) (i : Nat) (a b c d e f g h : UInt32) : Array UInt32 :=
  if i < 64 then
    let first := h + (rotate e 6 ^^^ rotate e 11 ^^^ rotate e 25) + (e &&& f ^^^ ~~~e &&& g) + constants[i]! + w[i]!
    let second := (rotate a 2 ^^^ rotate a 13 ^^^ rotate a 22) + (a &&& b ^^^ a &&& c ^^^ b &&& c)
    rounds w (i + 1) (first + second) a b c (d + first) e f g
  else #[a, b, c, d, e, f, g, h]

def hash (text : String) : String := Id.run do
  let size := text.utf8ByteSize
  let length := (Array.range 8).reverse.map fun i => UInt8.ofNat (8 * size / 256 ^ i)
  let bytes := text.toUTF8.push 0x80 ++ ⟨Array.replicate ((119 - size % 64) % 64) 0 ++ length⟩
  let mut s := initial
  for block in [:bytes.size / 64] do
    s := s.zipWith (· + ·) (rounds (schedule bytes (64 * block)) 0 s[0]! s[1]! s[2]! s[3]! s[4]! s[5]! s[6]! s[7]!)
  return s.foldl (· ++ Json.hexDigits 8 ·.toNat) ""

end Sha256
