"""Loads repositories with libsolv and prints all that it knows about them.

Reads a list of {"dist", "calls": [[method, path, argument...]], "stride", "write"} and prints a list of
{"size", "meta", "solvables"}. Every stride-th solvable is described, and "write" names a .solv file to write.
"""

import json
import sys

import solv

# The bindings have no names for these: enter arrays of structures, and mark the end of each with one more match.
SEARCH_SUB = 1 << 9
SEARCH_ARRAYSENTINEL = 1 << 10
FLAGS = SEARCH_SUB | SEARCH_ARRAYSENTINEL
TAKES_PATH = {"add_rpm", "add_deb", "add_arch_pkg", "add_arch_local", "add_products", "add_pubkey"}


def repaired(text):
    """Old metadata is in Latin-1, which the bindings hand over as stray surrogates."""
    if text.isascii():
        return text
    raw = text.encode("utf-8", "surrogateescape")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("latin-1")


def value_of(match, kind):
    if kind in ("id", "constantid", "idarray", "relidarray"):
        return repaired(match.pool.dep2str(match.id))
    if kind in ("num", "constant"):
        return match.num
    if kind == "str":
        return repaired(match.str)
    if kind == "dirstrarray":
        return repaired(match.idstr.rstrip("/") + "/" + match.str)
    if kind == "void":
        return True
    if kind == "dirnumnumarray":
        return [repaired(match.idstr), match.num, match.num2]
    return f"{kind}:{match.binary.hex()}"


def describe(matches):
    top = current = {}
    open_arrays = []
    for match in matches:
        key, kind = match.key_idstr, match.type_idstr[len("repokey:type:") :]
        if kind == "id" and match.id == 0:
            continue  # Id 0 is "no value".
        if kind not in ("flexarray", "fixarray"):
            current.setdefault(key, []).append(value_of(match, kind))
            continue
        if not open_arrays or open_arrays[-1][0] != key:
            open_arrays.append((key, current, match.num))
        _, owner, count = open_arrays[-1]
        entries = owner.setdefault(key, [])
        if len(entries) < count:
            current = {}
            entries.append(current)
        else:
            current = owner
            open_arrays.pop()
    return top


def describe_owner(search):
    """Asks key by key, since a search of all keys can pass over the inside of structures."""
    keys = {match.key_idstr: match.key_id for match in search(0)}
    keys.pop("repository:solvables", None)
    values = {}
    for key in keys.values():
        values.update(describe(search(key, None, FLAGS)))
    return values


def with_flags(argument):
    """Turns names such as REPO_LOCALPOOL, joined by |, into their value."""
    if not str(argument).startswith(("REPO_", "SUSETAGS_")):
        return argument
    return sum(getattr(solv.Repo, name) for name in argument.split("|"))


def dump(request):
    pool = solv.Pool()
    pool.setdisttype(getattr(solv.Pool, "DISTTYPE_" + request["dist"].upper()))
    repo = pool.add_repo("peer")
    for method, path, *arguments in request["calls"]:
        arguments = [with_flags(argument) for argument in arguments]
        if method == "add_rpmdb":
            pool.set_rootdir(path)
            arguments = [solv.Repo.REPO_USE_ROOTDIR]
        else:
            arguments.insert(0, path if method in TAKES_PATH else solv.xfopen(path))
        if not getattr(repo, method)(*arguments):
            sys.exit(f"libsolv's {method} cannot read {path}: {pool.errstr}")
    if request.get("write"):
        file = solv.xfopen(request["write"], "w")
        repo.write(file)
        file.close()
    solvables = list(repo.solvables)[:: request["stride"]]
    return {
        "size": repo.nsolvables,
        "meta": describe_owner(repo.Dataiterator_meta),
        "solvables": [describe_owner(solvable.Dataiterator) for solvable in solvables],
    }


sys.stdout.write(json.dumps([dump(request) for request in json.load(sys.stdin)]))
