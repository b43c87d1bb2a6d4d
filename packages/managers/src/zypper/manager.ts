import type { Repo } from "@solvkit/core";
import { significantLines } from "@solvkit/repos/internal";
import type { Manager, Planner } from "../manager.js";
import { multiversionPackages } from "./candidates.js";
import { provideNamespaces } from "./namespaces.js";
import { readSettings, type Settings } from "./settings.js";
import { selectSpec } from "./specs.js";
import { ZypperTranslator } from "./translator.js";
import { vendorEquivalence } from "./vendors.js";

function listsPatches({ meta }: Repo): boolean {
  return meta
    .lookupStructs("repository:repomd")
    .some((part) => part.lookupStr("repository:repomd:type")?.startsWith("updateinfo"));
}

/** SUSE's zypper. */
export const zypper: Manager<Settings> = {
  readSettings,
  takes: ["advisories", "buildDep"],
  // Only the patches tell which packages are retracted.
  tuning: ({ folders, arch }) => ({
    zypp: folders,
    parts: ["patches"],
    archs: arch === undefined ? undefined : [arch],
  }),
  acceptsUntuned: ({ pool }, { arch }) => arch === undefined && !pool.repos.some(listsPatches),
  prepare(system, settings) {
    const { pool } = system;
    const isSameVendor = vendorEquivalence(settings.vendorGroups);
    pool.vendorCheck = (from, to) => isSameVendor(from.vendor, to.vendor);
    provideNamespaces(pool, settings.namespaces);
    const planner: Planner = {
      select: (spec, options) => selectSpec(system, spec, options),
      multiversion: () => multiversionPackages(pool, settings.multiversion),
      excludesDocs: settings.excludesDocs,
      translate: (request) => new ZypperTranslator(system, planner, request, settings).translate(),
    };
    return planner;
  },
  readMarks({ root }) {
    const names = new Set(significantLines(root.text("var/lib/zypp/AutoInstalled") ?? "", "").map(({ text }) => text));
    return ({ name }) => names.has(name);
  },
};
