"""Loads Packages and primary files into libsolv."""

import sys

import solv


def load_pool(request):
    """The pool of {"dist", "arch", "files", "installed"}."""
    pool = solv.Pool()
    pool.setdisttype(getattr(solv.Pool, "DISTTYPE_" + request["dist"].upper()))
    pool.setarch(request["arch"])

    def add(path):
        repo, file = pool.add_repo(path), solv.xfopen(path)
        if not (repo.add_debpackages(file) if request["dist"] == "deb" else repo.add_rpmmd(file, None)):
            sys.exit(f"libsolv cannot read {path}: {pool.errstr}")
        return repo

    if request.get("installed"):
        pool.installed = add(request["installed"])
    for path in request["files"]:
        add(path)
    pool.addfileprovides()
    pool.createwhatprovides()
    return pool


def label(solvable):
    return f"{solvable.name}-{solvable.evr}.{solvable.arch}"
