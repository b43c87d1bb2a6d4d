"""Writes a system in need of updates: libsolv's plan for the oldest version of each name that fits in.

Reads a pool (see real_pool.py) with "names" and "write", the path of a dpkg status or primary file.
Prints the system's packages.
"""

import json
import sys
from functools import cmp_to_key

from plan_checker.metadata import Metadata
from real_pool import label, load_pool
from solv import Job, Selection

NAMESPACES = 'xmlns="http://linux.duke.edu/metadata/common" xmlns:rpm="http://linux.duke.edu/metadata/rpm"'

request = json.load(sys.stdin)
pool = load_pool(request)
jobs = []
for name in request["names"]:
    builds = pool.select(name, Selection.SELECTION_NAME).solvables()
    native = [build for build in builds if build.arch in (request["arch"], "noarch", "all")]
    if native:
        oldest = min(native, key=cmp_to_key(lambda a, b: a.evrcmp(b)))
        jobs.append(pool.Job(Job.SOLVER_INSTALL | Job.SOLVER_SOLVABLE | Job.SOLVER_WEAK, oldest.id))
solver = pool.Solver()
if solver.solve(jobs):
    sys.exit("libsolv finds no system to start from")
labels = [label(solvable) for solvable in solver.transaction().newsolvables()]
records = Metadata(request["dist"], request["files"]).records
with open(request["write"], "w", encoding="utf-8") as file:
    if request["dist"] == "deb":
        file.writelines(f"{records[key]}\nStatus: install ok installed\n\n" for key in labels)
    else:
        body = "\n".join(records[key] for key in labels)
        file.write(f'<?xml version="1.0"?>\n<metadata {NAMESPACES} packages="{len(labels)}">\n{body}\n</metadata>\n')
json.dump(labels, sys.stdout)
