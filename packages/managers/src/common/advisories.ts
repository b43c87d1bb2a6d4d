import type { Datapos, Pool, Solvable } from "@solvkit/core";
import { compareText, groupBy, textMatcher } from "@solvkit/core/internal";
import type { AdvisoryFilter, Outcome } from "../manager.js";
import type { MendedAdvisory } from "../outcome-details.js";

/** The first version of a package that has an advisory's fix. */
export interface Fix {
  readonly name: string;
  readonly evr: string;
  readonly arch: string;
  /** The module stream that it is for, as `name:stream`. */
  readonly stream: string | undefined;
}

/** All the `<update>` elements of one id, in whichever repositories. */
export interface Advisory extends MendedAdvisory {
  /** One `patch:ID` for each element. Those of one version have the same conflicts. */
  readonly patches: readonly Solvable[];
  readonly fixes: readonly Fix[];
  readonly isRetracted: boolean;
}

/** The filter that no advisory meets. */
export const NO_ADVISORIES: AdvisoryFilter = { security: false, ids: [], cves: [], severities: [] };

const PREFIX = "patch:";
const KNOWN = new WeakMap<Pool, readonly Advisory[]>();

function fixesIn(collection: Datapos): Fix[] {
  const [module] = collection.lookupStructs("update:module");
  const stream = module && `${module.lookupStr("update:module:name")}:${module.lookupStr("update:module:stream")}`;
  return collection.lookupStructs("update:collection").map((entry) => {
    const [name, evr, arch] = ["name", "evr", "arch"].map((key) => entry.lookupStr(`update:collection:${key}`) ?? "");
    return { name, evr, arch, stream };
  });
}

function advisoryOf(name: string, patches: readonly Solvable[]): Advisory {
  const first = (key: string): string | undefined => patches.map((patch) => patch.lookupStr(key)).find(Boolean);
  const cves = patches
    .flatMap((patch) => patch.lookupStructs("update:reference"))
    .filter((reference) => reference.lookupStr("update:reference:type") === "cve")
    .flatMap((reference) => reference.lookupStr("update:reference:id") ?? []);
  return {
    id: name.slice(PREFIX.length),
    category: first("solvable:patchcategory"),
    severity: first("update:severity"),
    cves: [...new Set(cves)].sort(),
    patches,
    fixes: patches.flatMap((patch) => patch.lookupStructs("update:collectionlist").flatMap(fixesIn)),
    isRetracted: patches.every((patch) => patch.lookupStr("update:status") === "retracted"),
  };
}

/** The advisories of a pool, by id. There are none unless the part `patches` was loaded. */
export function advisoriesOf(pool: Pool): readonly Advisory[] {
  const read = (): Advisory[] =>
    [...groupBy(pool.select(`${PREFIX}*`, { by: ["name"] }).solvables(), ({ name }) => name)]
      .map(([name, patches]) => advisoryOf(name, patches))
      .sort((a, b) => compareText(a.id, b.id));
  const advisories = KNOWN.get(pool) ?? read();
  KNOWN.set(pool, advisories);
  return advisories;
}

/** The advisories that meet any part of a filter. Ids and CVEs may have wildcards, and a severity any case. */
export function advisoriesFor(pool: Pool, { security, ids, cves, severities }: AdvisoryFilter): Advisory[] {
  const [idTests, cveTests] = [ids, cves].map((patterns) => patterns.map((pattern) => textMatcher(pattern, true)));
  const levels = severities.map((severity) => severity.toLowerCase());
  return advisoriesOf(pool).filter(
    (advisory) =>
      (security && advisory.category === "security") ||
      idTests.some((test) => test(advisory.id)) ||
      cveTests.some((test) => advisory.cves.some(test)) ||
      levels.includes(advisory.severity?.toLowerCase() ?? ""),
  );
}

/** A note for each id and CVE of a filter that no advisory has, which is likely a slip. */
export function unmatchedNotes(pool: Pool, { ids, cves }: AdvisoryFilter): string[] {
  return [
    ...ids
      .filter((id) => advisoriesFor(pool, { ...NO_ADVISORIES, ids: [id] }).length === 0)
      .map((id) => `has the id ${id}`),
    ...cves
      .filter((id) => advisoriesFor(pool, { ...NO_ADVISORIES, cves: [id] }).length === 0)
      .map((id) => `is about ${id}`),
  ].map((text) => `no advisory ${text}`);
}

/** Tells whether a system of these packages lacks a fix. One for a module stream counts only if the stream is on. */
export function lackOn(packages: readonly Solvable[], streams: readonly string[]): (fix: Fix) => boolean {
  const byName = groupBy(packages, ({ name }) => name);
  return ({ name, evr, arch, stream }) => {
    if (stream !== undefined && !streams.includes(stream)) return false;
    const concerned = byName.get(name)?.filter((one) => one.arch === arch || [one.arch, arch].includes("noarch")) ?? [];
    // Old kernels stay beside the mended one.
    return concerned.length > 0 && concerned.every((one) => one.pool.compareVersions(one.evr, evr) < 0);
  };
}

/** The outcome with the advisories that the installed system needs, and that it no longer does after the plan. */
export function withAdvisories(outcome: Outcome, streams: readonly string[] = []): Outcome {
  if (!outcome.ok) return outcome;
  const { transaction } = outcome;
  const { pool } = transaction;
  if (!pool.installed?.size || transaction.newSolvables().length === 0 || advisoriesOf(pool).length === 0)
    return outcome;
  const [lacked, lacks] = [pool.installed.solvables(), transaction.installedResult()].map((all) =>
    lackOn(all, streams),
  );
  const advisories = advisoriesOf(pool)
    .filter(({ fixes, isRetracted }) => !isRetracted && fixes.some(lacked) && !fixes.some(lacks))
    .map(({ id, category, severity, cves }) => ({ id, category, severity, cves }));
  return { ...outcome, advisories };
}
