import type { Job, Selection } from "@solvkit/core";
import type { SolverFlags } from "@solvkit/solver";
import { NativeTranslator } from "../common/native-translator.js";
import { selectWithPlace } from "../common/select.js";
import type { Manager, Outcome, Planner, Scope, Solve } from "../manager.js";
import { demandHeldBack } from "./full-upgrade.js";
import { readExtendedStates } from "./marks.js";

class AptTranslator extends NativeTranslator {
  protected override conclude(jobs: readonly Job[], solve: Solve): Outcome {
    return this.isFullUpgrade ? demandHeldBack(jobs, solve) : super.conclude(jobs, solve);
  }

  private get isFullUpgrade(): boolean {
    return this.request.distUpgrade.length > 0;
  }

  protected override flags(): Partial<SolverFlags> {
    return { ...super.flags(), allowUninstall: this.request.allowErasing || this.isFullUpgrade };
  }

  protected override installSelection(selection: Selection): Job[] {
    return selection.jobs("install", { ...this.options, orUpdate: true });
  }

  protected override distUpgrade(scope: Scope): Job[] {
    return this.maintain("update", scope);
  }

  /** Packages on hold stay as they are and Essential ones stay installed, unless the request names them. */
  protected override guards(actions: readonly Job[]): Job[] {
    const { pool, request } = this;
    const installed = pool.installed?.solvables() ?? [];
    if (installed.length === 0) return [];
    const mayErase = (request.flags.allowUninstall ?? this.flags().allowUninstall) || request.cleanDeps;
    const named = actions.filter(({ target }) => target.kind !== "all").flatMap((job) => job.solvables());
    const names = new Set(named.map(({ name }) => name));
    return installed.flatMap((solvable) => {
      if (names.has(solvable.name)) return [];
      if (solvable.lookupStr("solvable:installstatus")?.startsWith("hold ")) return [pool.job("lock", { solvable })];
      if (!mayErase || !solvable.lookupVoid("solvable:essential")) return [];
      const provides = pool.dep(solvable.name);
      return [pool.job("install", { provides }, { essential: true }), pool.job("userInstalled", { solvable })];
    });
  }
}

/** Debian's apt. */
export const apt: Manager<{ readonly recommends: boolean | undefined }> = {
  readSettings: (_, overrides) => ({ recommends: overrides.flag("APT::Install-Recommends") }),
  prepare(system, { recommends }) {
    const planner: Planner = {
      select: (spec, options) => selectWithPlace(system, spec, options, "last"),
      translate: (request) =>
        new AptTranslator(system, planner, { ...request, recommends: request.recommends ?? recommends }).translate(),
    };
    return planner;
  },
  readMarks: readExtendedStates,
};
