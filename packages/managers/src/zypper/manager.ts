import type { Job } from "@solvkit/core";
import { KERNELS, multiversionJobs } from "../common/install-only.js";
import { NativeTranslator } from "../common/native-translator.js";
import { selectWithPlace } from "../common/select.js";
import type { Manager, Planner } from "../manager.js";

class ZypperTranslator extends NativeTranslator {
  protected override guards(): Job[] {
    return multiversionJobs(this.pool, KERNELS);
  }
}

/** SUSE's zypper. */
export const zypper: Manager<{ readonly onlyRequires: boolean | undefined }> = {
  readSettings: (_, overrides) => ({ onlyRequires: overrides.flag("solver.onlyRequires") }),
  prepare(system, { onlyRequires }) {
    const planner: Planner = {
      select: (spec, options) => selectWithPlace(system, spec, options, "last"),
      translate: (request) =>
        new ZypperTranslator(system, planner, {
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
