"""Checkers that trust no solver: standard library only, and nothing of `dmlst`.

`certificate` checks a whole file, `tree` a tree, `plan` a plan, and `agreement` that several
answers fit together. The package `steps` holds the rules of inference. `proof` applies them to
trees, and `plan_proof` to plans.
"""
