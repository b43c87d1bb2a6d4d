import type { Solvable } from "@solvkit/core";
import { providersOf } from "../common/install-only.js";
import { partOf } from "../common/spec-syntax.js";
import type { Manager, Planner } from "../manager.js";
import { historyOf } from "./history.js";
import { Modules } from "./modules.js";
import { Successors, slotOf } from "./queries.js";
import { readSettings, type Settings } from "./settings.js";
import type { Setup } from "./setup.js";
import { matchSpec } from "./specs.js";
import { DnfTranslator } from "./translator.js";
import { lockedOut } from "./version-locks.js";

/** The dnf of Fedora and Enterprise Linux. */
export const dnf: Manager<Settings> = {
  takes: ["buildDep", "advisories"],
  readSettings,
  tuning: ({ tuning }) => tuning,

  async prepare(system, settings) {
    const { pool, root } = system;
    // 32-bit and 64-bit builds of one name stand side by side.
    pool.setFlags({ implicitObsoleteUsesColors: true });
    const modules = new Modules(system);
    await modules.prepare();
    const successors = new Successors(pool);
    const locked = new Set(lockedOut(pool, settings.versionLocks, (packages) => successors.of(packages)));
    for (const solvable of locked) solvable.disabled = true;
    const installOnly = (): Solvable[] => providersOf(pool, settings.installOnly);
    const setup: Setup = {
      system,
      settings,
      modules,
      successors,
      installOnly,
    };
    const planner: Planner = {
      select: (spec, options) => matchSpec(system, spec, options).selection,
      multiversion: installOnly,
      excludesDocs: settings.excludesDocs,
      async translate(request) {
        const history = request.remove.some((spec) => partOf(spec) === "groups") ? await historyOf(root) : undefined;
        return new DnfTranslator(setup, planner, request, history).translate();
      },
      whyHidden: (solvable) =>
        locked.has(solvable)
          ? "is ruled out by a version lock"
          : "is excluded, or belongs to a module stream that is not active",
    };
    return planner;
  },

  async readMarks({ root }) {
    const { reasons } = await historyOf(root);
    return (solvable) => reasons.get(slotOf(solvable)) === "dependency";
  },
};
