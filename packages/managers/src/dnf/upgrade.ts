import type { Pool, Solvable } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";
import { type Advisory, type Fix, lackOn } from "../common/advisories.js";
import { namesakesOf } from "../common/selections.js";
import { hasTopPriority, installedNamesakes, isNameInstalled, type Successors, succeedsInstalled } from "./queries.js";

/** Every version of the installed names, and what obsoletes an installed package. */
export function relativesOfInstalled(pool: Pool, successors: Successors): Solvable[] {
  const installed = pool.installed?.solvables() ?? [];
  const versions = [...new Set(installed.map(({ name }) => name))].flatMap((name) => namesakesOf(pool, name));
  return [...versions, ...successors.of(installed)].filter(({ disabled }) => !disabled);
}

/** Of some matches, those that could replace an installed package, and what obsoletes the installed matches. */
export function upgradeCandidates(matches: readonly Solvable[], successors: Successors | undefined): Solvable[] {
  const obsoleters = successors?.of(matches.filter(({ isInstalled }) => isInstalled)) ?? [];
  return [...matches.filter((one) => isNameInstalled(one) || succeedsInstalled(one)), ...obsoleters];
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
    const old = installedNamesakes(candidate).filter((one) => one.arch === arch);
    // A successor has no older version on the system.
    const lacks = old.length > 0 ? lackOn(old, streams) : () => succeedsInstalled(candidate);
    const brings = (fix: Fix): boolean => fix.arch === arch && pool.compareVersions(evr, fix.evr) >= 0 && lacks(fix);
    return fixes.get(name)?.some(brings);
  });
}
