"""Reads {"dist", "pairs"} and prints libsolv's order of each pair: -1, 0 or 1."""

import json
import sys

import solv

request = json.load(sys.stdin)
pool = solv.Pool()
if pool.setdisttype(getattr(solv.Pool, "DISTTYPE_" + request["dist"].upper())) < 0:
    sys.exit(f"This libsolv does not know {request['dist']} versions")
repo = pool.add_repo("versions")
left, right = repo.add_solvable(), repo.add_solvable()


def compare(a, b):
    left.evr, right.evr = a, b
    order = left.evrcmp(right)
    return (order > 0) - (order < 0)


json.dump([compare(a, b) for a, b in request["pairs"]], sys.stdout)
