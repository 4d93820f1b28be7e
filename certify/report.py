"""Puts a checked claim into words."""

import hashlib
import json

from certify.certificate import Claim


def is_optimal(claim: Claim) -> bool:
    return claim.leaf_count is not None and claim.leaf_count == claim.upper_bound


def describe(claim: Claim) -> str:
    """Three lines or four: the graph, the question, and what is proved."""
    arc_count = sum(map(len, claim.into))
    lines = [f"graph: {len(claim.labels)} vertices, {arc_count} arcs, SHA-256 {fingerprint(claim)}"]
    root = "any root" if claim.root is None else f"the root {claim.labels[claim.root]!a}"
    reacher = "the most that one vertex reaches" if claim.root is None else "all that it reaches"
    part = f", on {claim.spanned} vertices: {reacher}" if claim.reachable else ""
    lines += [f"question: the most leaves of an out-branching with {root}{part}", _proved(claim)]
    if claim.at_least is not None:
        lines.append(f"at least {claim.at_least} leaves: {_answer(claim, claim.at_least)}")
    return "\n".join(lines)


def fingerprint(claim: Claim) -> str:
    """A hash of the labelled graph that does not depend on the order of its vertices."""
    digest, labels = hashlib.sha256(), claim.labels
    for v in sorted(range(len(labels)), key=labels.__getitem__):
        digest.update(json.dumps([labels[v], sorted(labels[u] for u in claim.into[v])]).encode())
    return digest.hexdigest()


def _proved(claim: Claim) -> str:
    if claim.infeasible:
        return "proved: there is no such out-branching"
    if is_optimal(claim):
        return f"proved: the tree has {claim.leaf_count} leaves, and none has more: it is optimal"
    facts = [] if claim.leaf_count is None else [f"the tree has {claim.leaf_count} leaves"]
    facts += [] if claim.upper_bound is None else [f"no tree has more than {claim.upper_bound}"]
    return f"proved: {', and '.join(facts) or 'nothing'}; optimality is not proved"


def _answer(claim: Claim, at_least: int) -> str:
    if claim.infeasible or (claim.upper_bound is not None and claim.upper_bound < at_least):
        return "no"
    return "yes" if claim.leaf_count is not None and claim.leaf_count >= at_least else "not proved"
