import type { Manager, Planner } from "../manager.js";
import { Choices } from "./choices.js";
import { Databases } from "./databases.js";
import { architecturesIn, readSettings, rulesOf, type Settings } from "./settings.js";
import { select } from "./specs.js";
import { PacmanTranslator } from "./translator.js";

/** Arch Linux's pacman. */
export const pacman: Manager<Settings> = {
  readSettings,
  tuning: (settings) => ({ archs: architecturesIn(settings) }),
  prepare(system, settings) {
    const { pool } = system;
    const rules = rulesOf(pool, settings);
    // To pacman, `replaces` matters only in an upgrade, and only that of a repository's package.
    pool.setFlags({ noInstalledObsoletes: true });
    const databases = new Databases(pool, rules.checksArch);
    const planner: Planner = {
      select: (spec, options) => select(system, spec, options),
      translate(request) {
        const choices = new Choices(databases, rules, planner, request);
        return new PacmanTranslator(system, planner, request, choices).translate();
      },
    };
    return planner;
  },
  readMarks: () => (solvable) => solvable.lookupVoid("solvable:autoinstalled"),
};
