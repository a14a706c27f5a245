import Lean

/-!
`lake env lean --run Audit.lean MODULE... -- THEOREM...` fails if a declaration of these modules rests on an axiom
beyond Lean's standard three, or if one of the names is not a theorem of these modules.
-/

open Lean

def standardAxioms : List Name := [``propext, ``Classical.choice, ``Quot.sound]

def audit (modules required : List Name) : CoreM UInt32 := do
  let env ← getEnv
  let mut theorems : NameSet := {}
  let mut faults : Array String := #[]
  for module in env.header.moduleNames, data in env.header.moduleData do
    unless modules.contains module do continue
    for declaration in data.constants do
      if declaration matches .thmInfo _ then theorems := theorems.insert declaration.name
      for used in ← collectAxioms declaration.name do
        unless standardAxioms.contains used do
          faults := faults.push s!"{module}: {declaration.name} rests on the axiom {used}"
  if theorems.isEmpty then faults := faults.push "there is no theorem to check"
  for name in required do
    unless theorems.contains name do faults := faults.push s!"{name} is not a theorem of the project"
  faults.forM (IO.eprintln ·)
  unless faults.isEmpty do return 1
  IO.println s!"{modules.length} modules rest on the standard axioms alone; {required.length} named theorems exist"
  return 0

unsafe def main (arguments : List String) : IO UInt32 := do
  let (modules, rest) := arguments.span (· != "--")
  let modules := modules.map String.toName
  initSearchPath (← findSysroot)
  -- The extensions hold each imported declaration's axioms, which saves walking the library again.
  enableInitializersExecution
  let env ← importModules (modules.toArray.map ({ module := · })) {} (loadExts := true)
  let run := audit modules (rest.tail.map String.toName)
  return (← run.toIO { fileName := "Audit.lean", fileMap := default, maxHeartbeats := 0 } { env }).1
