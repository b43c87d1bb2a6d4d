"""Whether a set of packages can be installed together, by the rules of its distribution."""

from collections import defaultdict
from functools import cache

from .metadata import Atom, Compound
from .versions import compare_apk, compare_deb, compare_pacman, compare_rpm, split_evr

COMPARE = {"deb": compare_deb, "arch": compare_pacman, "apk": compare_apk}


def rpm_ranges_overlap(offer, wanted):
    if not offer.comparison:
        return True
    order = compare_rpm(offer.version, wanted.version)
    if order:
        low, high = (offer, wanted) if order < 0 else (wanted, offer)
        return ">" in low.comparison or "<" in high.comparison
    # A version without a release stands for all of its releases.
    vague = [side for side in (offer, wanted) if not split_evr(side.version)[2]]
    if len(vague) == 1 and "=" in vague[0].comparison:
        return True
    return bool(set(offer.comparison) & set(wanted.comparison))


@cache
def offer_meets(dist, offer, wanted):
    if not wanted.comparison:
        return True
    if dist == "rpm":
        return rpm_ranges_overlap(offer, wanted)
    if not offer.comparison:
        return False
    rest = offer.version.removeprefix(wanted.version)
    if "~" in wanted.comparison and rest != offer.version and not rest[:1].isdigit():
        return True
    return "<=>"[COMPARE[dist](offer.version, wanted.version) + 1] in wanted.comparison


def own_offer(package):
    return Atom(package.name, "=", package.version)


class System:
    """Packages on a machine of one architecture."""

    def __init__(self, dist, arch, packages):
        self.dist, self.arch, self.packages = dist, arch, packages
        self.offers = defaultdict(list)
        self.by_name = defaultdict(list)
        for package in packages:
            self.by_name[package.name].append(package)
            for offer in (own_offer(package), *package.provides):
                self.offers[offer.name].append((offer, package))

    def has_architecture(self, package, qualifier, in_conflict):
        if qualifier == "any":
            return in_conflict or package.multi_arch == "allowed"
        return qualifier in ("", "native", self.arch)

    def providers(self, dep, in_conflict=False):
        """The packages that help to meet a dependency."""
        if isinstance(dep, Atom):
            return {
                package
                for offer, package in self.offers.get(dep.name, ())
                if offer_meets(self.dist, offer, dep) and self.has_architecture(package, dep.qualifier, in_conflict)
            }
        first, *others = (self.providers(operand, in_conflict) for operand in dep.operands)
        if dep.operator == "with":
            return first.intersection(*others)
        if dep.operator == "without":
            return first.difference(*others)
        if dep.operator in ("if", "unless"):
            return first if self.holds(dep.operands[1]) == (dep.operator == "if") else set().union(*others[1:])
        return first.union(*others)

    def holds(self, dep):
        if not isinstance(dep, Compound) or dep.operator in ("with", "without"):
            return bool(self.providers(dep))
        values = [self.holds(operand) for operand in dep.operands]
        if dep.operator == "if":
            return values[0] if values[1] else all(values[2:])
        if dep.operator == "unless":
            return any(values[2:]) if values[1] else values[0]
        return {"or": any, "and": all}[dep.operator](values)

    def may_share_name(self, a, b):
        """rpm keeps one package of a name for each word size, and any number of kernels."""
        if self.dist != "rpm" or str(a) == str(b):
            return False
        is_kernel = any(offer.name.startswith("installonlypkg(") for offer in a.provides)
        return is_kernel or (a.arch != b.arch and "noarch" not in (a.arch, b.arch))

    def faults_of(self, package):
        for dep in package.pre_requires + package.requires:
            if not self.holds(dep):
                yield f"{package} lacks {dep}"
        for dep in package.conflicts:
            if isinstance(dep, Atom) or self.holds(dep):
                for other in self.providers(dep, in_conflict=True) - {package}:
                    yield f"{package} conflicts with {other}"
        for dep in package.obsoletes:
            for other in self.by_name.get(dep.name, ()):
                if other.name != package.name and offer_meets(self.dist, own_offer(other), dep):
                    yield f"{package} obsoletes {other}"
        namesakes = self.by_name[package.name]
        for other in namesakes[namesakes.index(package) + 1 :]:
            if not self.may_share_name(package, other):
                yield f"{package} has the name of {other}"
        if self.dist == "apk":
            for name in (offer.name for offer in package.provides if offer.version):
                for offer, other in self.offers[name]:
                    if offer.version and other is not package:
                        yield f"{package} and {other} both provide a version of {name}"

    def faults(self, wanted):
        """What is wrong with this system as an answer to a request for the wanted names."""
        missing = [f"{name} was asked for and is missing" for name in wanted if name not in self.by_name]
        return missing + [fault for package in self.packages for fault in self.faults_of(package)]
