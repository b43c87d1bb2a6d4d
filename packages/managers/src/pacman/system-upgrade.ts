import type { Solvable } from "@solvkit/core";
import type { Choices } from "./choices.js";
import { priorityOf, servesUpgrades } from "./databases.js";
import { labelOf, type Targets } from "./targets.js";

/** `pacman -Su`, or `-Suu` if it `mayDowngrade`: adds a target for each installed package that has a successor. */
export class SystemUpgrade {
  private readonly choices: Choices;
  private readonly targets: Targets;
  private readonly notes: Set<string>;
  private readonly mayDowngrade: boolean;

  constructor(choices: Choices, targets: Targets, notes: Set<string>, mayDowngrade: boolean) {
    this.choices = choices;
    this.targets = targets;
    this.notes = notes;
    this.mayDowngrade = mayDowngrade;
  }

  addTargets(): void {
    const { choices, targets } = this;
    const { databases } = choices;
    const installed = databases.installed();
    const replacers = installed.length > 0 ? databases.replacers() : undefined;
    const unwanted = new Set([...targets.removing].map(({ name }) => name));
    const isUsable = ({ name, repo }: Solvable): boolean => servesUpgrades(repo) && !unwanted.has(name);
    for (const old of installed) {
      if (targets.adding.has(old.name) || targets.removing.has(old)) continue;
      const namesake = choices.best(undefined, databases.named(old.name).filter(isUsable));
      // The first repository that has the name ends the search. Within it, a replacement comes first.
      const isReached = (one: Solvable): boolean => namesake === undefined || priorityOf(one) >= priorityOf(namesake);
      const successors = replacers?.get(old)?.filter((one) => isUsable(one) && isReached(one)) ?? [];
      if (!this.replace(old, successors) && namesake) this.upgrade(old, namesake);
    }
  }

  /** Takes every part of a split from the first repository that has any. Returns whether a target was added. */
  private replace(old: Solvable, successors: readonly Solvable[]): boolean {
    const { adding, replaced } = this.targets;
    let added: Solvable | undefined;
    for (const successor of successors) {
      if (added && added.repo !== successor.repo) break;
      const target = adding.get(successor.name);
      if (this.isHeldBack(old, successor) || (target && target !== successor)) continue;
      replaced.set(successor, [...(replaced.get(successor) ?? []), old]);
      if (target) continue;
      adding.set(successor.name, successor);
      added = successor;
    }
    return added !== undefined;
  }

  private upgrade(old: Solvable, namesake: Solvable): void {
    const order = namesake.compareVersion(old);
    if (order < 0 && !this.mayDowngrade) this.notes.add(newerNote(old, namesake));
    else if (order !== 0 && !this.isHeldBack(old, namesake)) this.targets.adding.set(old.name, namesake);
  }

  private isHeldBack(old: Solvable, successor: Solvable): boolean {
    const ignored = [old, successor].find((solvable) => this.choices.isIgnored(solvable));
    if (ignored)
      this.notes.add(`${labelOf(old)} is held back from ${labelOf(successor)}, as ${ignored.name} is ignored`);
    return ignored !== undefined;
  }
}

export function newerNote(old: Solvable, offered: Solvable): string {
  return `${labelOf(old)} is newer than ${offered.evr} in ${offered.repo?.name}; dist-upgrade would downgrade it`;
}
