"""Solves requests with libsolv.

Reads a pool (see real_pool.py) with "requests", each {"install" | "update" | "distUpgrade": [name] | "all"} or
{"exactly": [name-version.arch]}. Prints for each {"added", "removed"}, or null if it has no solution.
With "verdictsOnly" the lists are left empty, and weak dependencies, which never change a verdict, are not followed.
"""

import json
import sys

from real_pool import label, load_pool
from solv import Job

ACTIONS = {"install": Job.SOLVER_INSTALL, "update": Job.SOLVER_UPDATE, "distUpgrade": Job.SOLVER_DISTUPGRADE}

request = json.load(sys.stdin)
pool = load_pool(request)
ids = {label(solvable): solvable.id for solvable in pool.solvables}


def jobs_of(action, targets):
    if action == "exactly":
        return [pool.Job(Job.SOLVER_INSTALL | Job.SOLVER_SOLVABLE, ids[target]) for target in targets]
    if targets == "all":
        return [pool.Job(ACTIONS[action] | Job.SOLVER_SOLVABLE_ALL, 0)]
    return [pool.Job(ACTIONS[action] | Job.SOLVER_SOLVABLE_NAME, pool.str2id(name)) for name in targets]


def solve(wish):
    # A solver that is used again keeps the rules of earlier jobs, and can then refuse what a fresh one plans.
    solver = pool.Solver()
    solver.set_flag(solver.SOLVER_FLAG_IGNORE_RECOMMENDED, int(request.get("verdictsOnly", False)))
    if solver.solve([job for action, targets in wish.items() for job in jobs_of(action, targets)]):
        return None
    if request.get("verdictsOnly"):
        return {"added": [], "removed": []}
    steps = solver.transaction().steps()
    return {
        "added": [label(step) for step in steps if not step.isinstalled()],
        "removed": [label(step) for step in steps if step.isinstalled()],
    }


json.dump([solve(wish) for wish in request["requests"]], sys.stdout)
