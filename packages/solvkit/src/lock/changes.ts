import { type LockedPackage, type Lockfile, type LockTarget, referenceTo } from "./format.js";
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
}

function comparePackage(old: LockedPackage | undefined, now: LockedPackage): Omit<LockChange, "arch" | "name">[] {
  const { name, evr, newer } = now;
  if (old === undefined) return [{ kind: "added", text: `add ${name} ${evr}` }];
  if (referenceTo(old) !== referenceTo(now))
    return [{ kind: "version", text: `change ${name} from ${old.evr} to ${evr}` }];
  if (old.checksum !== now.checksum || old.controlChecksum !== now.controlChecksum || old.size !== now.size) {
    return [{ kind: "file", text: `the file of ${name} ${evr} has changed` }];
  }
  // Mirror lists come in any order, and a checkout may lie anywhere; the path within the repository stays.
  const place = ({ url, trust }: LockedPackage): string => (trust === "local" ? url.slice(url.lastIndexOf("/")) : url);
  const isStillThere = place(old) === place(now) || now.mirrors?.includes(old.url);
  if (!isStillThere) return [{ kind: "file", text: `the file of ${name} ${evr} has moved` }];
  const isNews = newer !== undefined && newer !== old.newer;
  return isNews ? [{ kind: "newer", text: `${name} ${newer} is available; ${evr} is locked` }] : [];
}

function compareTargets(arch: string, old: LockTarget, now: LockTarget): LockChange[] {
  const kept = new Set(now.packages.map(referenceTo));
  const oldByReference = new Map(old.packages.map((entry) => [referenceTo(entry), entry]));
  const gone = new Set(old.packages.filter((entry) => !kept.has(referenceTo(entry))));
  const changes: LockChange[] = now.packages.flatMap((entry) => {
    const before = oldByReference.get(referenceTo(entry)) ?? [...gone].find(({ name }) => name === entry.name);
    if (before) gone.delete(before);
    return comparePackage(before, entry).map((change) => ({ ...change, arch, name: entry.name }));
  });
  for (const { name, evr } of gone) changes.push({ kind: "removed", text: `drop ${name} ${evr}`, arch, name });
  const baseOf = ({ base }: LockTarget): string => JSON.stringify([base?.checksum, base?.erase]);
  if (baseOf(old) !== baseOf(now)) changes.push({ kind: "base", text: "the installed packages have changed", arch });
  return changes;
}

/** How `now` differs from `old`. Changes in a repository that touch no locked package do not count. */
export function compareLockfiles(old: Lockfile, now: Lockfile): LockChange[] {
  const asked = ({ request, policy, dist, manager, inputs }: Lockfile): string =>
    JSON.stringify([
      withoutDefaults(canonicalRequest(request)),
      policy,
      dist,
      manager ?? old.manager ?? now.manager,
      inputs.setopt,
      inputs.targetRelease,
    ]);
  const changes: LockChange[] = asked(old) === asked(now) ? [] : [{ kind: "request", text: "the request has changed" }];
  for (const arch of new Set([...Object.keys(now.architectures), ...Object.keys(old.architectures)])) {
    const [before, after] = [old, now].map(({ architectures }): LockTarget | undefined => architectures[arch]);
    if (before && after) changes.push(...compareTargets(arch, before, after));
    else changes.push({ kind: "architecture", text: `${after ? "add" : "drop"} this architecture`, arch });
  }
  return changes;
}
