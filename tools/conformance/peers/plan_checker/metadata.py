"""Reads repository files with the standard library alone. A record is parsed only when a plan names it."""

import gzip
import io
import lzma
import re
import tarfile
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree import ElementTree


class Atom(NamedTuple):
    """A name, perhaps with a comparison made of <, =, > and ~, and with Debian's architecture qualifier."""

    name: str
    comparison: str = ""
    version: str = ""
    qualifier: str = ""

    def __str__(self):
        return f"{self.name}{self.qualifier and ':'}{self.qualifier} {self.comparison} {self.version}".strip()


class Compound(NamedTuple):
    """Operands joined by or, and, with, without, if or unless. The third operand of the last two is the else."""

    operator: str
    operands: tuple

    def __str__(self):
        return "(" + f" {self.operator} ".join(map(str, self.operands)) + ")"


@dataclass(eq=False)
class Package:
    name: str
    version: str
    arch: str
    provides: list
    requires: list
    conflicts: list
    pre_requires: list = field(default_factory=list)
    obsoletes: list = field(default_factory=list)
    multi_arch: str = ""

    def __str__(self):
        return label(self.name, self.version, self.arch)


def label(name, version, arch):
    return f"{name}-{version.removeprefix('0:')}.{arch}"


def unpacked(path):
    with open(path, "rb") as file:
        data = file.read()
    if data.startswith(b"\x1f\x8b"):
        return gzip.decompress(data)
    return lzma.decompress(data) if data.startswith(b"\xfd7zXZ") else data


def tar_texts(path, name):
    with tarfile.open(fileobj=io.BytesIO(unpacked(path)), ignore_zeros=True) as tar:
        return [tar.extractfile(entry).read().decode() for entry in tar if entry.name.split("/")[-1] == name]


def deb_records(path):
    for stanza in unpacked(path).decode().strip().split("\n\n"):
        lines = "\n" + stanza
        yield label(*(re.search(rf"\n{key}: (.*)", lines)[1] for key in ("Package", "Version", "Architecture"))), stanza


def deb_atom(text):
    pattern = r"([^\s:(]+)(?::([\w-]+))?\s*(?:\(\s*([<=>]+)\s*([^\s)]+)\s*\))?"
    name, qualifier, comparison, version = re.fullmatch(pattern, text.strip()).groups("")
    return Atom(name, {"<<": "<", ">>": ">", "<": "<=", ">": ">="}.get(comparison, comparison), version, qualifier)


def deb_package(stanza):
    fields = dict(re.findall(r"^(\S+?): *(.*)", stanza.replace("\n ", " "), re.M))

    def entries(key):
        return [entry for entry in fields.get(key, "").split(",") if entry.strip()]

    def choices(key):
        return [Compound("or", tuple(map(deb_atom, entry.split("|")))) for entry in entries(key)]

    return Package(
        fields["Package"],
        fields["Version"],
        fields["Architecture"],
        provides=[deb_atom(entry) for entry in entries("Provides")],
        requires=choices("Depends"),
        pre_requires=choices("Pre-Depends"),
        conflicts=[deb_atom(entry) for entry in entries("Conflicts") + entries("Breaks")],
        multi_arch=fields.get("Multi-Arch", ""),
    )


RPM_COMPARISONS = {"": "", "LT": "<", "LE": "<=", "EQ": "=", "GE": ">=", "GT": ">"}


def rpm_version(attributes):
    release = f"-{attributes['rel']}" if "rel" in attributes else ""
    return f"{attributes.get('epoch', '0')}:{attributes['ver']}{release}" if "ver" in attributes else ""


def rpm_records(path):
    for record in unpacked(path).decode().split("<package ")[1:]:
        record = "<package " + record[: record.rindex("</package>")] + "</package>"
        name, arch = (re.search(f"<{tag}>(.*?)<", record)[1] for tag in ("name", "arch"))
        version = dict(re.findall(r'(\w+)="(.*?)"', re.search("<version .*?>", record)[0]))
        yield label(name, rpm_version(version), arch), record


