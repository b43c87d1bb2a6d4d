import { KERNELS, providersOf } from "../common/install-only.js";
import { NativeTranslator } from "../common/native-translator.js";
import { selectWithPlace } from "../common/select.js";
import type { Manager, Planner } from "../manager.js";

/** SUSE's zypper. */
export const zypper: Manager<{ readonly onlyRequires: boolean | undefined }> = {
  readSettings: (_, overrides) => ({ onlyRequires: overrides.flag("solver.onlyRequires") }),
  prepare(system, { onlyRequires }) {
    const planner: Planner = {
      select: (spec, options) => selectWithPlace(system, spec, options, "last"),
      multiversion: () => providersOf(system.pool, KERNELS),
      translate: (request) =>
        new NativeTranslator(system, planner, {
          ...request,
          recommends: request.recommends ?? !onlyRequires,
        }).translate(),
    };
    return planner;
  },
  readMarks({ root }) {
    const names = new Set(root.text("var/lib/zypp/AutoInstalled")?.split("\n"));
    return ({ name }) => names.has(name);
  },
};
