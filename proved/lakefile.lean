import Lake
open Lake DSL System

package proved where
  leanOptions := #[⟨`autoImplicit, false⟩, ⟨`warningAsError, true⟩]

/-- The specification, the checker and its proof. -/
@[default_target] lean_lib Proved

/-- Reading and printing. Nothing in it is proved. -/
lean_lib Program

target system pkg : FilePath := do
  let source ← inputTextFile (pkg.dir / "Program" / "system.c")
  let headers := #["-I", (← getLeanIncludeDir).toString]
  buildO (pkg.buildDir / "system.o") source headers #["-O2", "-fPIC"]

@[default_target] lean_exe «dmlst-proved» where
  root := `Program.Main
  moreLinkObjs := #[system]
  moreLinkArgs := #["-lz"]
