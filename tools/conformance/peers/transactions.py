"""Has libsolv make, type, classify and order the transactions that standard input describes."""

import ctypes
import json
import sys

import solv

KEEP_CYCLES_AND_EDGES = 2 | 4
OPERATORS = {"=": solv.REL_EQ, "<": solv.REL_LT, ">=": solv.REL_GT | solv.REL_EQ}
PREFIX = "SOLVER_TRANSACTION_"
TYPES = """IGNORE ERASE REINSTALLED DOWNGRADED CHANGED UPGRADED OBSOLETED INSTALL REINSTALL DOWNGRADE CHANGE UPGRADE
    OBSOLETES MULTIINSTALL MULTIREINSTALL ARCHCHANGE VENDORCHANGE""".split()
TYPE_NAMES = {getattr(solv.Transaction, PREFIX + name): name.lower() for name in TYPES}

# The bindings do not show the order graph, but the library does.
library = ctypes.CDLL("libsolv.so.1")


class Queue(ctypes.Structure):
    _fields_ = [
        ("elements", ctypes.POINTER(ctypes.c_int)),
        ("count", ctypes.c_int),
        ("alloc", ctypes.c_void_p),
        ("left", ctypes.c_int),
    ]


def ask(function, transaction, before=(), after=()):
    """Calls a function that fills a queue, and returns its result and the queue's content."""
    queue = Queue()
    result = function(ctypes.c_void_p(int(transaction.this)), *before, ctypes.byref(queue), *after)
    content = queue.elements[: queue.count] if queue.count else []
    library.queue_free(ctypes.byref(queue))
    return result, content


def dependency(pool, text):
    name, *relation = text.split()
    return pool.Dep(name).Rel(OPERATORS[relation[0]], pool.Dep(relation[1])) if relation else pool.Dep(name)


def add_package(pool, repo, package):
    solvable = repo.add_solvable()
    solvable.name, solvable.evr, solvable.arch = package["name"], package["evr"], package["arch"]
    if package["vendor"]:
        solvable.vendor = package["vendor"]
    for text in [*package["provides"], f"{solvable.name} = {solvable.evr}"]:
        solvable.add_provides(dependency(pool, text))
    for text in package["obsoletes"]:
        solvable.add_obsoletes(dependency(pool, text))
    data = repo.add_repodata(solv.Repo.REPO_REUSE_REPODATA)
    for key, value in package["numbers"].items():
        data.set_num(solvable.id, pool.str2id(key), value)
    for key, texts in package["arrays"].items():
        for text in texts:
            data.add_idarray(solvable.id, pool.str2id(key), dependency(pool, text))
    data.internalize()
    return solvable


def make_transaction(pool, scene):
    pool.setdisttype(solv.Pool.DISTTYPE_RPM)
    pool.setarch("x86_64")
    for flag in scene["flags"]:
        pool.set_flag(getattr(solv.Pool, "POOL_FLAG_" + flag.upper()), 1)
    repos = [pool.add_repo(name) for name in ("system", "one", "two")]
    pool.installed = repos[0]
    solvables = [add_package(pool, repos[package["repo"]], package) for package in scene["packages"]]
    pool.createwhatprovides()
    actions = {"install": solv.Job.SOLVER_INSTALL, "erase": solv.Job.SOLVER_ERASE}
    jobs = [pool.Job(actions[action] | solv.Job.SOLVER_SOLVABLE | solv.Job.SOLVER_WEAK, p) for action, p in scene["jobs"]]
    for name in scene["multiversion"]:
        jobs.append(pool.Job(solv.Job.SOLVER_MULTIVERSION | solv.Job.SOLVER_SOLVABLE_NAME, pool.str2id(name)))
    solver = pool.Solver()
    solver.set_flag(solv.Solver.SOLVER_FLAG_ALLOW_UNINSTALL, 1)
    solver.solve(jobs)
    transaction = solver.transaction()
    # These come after the solve, so that they shape the order and do not limit the steps.
    for solvable, package in zip(solvables, scene["packages"]):
        for key in ("requires", "conflicts", "recommends", "suggests"):
            for text in package[key]:
                solvable.add_deparray(pool.str2id("solvable:" + key), dependency(pool, text))
        for text in package["preRequires"]:
            solvable.add_deparray(solv.SOLVABLE_REQUIRES, dependency(pool, text), solv.SOLVABLE_PREREQMARKER)
    pool.createwhatprovides()
    return transaction, solvables


def ids(solvables):
    return [solvable.id for solvable in solvables]


def describe_class(group):
    change = [group.fromstr, group.tostr] if group.fromid else []
    return [TYPE_NAMES[group.type], group.count, *change, *ids(group.solvables())]


def describe(scene, modes):
    pool = solv.Pool()
    transaction, solvables = make_transaction(pool, scene)
    steps = ids(transaction.steps())
    facts = {
        "others": [ids(transaction.allothersolvables(solvable)) for solvable in solvables],
        "types": [[TYPE_NAMES[transaction.steptype(solvable, mode)] for solvable in solvables] for mode in modes],
        "classes": [[describe_class(group) for group in transaction.classify(mode)] for mode in modes],
        "result": ids(transaction.newsolvables() + transaction.keptsolvables()),
        "size": transaction.calc_installsizechange(),
    }
    transaction.order(KEEP_CYCLES_AND_EDGES)
    facts["order"] = ids(transaction.steps())
    facts["edges"] = [ask(library.transaction_order_get_edges, transaction, [p], [1])[1] for p in steps]
    cycles = ask(library.transaction_order_get_cycleids, transaction, after=[0])[1]
    facts["cycles"] = [ask(library.transaction_order_get_cycle, transaction, [cycle]) for cycle in cycles]
    return {"steps": steps, "facts": facts}


json.dump([describe(scene, scene["modes"]) for scene in json.load(sys.stdin)], sys.stdout)
