import { selectCommon } from "../common/select.js";
import { Translator } from "../common/translator.js";
import type { Manager, Planner } from "../manager.js";

/** The bare solver, with no settings and no guards. */
export const libsolv: Manager<undefined> = {
  readSettings: () => undefined,
  prepare(system) {
    const planner: Planner = {
      select: (spec, options) => selectCommon(system, spec, options),
      translate: (request) => new Translator(system, planner, request).translate(),
    };
    return planner;
  },
  readMarks: () => () => false,
};
