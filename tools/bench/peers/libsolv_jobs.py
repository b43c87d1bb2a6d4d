"""libsolv_jobs.py JOB DIST ARCH FILE... -- ARGUMENT...: libsolv's side of each job. Prints a package a line."""

import sys
import time

import solv

BY_NAME = solv.Job.SOLVER_INSTALL | solv.Job.SOLVER_SOLVABLE_NAME
EXACTLY = solv.Job.SOLVER_INSTALL | solv.Job.SOLVER_SOLVABLE


def load(dist, arch, *paths):
    pool = solv.Pool()
    pool.setdisttype(getattr(solv.Pool, "DISTTYPE_" + dist.upper()))
    pool.setarch(arch)
    for path in paths:
        repo, file = pool.add_repo(path), solv.xfopen(path)
        if path.endswith("/status"):
            pool.installed = repo
        if path.endswith(".solv"):
            is_read = repo.add_solv(file)
        else:
            is_read = repo.add_debpackages(file) if dist == "deb" else repo.add_rpmmd(file, None)
        if not is_read:
            sys.exit(f"libsolv cannot read {path}: {pool.errstr}")
    if dist == "rpm":
        pool.addfileprovides()
    pool.createwhatprovides()
    return pool


def install(pool, *names):
    solver = pool.Solver()
    if solver.solve([pool.Job(BY_NAME, pool.str2id(name)) for name in names]):
        sys.exit("libsolv finds no plan")
    transaction = solver.transaction()
    transaction.order()
    print("\n".join(map(str, transaction.steps())))


def many(pool, names_path):
    """Prints JSON, with the time of the loop alone."""
    import json

    with open(names_path, encoding="utf-8") as file:
        names = json.load(file)
    start = time.perf_counter()
    solver = pool.Solver()
    plans = [
        [] if solver.solve([pool.Job(BY_NAME, pool.str2id(name))]) else solver.transaction().newsolvables()
        for name in names
    ]
    seconds = time.perf_counter() - start
    json.dump({"seconds": seconds, "plans": [list(map(str, plan)) for plan in plans]}, sys.stdout)


def check(pool):
    """Solves for each package that no plan has held so far. Prints the broken ones, with a reason after a tab."""
    seen = set()
    for solvable in pool.solvables:
        if solvable.id in seen or not solvable.installable():
            continue
        # A solver that is used again keeps the rules of every package that it has met, and gets ever slower.
        solver = pool.Solver()
        solver.set_flag(solv.Solver.SOLVER_FLAG_IGNORE_RECOMMENDED, 1)
        problems = solver.solve([pool.Job(EXACTLY, solvable.id)])
        if problems:
            print(f"{solvable}\t{problems[0]}")
        else:
            seen.update(member.id for member in solver.transaction().newsolvables())


def convert(pool, path):
    file = solv.xfopen(path, "w")
    next(iter(pool.repos)).write(file)
    file.close()


JOBS = {"install": install, "many": many, "check": check, "convert": convert}
dashes = sys.argv.index("--")
JOBS[sys.argv[1]](load(*sys.argv[2:dashes]), *sys.argv[dashes + 1 :])
