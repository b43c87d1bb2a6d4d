import { SolvkitError } from "@solvkit/core";
import { printable } from "@solvkit/errors/internal";
import type { Overrides } from "../common/overrides.js";
import type { RootFiles } from "../common/root-files.js";
import { CONSTRAINT_FORM, type Constraint, parseConstraint } from "./constraint.js";

const WORLD = "etc/apk/world";
const CONFIGS = ["etc/apk/config", "lib/apk/config"];

/** The default options that would change what apk plans. */
const BEARS_ON_PLAN = /^(arch|force|force-broken-world|no-network|network|repositor(y|ies-file|y-config)|root)$/;

export interface ApkSettings {
  /** Undefined if the root has no such file, or there is no root. */
  readonly world: readonly Constraint[] | undefined;
}

export function readWorld(root: RootFiles): Constraint[] | undefined {
  const lines = root.text(WORLD)?.split("\n");
  return lines?.flatMap((line, at) =>
    (line.match(/\S+/g) ?? []).map((word) => {
      const constraint = parseConstraint(word);
      if (constraint !== undefined) return constraint;
      const message = `${root.label(WORLD)}:${at + 1}: "${word.slice(0, 200)}" is not of the form ${CONSTRAINT_FORM}`;
      throw new SolvkitError("INVALID_CONFIG", printable(message));
    }),
  );
}

export function readSettings(root: RootFiles, { warn }: Overrides): ApkSettings {
  const config = CONFIGS.find((name) => root.locate(name) !== undefined) ?? CONFIGS[0];
  for (const [at, line] of (root.text(config) ?? "").split("\n").entries()) {
    const [option] = line.trim().split(/[\s=]/, 1);
    if (BEARS_ON_PLAN.test(option)) warn(`${root.label(config)}:${at + 1}: solvkit does not honour "${option}"`);
  }
  return { world: readWorld(root) };
}
