import type { Pool, Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import { type Advisory, type Fix, lackOn } from "../common/advisories.js";
import {
  hasTopPriority,
  installedNamesakes,
  isNameInstalled,
  isUpgrade,
  namesakesOf,
  type Successors,
} from "./queries.js";

/** Every version of the installed names. */
export function versionsOfInstalled(pool: Pool): Solvable[] {
  const names = new Set(pool.installed?.solvables().map(({ name }) => name));
  return [...names].flatMap((name) => namesakesOf(pool, name)).filter(({ disabled }) => !disabled);
}

/** Of some matches, those whose names are installed, and what obsoletes the installed ones or their upgrades. */
export function upgradeCandidates(matches: readonly Solvable[], successors: Successors | undefined): Solvable[] {
  const own = matches.filter(isNameInstalled);
  const obsoleters = successors?.of(own.filter((one) => one.isInstalled || isUpgrade(one))) ?? [];
  return [...own, ...obsoleters.filter(({ isInstalled }) => !isInstalled)];
}

/** The candidates that bring a fix of these advisories which the system lacks, or a later version. */
export function mendingCandidates(
  candidates: readonly Solvable[],
  advisories: readonly Advisory[],
  streams: readonly string[],
): Solvable[] {
  const applying = advisories.flatMap(({ fixes }) => fixes).filter(({ stream }) => !stream || streams.includes(stream));
  const fixes = groupBy(applying, ({ name }) => name);
  return candidates.filter((candidate) => {
    const { pool, name, arch, evr } = candidate;
    if (candidate.isInstalled || !fixes.has(name) || !hasTopPriority(candidate)) return false;
    const old = installedNamesakes(candidate);
    // A successor has no older version on the system.
    const lacks = old.length > 0 ? lackOn(old, streams) : () => true;
    const brings = (fix: Fix): boolean => fix.arch === arch && pool.compareVersions(evr, fix.evr) >= 0 && lacks(fix);
    return fixes.get(name)?.some(brings);
  });
}
