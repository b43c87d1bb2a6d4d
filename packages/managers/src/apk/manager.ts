import type { Job, Selection, Solvable } from "@solvkit/core";
import { NativeTranslator } from "../common/native-translator.js";
import { selectWithPlace } from "../common/select.js";
import { nameIn, splitTag } from "../common/spec-syntax.js";
import type { Manager, Planner, Scope, System } from "../manager.js";

function taggedSolvables({ pool, loaded }: System): Solvable[] {
  const names = loaded.sources.filter(({ tag }) => tag !== undefined).map(({ name }) => name);
  return pool.repos.filter((repo) => !repo.disabled && names.includes(repo.name)).flatMap((repo) => repo.solvables());
}

class ApkTranslator extends NativeTranslator {
  /** A request without a tag never takes its package from a tagged repository. */
  protected override installSelection(selection: Selection, spec: string): Job[] {
    const oneOf = splitTag(spec) ? [] : taggedSolvables(this.system);
    const untagged = oneOf.length > 0 ? selection.difference(this.pool.selection({ oneOf })) : selection;
    return (untagged.isEmpty ? selection : untagged).jobs("install", this.options);
  }

  protected override distUpgrade(scope: Scope): Job[] {
    return this.maintain("update", scope);
  }

  /** Tagged repositories serve only the tagged requests and what those need. */
  protected override guards(): Job[] {
    const { pool, planner, request } = this;
    const tagged = taggedSolvables(this.system);
    if (tagged.length === 0) return [];
    const reached = new Set(request.install.filter(splitTag).flatMap((spec) => planner.select(spec).solvables()));
    for (const solvable of reached) {
      for (const dep of solvable.lookupDeps("solvable:requires"))
        for (const q of pool.whatProvides(dep)) reached.add(q);
    }
    return [pool.job("lock", { oneOf: tagged.filter((solvable) => !reached.has(solvable)) })];
  }
}

/** Alpine's apk. */
export const apk: Manager<undefined> = {
  readSettings: () => undefined,
  prepare(system) {
    const planner: Planner = {
      select: (spec, options) => selectWithPlace(system, spec, options, "last"),
      translate: (request) => new ApkTranslator(system, planner, request).translate(),
    };
    return planner;
  },
  readMarks({ pool, root }) {
    const world = root.text("etc/apk/world")?.match(/\S+/g) ?? [];
    const wanted = new Set(world.flatMap((entry) => pool.whatProvides(pool.dep(nameIn(entry).replace(/@.*/, "")))));
    return (solvable) => world.length > 0 && !wanted.has(solvable);
  },
};
