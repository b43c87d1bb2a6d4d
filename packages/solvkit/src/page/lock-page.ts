import { compareVersions } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import type { PageData, PageMove } from "@solvkit/page";
import type { LockChange } from "../lock/changes.js";
import type { LockOptions, LockSuccess } from "../lock/create.js";
import type { LockCheck } from "../lock/files.js";
import type { LockedPackage, LockTarget } from "../lock/format.js";
import { referenceTo } from "../reference.js";

/** A chain longer than this is cut at its start, or the page would grow with the square of the depth. */
const LONGEST_CHAIN = 12;

/** How the packages of one architecture hang together, by name. */
interface Relations {
  readonly chains: ReadonlyMap<string, readonly string[]>;
  readonly neighbours: ReadonlyMap<string, readonly { readonly other: string }[]>;
}

function relationsOf({ packages, requested = [] }: LockTarget): Relations {
  const byReference = new Map(packages.map((entry) => [referenceTo(entry), entry]));
  const lookUp = (references: readonly string[]) => references.flatMap((text) => byReference.get(text) ?? []);
  const below = (entry: LockedPackage) => lookUp([...entry.dependencies, ...(entry.weakDependencies ?? [])]);
  const chains = new Map(lookUp(requested).map((entry) => [entry, [entry.name]]));
  for (const [entry, chain] of chains) {
    const kept = chain.length < LONGEST_CHAIN ? chain : ["…", ...chain.slice(2)];
    for (const next of below(entry)) if (!chains.has(next)) chains.set(next, [...kept, next.name]);
  }
  const pairs = packages.flatMap(({ name, dependencies }) =>
    lookUp(dependencies).flatMap(({ name: other }) => [
      { name, other },
      { name: other, other: name },
    ]),
  );
  return {
    chains: new Map([...chains].map(([{ name }, chain]) => [name, chain])),
    neighbours: groupBy(pairs, ({ name }) => name),
  };
}

/** A lock, or the check of one, as the page shows it. `update` is the option that it was made with. */
export function lockPage(result: LockSuccess | LockCheck, update: LockOptions["update"] = []): PageData {
  const lockfile = "lockfile" in result ? result.lockfile : undefined;
  const targets = Object.entries(lockfile?.architectures ?? {});
  const relations = new Map(targets.map(([arch, target]) => [arch, relationsOf(target)]));
  const chainOf = (arch: string, name: string) => relations.get(arch)?.chains.get(name) ?? [];
  const moved = new Set(
    result.changes.filter(({ kind }) => kind === "version").map(({ arch, name }) => `${arch} ${name}`),
  );

  function whyMoved(arch: string, name: string): string {
    if (update === "all") return "Every pin was dropped.";
    if (update.includes(name)) return "Its update was asked for.";
    const partners = relations
      .get(arch)
      ?.neighbours.get(name)
      ?.filter(({ other }) => moved.has(`${arch} ${other}`));
    const partner = partners?.find(({ other }) => update.includes(other)) ?? partners?.[0];
    return partner
      ? `It moves with ${partner.other}.`
      : "Its pin was dropped, is no longer offered, or no longer fits.";
  }

  function moveOf({ kind, arch = "", name = "", from, to, text }: LockChange): PageMove {
    const chain = chainOf(arch, name);
    const move = { kind, arch, name, from: from ?? "", to: to ?? "", chain };
    if (kind === "removed") return { ...move, why: "Nothing in the lock needs it any more." };
    if (kind === "newer") return { ...move, why: "A newer version is available; the pin is kept." };
    if (kind === "added" && chain.length > 0)
      return { ...move, why: chain.length > 1 ? `${chain.at(-2)} brings it in.` : "It was asked for." };
    if (kind !== "version") return { ...move, why: text };
    const order = lockfile && compareVersions(move.from, move.to, { dist: lockfile.dist });
    return { ...move, kind: !order ? "changed" : order < 0 ? "upgraded" : "downgraded", why: whyMoved(arch, name) };
  }

  const moves = result.changes.map(moveOf);
  const locked = targets.flatMap(([arch, { packages }]) =>
    packages.map(({ name, evr }) => ({ arch, name, to: evr, chain: chainOf(arch, name) })),
  );
  const title = !result.ok
    ? "The lock is stale"
    : moves.length > 0
      ? "What the lock update changes"
      : "The lock is current";
  return { kind: "lock", title, notes: result.notes, moves, locked };
}
