"""The rules of inference: one function for each step, named as in docs/certificate-format.md.

Each docstring is the claim that makes its step sound, in the terms of `certify.case`. A step that
*narrows* a case changes it so that it has a solution if it had one. A step that *splits* a case
changes it and returns a second one, so that one of the two has a solution if it had one. A step
that *closes* a case returns only if the case has no solution. Any step may raise `Rejected`, or
`LookupError` for a vertex that does not exist.
"""
