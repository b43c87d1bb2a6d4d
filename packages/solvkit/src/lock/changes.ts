import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { unescape as unescapeUrl } from "node:querystring";
import { groupBy } from "@solvkit/core/internal";
import { referenceTo } from "../reference.js";
import type { LockedPackage, Lockfile, LockTarget } from "./format.js";
import { withPaths } from "./locations.js";
import { canonicalRequest, withoutDefaults } from "./settings.js";

/** One difference between two locks. */
export interface LockChange {
  /** `file`: the same version with another checksum or address. `newer`: a pin was kept over a new version. */
  readonly kind: "request" | "architecture" | "base" | "added" | "removed" | "version" | "file" | "newer";
  readonly arch?: string;
  /** The package's name. */
  readonly name?: string;
  /** The same in words. */
  readonly text: string;
  /** The package's version before, or null if there was none or the change concerns no package. */
  readonly from: string | null;
  /** Its version afterwards, likewise. With `newer`, the version that is available. */
  readonly to: string | null;
}

const NO_VERSIONS = { from: null, to: null };

/** Mirror lists come in any order, and a copy of a project may go on using the files of the original. */
function isStillThere(old: LockedPackage, now: LockedPackage): boolean {
  const same = (a: string, b: string): boolean => a === b || unescapeUrl(a) === unescapeUrl(b);
  if ([now.url, ...(now.mirrors ?? [])].some((url) => same(url, old.url))) return true;
  const isLocal = [old, now].every(({ url }) => url.startsWith("file:///"));
  return isLocal && existsSync(new URL(old.url));
}

function comparePackage(old: LockedPackage | undefined, now: LockedPackage): Omit<LockChange, "arch" | "name">[] {
  const { name, evr, newer } = now;
  if (old === undefined) return [{ kind: "added", text: `add ${name} ${evr}`, from: null, to: evr }];
  const versions = { from: old.evr, to: evr };
  if (referenceTo(old) !== referenceTo(now))
    return [{ kind: "version", text: `change ${name} from ${old.evr} to ${evr}`, ...versions }];
  if (old.checksum !== now.checksum || old.controlChecksum !== now.controlChecksum || old.size !== now.size) {
    return [{ kind: "file", text: `the file of ${name} ${evr} has changed`, ...versions }];
  }
  if (!isStillThere(old, now)) return [{ kind: "file", text: `the file of ${name} ${evr} has moved`, ...versions }];
  if (newer === undefined || newer === old.newer) return [];
  return [{ kind: "newer", text: `${name} ${newer} is available; ${evr} is locked`, from: evr, to: newer }];
}

function compareTargets(arch: string, old: LockTarget, now: LockTarget): LockChange[] {
  const kept = new Set(now.packages.map(referenceTo));
  const oldByReference = new Map(old.packages.map((entry) => [referenceTo(entry), entry]));
  const gone = new Set(old.packages.filter((entry) => !kept.has(referenceTo(entry))));
  const goneByName = groupBy([...gone], ({ name }) => name);
  const changes: LockChange[] = now.packages.flatMap((entry) => {
    const before = oldByReference.get(referenceTo(entry)) ?? goneByName.get(entry.name)?.shift();
    if (before) gone.delete(before);
    return comparePackage(before, entry).map((change) => ({ ...change, arch, name: entry.name }));
  });
  for (const { name, evr } of gone)
    changes.push({ kind: "removed", text: `drop ${name} ${evr}`, arch, name, from: evr, to: null });
  const baseOf = ({ base }: LockTarget): string => JSON.stringify([base?.checksum, base?.erase]);
  if (baseOf(old) !== baseOf(now))
    changes.push({ kind: "base", text: "the installed packages have changed", arch, ...NO_VERSIONS });
  return changes;
}

/** How `now` differs from `old`. Changes in a repository that touch no locked package do not count. */
export function compareLockfiles(old: Lockfile, now: Lockfile): LockChange[] {
  const asked = ({ request, policy, dist, manager, inputs }: Lockfile): string =>
    JSON.stringify([
      withoutDefaults(canonicalRequest(withPaths({ request, inputs }, resolve).request)),
      policy,
      dist,
      manager ?? old.manager ?? now.manager,
      inputs.setopt,
      inputs.targetRelease,
    ]);
  const changes: LockChange[] =
    asked(old) === asked(now) ? [] : [{ kind: "request", text: "the request has changed", ...NO_VERSIONS }];
  for (const arch of new Set([...Object.keys(now.architectures), ...Object.keys(old.architectures)])) {
    const [before, after] = [old, now].map(({ architectures }): LockTarget | undefined => architectures[arch]);
    if (before && after) changes.push(...compareTargets(arch, before, after));
    else
      changes.push({ kind: "architecture", text: `${after ? "add" : "drop"} this architecture`, arch, ...NO_VERSIONS });
  }
  return changes;
}
