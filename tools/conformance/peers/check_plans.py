"""Judges plans by the repository files alone. It uses neither solvkit nor libsolv.

Reads {"dist", "arch", "files", "plans": [{"wanted": [name], "packages": [name-version.arch]}]}
and prints {"faults", "orderFaults"} for each plan.
"""

import json
import sys

from plan_checker.metadata import Metadata
from plan_checker.order import order_faults
from plan_checker.system import System

request = json.load(sys.stdin)
metadata = Metadata(request["dist"], request["files"])


def judge(plan):
    system = System(request["dist"], request["arch"], [metadata.package(key) for key in plan["packages"]])
    return {"faults": system.faults(plan["wanted"]), "orderFaults": order_faults(system)}


json.dump([judge(plan) for plan in request["plans"]], sys.stdout)
