import type { Solvable } from "@solvkit/core";
import type { WorldChange } from "../outcome-details.js";
import { type Constraint, formatConstraint, SAME_BUILD } from "./constraint.js";

/** The list of what is asked for, while a command edits it. */
export class World {
  private readonly before: readonly Constraint[];
  /** A file that someone has edited may have several entries for a name, and all of them bind. */
  private readonly byName = new Map<string, Constraint[]>();

  constructor(entries: readonly Constraint[]) {
    this.before = entries;
    for (const entry of entries) this.byName.set(entry.name, [...(this.byName.get(entry.name) ?? []), entry]);
  }

  get entries(): Constraint[] {
    return [...this.byName.values()].flat();
  }

  entryOf(name: string): Constraint | undefined {
    return this.byName.get(name)?.[0];
  }

  /** Replaces the entry of that name, with its tag and version. */
  put(entry: Constraint): void {
    this.byName.set(entry.name, [entry]);
  }

  drop(name: string): void {
    this.byName.delete(name);
  }

  /** Lets the names that are tied to one build follow the repositories again. */
  dropChecksums(test: (name: string) => boolean): void {
    for (const { name, tag, isBan, operator } of this.entries) {
      if (operator === SAME_BUILD && !isBan && test(name)) this.put({ name, tag });
    }
  }

  /** Undefined if it is as it was. */
  change(): WorldChange | undefined {
    const [before, after] = [this.before, this.entries].map((entries) => new Set(entries.map(formatConstraint)));
    const added = [...after].filter((entry) => !before.has(entry)).sort();
    const removed = [...before].filter((entry) => !after.has(entry)).sort();
    return added.length + removed.length > 0 ? { added, removed } : undefined;
  }
}

/** Some packages, and all that they may need among those that pass the test. */
export function withAllBelow(packages: readonly Solvable[], counts: (solvable: Solvable) => boolean): Set<Solvable> {
  const reached = new Set(packages);
  for (const solvable of reached) {
    const providers = solvable.lookupDeps("solvable:requires").flatMap((dep) => solvable.pool.whatProvides(dep));
    for (const provider of providers.filter(counts)) reached.add(provider);
  }
  return reached;
}
