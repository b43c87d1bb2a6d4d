import { KERNELS, providersOf } from "../common/install-only.js";
import { NativeTranslator } from "../common/native-translator.js";
import { selectWithPlace } from "../common/select.js";
import type { Manager, Planner } from "../manager.js";

/** Fedora's dnf. */
export const dnf: Manager<{ readonly recommends: boolean | undefined }> = {
  readSettings: (_, overrides) => ({ recommends: overrides.flag("install_weak_deps") }),
  prepare(system, { recommends }) {
    // 32-bit and 64-bit builds of one name stand side by side.
    system.pool.setFlags({ implicitObsoleteUsesColors: true });
    const planner: Planner = {
      select: (spec, options) => selectWithPlace(system, spec, options, "last"),
      multiversion: () => providersOf(system.pool, KERNELS),
      translate: (request) =>
        new NativeTranslator(system, planner, { ...request, recommends: request.recommends ?? recommends }).translate(),
      whyHidden: () => "is excluded, or belongs to a module stream that is not active",
    };
    return planner;
  },
  readMarks: () => () => false,
};
