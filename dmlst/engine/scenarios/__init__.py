"""Plans that must serve many *scenarios*: a start, and a failed relay or none.

A set of vertices that parts a target from a start is a *cut*. Relays are a plan if and only if
each minimal cut holds one of them, or two where a failure must be survived and the cut has two
vertices. The LP, the search and the local search all work on such cuts, and find them as they go.
"""
