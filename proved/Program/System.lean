/-! # The functions of `system.c` -/

namespace Host

@[extern "dmlst_open"] opaque openFile (path : @& String) : IO Unit

/-- Up to `most` unpacked bytes; if `isLine`, none past a newline. -/
@[extern "dmlst_read"] opaque read (most : USize) (isLine : Bool) : IO ByteArray

/-- If `isLimited`, the process from now on rejects the certificate when it takes too much. -/
@[extern "dmlst_start"] opaque start (isLimited : Bool) (bytes : UInt64) (verdictToStderr : Bool) : IO Unit

/-- Raises the limits. -/
@[extern "dmlst_allow"] opaque allow (bytes seconds : UInt64) : IO Unit

@[extern "dmlst_exit"] opaque exit (status : UInt8) : IO Unit

end Host

def reject {α} (complaint : String) : IO α := throw (.userError complaint)

@[macro_inline] def insist (condition : Bool) (complaint : String) : IO Unit :=
  if condition then pure () else reject complaint
