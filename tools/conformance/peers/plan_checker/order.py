"""Whether the packages of a system can be installed in the order in which they are listed."""

from .metadata import Compound


def possible_providers(system, dep):
    """As for libsolv, (a if b) closes a cycle through a whether or not b is there."""
    if isinstance(dep, Compound) and dep.operator in ("if", "unless"):
        return set().union(*(possible_providers(system, branch) for branch in dep.operands[::2]))
    return system.providers(dep)


def leads_to(edges, starts, goal):
    reached, waiting = set(starts), list(starts)
    while waiting and goal not in reached:
        fresh = edges[waiting.pop()] - reached
        reached |= fresh
        waiting.extend(fresh)
    return goal in reached


def order_faults(system):
    """Each dependency is met by an earlier package, unless its provider in turn needs the package.

    For a pre-dependency the way back must consist of pre-dependencies, since any other cycle can be broken elsewhere.
    """
    place = {package: at for at, package in enumerate(system.packages)}
    faults = []
    for kind, deps_of in (
        ("pre-dependency", lambda package: package.pre_requires),
        ("dependency", lambda package: package.pre_requires + package.requires),
    ):
        needs = {package: [(dep, system.providers(dep)) for dep in deps_of(package)] for package in place}
        edges = {
            package: set().union(
                *(possible_providers(system, dep) for dep, providers in needs[package] if package not in providers)
            )
            for package in place
        }
        for package, at in place.items():
            for dep, providers in needs[package]:
                is_late = providers and all(place[provider] > at for provider in providers)
                if is_late and not leads_to(edges, providers, package):
                    faults.append(f"{package} comes before its {kind} {dep}")
    return faults
