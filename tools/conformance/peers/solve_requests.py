"""Solves requests with libsolv.

Reads a pool (see real_pool.py) with "requests", each {"install" | "update" | "distUpgrade": [name] | "all"} or
{"exactly": [name-version.arch]}. Prints for each {"added", "removed"}, or null if it has no solution.
With "verdictsOnly" the lists are left empty, and one solver that has seen the whole pool answers all requests.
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


def solver_with_all_rules():
    """A solver keeps the rules of earlier jobs, and with them the packages that count against a worse architecture."""
    solver = pool.Solver()
    solver.solve([pool.Job(Job.SOLVER_INSTALL | Job.SOLVER_SOLVABLE_ONE_OF, pool.towhatprovides(list(ids.values())))])
    return solver


shared_solver = solver_with_all_rules() if request.get("verdictsOnly") else None


def solve(wish):
    solver = shared_solver or pool.Solver()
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