def rich_tokens(text):
    """Brackets, and words, which may hold balanced brackets of their own as perl(Carp) does."""
    for word in text.split():
        inner = word.lstrip("(")
        closing = max(0, inner.count(")") - inner.count("("))
        yield from "(" * (len(word) - len(inner))
        if closing < len(inner):
            yield inner[: len(inner) - closing]
        yield from ")" * closing


def rich_dependency(tokens):
    first = tokens.pop(0)
    if first != "(":
        return Atom(first, tokens.pop(0), tokens.pop(0)) if tokens[0] in RPM_COMPARISONS.values() else Atom(first)
    operators, operands = [], [rich_dependency(tokens)]
    while (word := tokens.pop(0)) != ")":
        operators.append(word)
        operands.append(rich_dependency(tokens))
    return Compound(operators[0], tuple(operands)) if operators else operands[0]


def rpm_dependency(entry):
    if entry["name"].startswith("("):
        return rich_dependency(list(rich_tokens(entry["name"])))
    return Atom(entry["name"], RPM_COMPARISONS[entry.get("flags", "")], rpm_version(entry))


def rpm_package(record):
    element = ElementTree.fromstring(record.replace("<rpm:", "<").replace("</rpm:", "</"))

    def entries(key, pre=False):
        found = (entry.attrib for entry in element.iterfind(f"format/{key}/entry"))
        return [rpm_dependency(entry) for entry in found if (entry.get("pre") == "1") == pre]

    return Package(
        element.findtext("name"),
        rpm_version(element.find("version").attrib),
        element.findtext("arch"),
        provides=entries("provides") + [Atom(file.text) for file in element.iterfind("format/file")],
        requires=entries("requires"),
        pre_requires=entries("requires", pre=True),
        conflicts=entries("conflicts"),
        obsoletes=entries("obsoletes"),
    )


def joined_atom(text):
    """name>=version, as pacman and apk write it."""
    return Atom(*re.fullmatch(r"([^<=>~]+)([<=>~]*)(.*)", text).groups())


def pacman_package(record):
    fields = {key: lines.split("\n") for key, lines in re.findall(r"%(\w+)%\n(.+?)\n\n", record + "\n\n", re.S)}
    lists = ([joined_atom(entry) for entry in fields.get(key, [])] for key in ("PROVIDES", "DEPENDS", "CONFLICTS"))
    return Package(fields["NAME"][0], fields["VERSION"][0], fields["ARCH"][0], *lists)


def pacman_records(path):
    return ((str(pacman_package(record)), record) for record in tar_texts(path, "desc"))


def apk_package(record):
    fields = dict(line.split(":", 1) for line in record.split("\n"))
    needs = fields.get("D", "").split()
    return Package(
        fields["P"],
        fields["V"],
        fields["A"],
        provides=[joined_atom(entry) for entry in fields.get("p", "").split()],
        requires=[joined_atom(entry) for entry in needs if entry[0] != "!"],
        conflicts=[joined_atom(entry[1:]) for entry in needs if entry[0] == "!"],
    )


def apk_records(path):
    return ((str(apk_package(record)), record) for record in tar_texts(path, "APKINDEX")[0].strip().split("\n\n"))


FORMATS = {
    "deb": (deb_records, deb_package),
    "rpm": (rpm_records, rpm_package),
    "arch": (pacman_records, pacman_package),
    "apk": (apk_records, apk_package),
}


class Metadata:
    """The packages of some files, by name-version.arch."""

    def __init__(self, dist, paths):
        read, self.parse = FORMATS[dist]
        self.records = {key: record for path in reversed(paths) for key, record in read(path)}
        self.parsed = {}

    def package(self, key):
        if key not in self.parsed:
            self.parsed[key] = self.parse(self.records[key])
        return self.parsed[key]
