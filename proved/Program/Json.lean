import Std.Internal.Parsec.String
/-! # The little JSON that a certificate holds -/

open Std.Internal.Parsec Std.Internal.Parsec.String

/-- Code points. A label may hold a lone surrogate, which a `String` cannot. -/
abbrev Label := Array Nat

namespace Json

def hexDigits (width n : Nat) : String :=
  let digits := Nat.toDigits 16 n
  .ofList (List.replicate (width - digits.length) '0' ++ digits)

def escapes : List (Char × Nat) :=
  [('"', 34), ('\\', 92), ('b', 8), ('f', 12), ('n', 10), ('r', 13), ('t', 9)]

/-- As Python's `json.dumps` writes it. -/
def quote (label : Label) : String :=
  let unit code := "\\u" ++ hexDigits 4 code
  let append (text : String) code :=
    match escapes.find? (·.2 = code) with
    | some (letter, _) => (text.push '\\').push letter
    | none =>
      if 32 ≤ code ∧ code < 127 then text.push (.ofNat code)
      else if code < 0x10000 then text ++ unit code
      else text ++ unit (0xD800 + (code - 0x10000) / 0x400) ++ unit (0xDC00 + code % 0x400)
  (label.foldl append "\"").push '"'

def codeUnit : Parser Nat := do
  let mut code := 0
  for _ in [:4] do
    let digit ← hexDigit
    code := 16 * code + if digit.isDigit then digit.toNat - '0'.toNat else digit.toLower.toNat - 'a'.toNat + 10
  return code

def lowSurrogate : Parser Nat := attempt do
  let code ← skipString "\\u" *> codeUnit
  if 0xDC00 ≤ code ∧ code < 0xE000 then return code - 0xDC00 else fail "no low surrogate"

def character : Parser Nat := do
  let first ← satisfy fun c => c ≠ '"' ∧ 32 ≤ c.toNat
  if first ≠ '\\' then return first.toNat
  match ← any with
  | '/' => return '/'.toNat
  | 'u' =>
    let code ← codeUnit
    if code < 0xD800 ∨ 0xDC00 ≤ code then return code
    (0x10000 + (code - 0xD800) * 0x400 + ·) <$> lowSurrogate <|> pure code
  | letter => (escapes.lookup letter).elim (fail "an unknown escape") pure

def string : Parser Label := skipChar '"' *> many character <* skipChar '"' <* ws

def numberOrNull : Parser (Option Int) := skipString "null" *> pure none <|> do
  let sign : Int ← skipChar '-' *> pure (-1) <|> pure 1
  let size : Nat ← skipChar '0' *> pure 0 <|> digits
  return some (sign * size)

def field : Parser (String × Option Int) := do
  let name ← ws *> string <* skipChar ':' <* ws
  return (.ofList (name.toList.map Char.ofNat), ← numberOrNull <* ws)

def object : Parser (List (String × Option Int)) := do
  let first ← skipChar '{' *> field
  let others ← many (skipChar ',' *> field) <* skipChar '}' <* ws
  return first :: others.toList

def parse {α} (parser : Parser α) (line : ByteArray) : Option α := do
  ((parser <* eof).run (← String.fromUTF8? line)).toOption

end Json
