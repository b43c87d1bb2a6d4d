import type { Job, Selection, SelectOptions } from "@solvkit/core";
import { selectGroup } from "../common/groups.js";
import { NativeTranslator } from "../common/native-translator.js";
import { selectWithPlace } from "../common/select.js";
import type { Manager, Planner, Scope, System } from "../manager.js";

class PacmanTranslator extends NativeTranslator {
  protected override installSelection(selection: Selection): Job[] {
    return selection.jobs("install", { ...this.options, orUpdate: true });
  }

  protected override distUpgrade(scope: Scope): Job[] {
    return this.maintain("update", scope);
  }
}

/** A name, then `repo/name`, then a group, which pacman writes without a mark. */
function select(system: System, spec: string, options?: SelectOptions): Selection {
  const selection = selectWithPlace(system, spec, options, "first");
  return selection.isEmpty ? selectGroup(system.pool, spec) : selection;
}

/** Arch Linux's pacman. */
export const pacman: Manager<undefined> = {
  readSettings: () => undefined,
  prepare(system) {
    const planner: Planner = {
      select: (spec, options) => select(system, spec, options),
      translate: (request) => new PacmanTranslator(system, planner, request).translate(),
    };
    return planner;
  },
  readMarks: () => (solvable) => solvable.lookupVoid("solvable:autoinstalled"),
};
