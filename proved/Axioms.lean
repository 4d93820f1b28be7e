import Lean.Elab.Command
import Lean.Util.CollectAxioms
import Lean.Compiler.ImplementedByAttr
import Proved
import Program.Main
/-! # What the proofs rest on

This file fails if any declaration of the project uses an axiom beyond Lean's standard three, as an
admitted proof does. It also fails if the proved code could be compiled to something other than its
definition. -/

open Lean

run_cmd do
  let env ← getEnv
  let mut count : Nat := 0
  for module in env.header.moduleNames, data in env.header.moduleData do
    unless [`Proved, `Program].contains module.getRoot do continue
    for info in data.constants do
      count := count + 1
      for used in ← collectAxioms info.name do
        unless [``propext, ``Classical.choice, ``Quot.sound].contains used do
          throwError "{info.name} uses the axiom {used}"
      -- Lean makes this twin of each recursive function itself.
      if info.name.getString! = "_unsafe_rec" then continue
      let isForeign := isExtern env info.name && module != `Program.System
      if info.isUnsafe || info.isPartial || isForeign || (Compiler.getImplementedBy? env info.name).isSome then
        throwError "{info.name} is not compiled from a checked definition"
  logInfo m!"{count} declarations use no other axioms than these:"

#print axioms accepted_holds
#check @accepted_holds
