"""Version order of the four distributions. Each function returns -1, 0 or 1."""

import re
from itertools import zip_longest


def sign(a, b):
    return (a > b) - (a < b)


def split_evr(text):
    """(epoch, version, release), where a release that is left out is None."""
    epoch, version, release = re.fullmatch(r"(?:(\d+):)?(.*?)(?:-([^-]*))?", text).groups()
    return int(epoch or 0), version, release


def compare_deb_part(a, b):
    def weights(text):
        return [-1 if c == "~" else ord(c) + (0 if c.isalpha() else 256) for c in text] + [0]

    def key(run):
        return weights(run[0]), int(run[1] or 0)

    runs = zip_longest(*(re.findall(r"(\D*)(\d*)", text) for text in (a, b)), fillvalue=("", ""))
    return next((order for x, y in runs if (order := sign(key(x), key(y)))), 0)


def compare_deb(a, b):
    x, y = split_evr(a), split_evr(b)
    return sign(x[0], y[0]) or compare_deb_part(x[1], y[1]) or compare_deb_part(x[2] or "", y[2] or "")


def rpm_key(text):
    """From old to new: a tilde, the end, a caret, letters, a number."""

    def rank(token):
        return (4, int(token)) if token.isdigit() else (3, token) if token.isalpha() else ("~ ^".index(token),)

    return [rank(token) for token in re.findall(r"\d+|[A-Za-z]+|[~^]", text)] + [(1,)]


def pacman_key(text):
    """From old to new: letters that follow at once, the end, a number, anything after a separator."""

    def rank(gap, token):
        return (len(gap), 2, int(token)) if token.isdigit() else (len(gap), 0, token)

    return [rank(*part) for part in re.findall(r"([^A-Za-z\d]*)(\d+|[A-Za-z]+)", text)] + [(0, 1)]


def compare_by(key, a, b):
    """Releases count only if both sides have one."""
    x, y = split_evr(a), split_evr(b)
    order = sign((x[0], key(x[1])), (y[0], key(y[1])))
    return order or (sign(key(x[2]), key(y[2])) if x[2] and y[2] else 0)


def compare_rpm(a, b):
    return compare_by(rpm_key, a, b)


def compare_pacman(a, b):
    return compare_by(pacman_key, a, b)


APK_SUFFIXES = ["alpha", "beta", "pre", "rc", "", "cvs", "svn", "git", "hg", "p"]
APK_VERSION = re.compile(rf"(\d+)((?:\.\d+)*)([a-z]?)((?:_(?:{'|'.join(APK_SUFFIXES)})\d*)*)(?:-r(\d+))?")


def apk_key(text):
    match = APK_VERSION.fullmatch(text)
    if not match:
        raise ValueError(f"{text} is no apk version")
    first, rest, letter, suffixes, revision = match.groups()
    # A later number that starts with a zero is compared as a fraction.
    numbers = [(0, part) if part.startswith("0") else (1, int(part)) for part in rest.split(".")[1:]]
    ranks = [(APK_SUFFIXES.index(word), int(n or 0)) for word, n in re.findall(r"_([a-z]*)(\d*)", suffixes + "_")]
    return int(first), numbers, letter, ranks, int(revision or 0)


def compare_apk(a, b):
    return 0 if a == b else sign(apk_key(a), apk_key(b))
