import type { Manager, System } from "../manager.js";
import { Command } from "./command.js";
import { Conclusion, FLAGS, jobFor } from "./conclude.js";
import { type ApkSettings, readSettings, readWorld } from "./settings.js";
import { select } from "./specs.js";

/** A tagged repository is loaded disabled, unless a SPEC has its tag. The world's tags count as well. */
function enableTags({ pool, loaded }: System, { world = [] }: ApkSettings): void {
  const tags = new Set(world.flatMap(({ tag }) => tag ?? []));
  const names = loaded.sources.filter(({ tag }) => tag !== undefined && tags.has(tag)).map(({ name }) => name);
  for (const repo of pool.repos) if (repo.disabled && names.includes(repo.name)) repo.disabled = false;
}

/** Alpine's apk. Every command edits the world, and then all of that is solved afresh. */
export const apk: Manager<ApkSettings> = {
  readSettings,
  prepare(system, settings) {
    enableTags(system, settings);
    return {
      select: (spec, options) => select(system, spec, options),
      translate(request) {
        const command = new Command(system, settings, request);
        const { added, unknown, notes } = command;
        const wanted = added.filter(({ isBan }) => !isBan).map((entry) => jobFor(system.pool, entry));
        return { flags: FLAGS, wanted, unknown, notes, conclude: (solve) => new Conclusion(command, solve).outcome() };
      },
    };
  },
  readMarks({ pool, root }) {
    const world = readWorld(root)?.filter(({ isBan }) => !isBan);
    const wanted = new Set(world?.flatMap(({ name }) => pool.whatProvides(pool.dep(name))));
    return (solvable) => world !== undefined && !wanted.has(solvable);
  },
};
