import { indexSpansOf } from "@solvkit/repos/internal";
import { essentialNames } from "../common/translator.js";
import type { Manager, Planner, Request } from "../manager.js";
import { Candidates } from "./candidates.js";
import { readExtendedStates } from "./marks.js";
import { Packages } from "./packages.js";
import { type AptSettings, readAptSettings } from "./settings.js";
import { Specs, selectSpec } from "./specs.js";
import { AptTranslation } from "./translation.js";
import { type Apt, Wishes } from "./wishes.js";

async function wishesOf(apt: Apt, request: Request): Promise<Wishes> {
  const { packages } = apt;
  const wishes = new Wishes(apt);
  for (const spec of request.install) wishes.add("install", spec);
  const essential = request.essential ? essentialNames(packages.pool) : [];
  if (request.essential && essential.length === 0) wishes.notes.add("no package is marked Essential");
  for (const name of essential) wishes.add("install", name);
  for (const spec of request.reinstall) wishes.add("reinstall", spec);
  for (const spec of request.downgrade) wishes.add("downgrade", spec);
  for (const spec of [request.update, request.distUpgrade].flatMap((scope) => (scope === "all" ? [] : scope)))
    wishes.add("upgrade", spec);
  for (const spec of request.remove) wishes.add("remove", spec);
  if (request.buildDep.length > 0) await (await import("./build-dep.js")).addBuildDeps(apt, wishes, request);
  return wishes;
}

/** Debian's apt. */
export const apt: Manager<AptSettings> = {
  takes: ["buildDep", "targetRelease", "hostArch", "buildProfiles"],
  readSettings: readAptSettings,
  tuning: ({ arch, foreignArchs }) => ({
    mainArch: arch,
    foreignArchs: foreignArchs.length > 0 ? foreignArchs : undefined,
  }),
  readMarks: readExtendedStates,

  prepare(system, settings): Planner {
    const packages = new Packages(system.pool, settings.vitalNames);
    const byRelease = new Map<string | undefined, Apt>();
    let { revision } = packages.store;
    const aptFor = (release: string | undefined): Apt => {
      // The owner of a catalog may have changed its pool.
      if (revision !== packages.store.revision) byRelease.clear();
      ({ revision } = packages.store);
      const known = byRelease.get(release);
      if (known) return known;
      const target = release === undefined ? settings.defaultRelease : { value: release, place: "the target release" };
      const candidates = new Candidates(packages, settings, indexSpansOf(system.loaded), target);
      const made = { system, settings, packages, candidates, specs: new Specs(packages, candidates) };
      byRelease.set(release, made);
      return made;
    };
    return {
      select: (spec, options) => selectSpec(system, () => aptFor(undefined).specs, spec, options),
      async translate(request) {
        const forRequest = aptFor(request.targetRelease);
        return new AptTranslation(forRequest, request, await wishesOf(forRequest, request));
      },
      standingOf({ id }, targetRelease) {
        const { candidates } = aptFor(targetRelease);
        const { priority, reason } = candidates.priorityOf(id);
        const candidate = candidates.of(id);
        return { priority, reason, candidate: candidate !== undefined && packages.isSameVersion(id, candidate) };
      },
    };
  },
};
