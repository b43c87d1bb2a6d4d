import type { Solvable } from "@solvkit/core";

/** What a request comes to before any dependency is looked at. */
export class Targets {
  /** The packages to install, by name, in the order that they were asked for. */
  readonly adding: Map<string, Solvable> = new Map();
  /** The installed packages that are named for removal. */
  readonly removing: Set<Solvable> = new Set();
  /** The installed packages that a target replaces. They stay if that target is dropped. */
  readonly replaced: Map<Solvable, Solvable[]> = new Map();

  /** The same targets, after some further ones. */
  after(first: readonly Solvable[]): Targets {
    const targets = new Targets();
    for (const solvable of [...first, ...this.adding.values()]) targets.adding.set(solvable.name, solvable);
    for (const solvable of this.removing) targets.removing.add(solvable);
    for (const [replacer, olds] of this.replaced) targets.replaced.set(replacer, olds);
    return targets;
  }
}

/** `name version` */
export function labelOf({ name, evr }: Solvable): string {
  return `${name} ${evr}`;
}
