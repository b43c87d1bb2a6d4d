import type { Job, Selection, Solvable } from "@solvkit/core";
import { isCompsGroup, memberJobs } from "./groups.js";
import { partOf } from "./spec-syntax.js";
import { Translator } from "./translator.js";

/** What the distributions' tools have in common: a group stands for its members, and only what is there is removed. */
export class NativeTranslator extends Translator {
  protected override install(spec: string): Job[] {
    const selection = this.select(spec);
    const groups = partOf(spec) === "groups" ? selection.solvables().filter(isCompsGroup) : [];
    return groups.length > 0 ? this.members(groups) : this.installSelection(selection, spec);
  }

  protected installSelection(selection: Selection, _spec: string): Job[] {
    return selection.jobs("install", this.options);
  }

  protected override remove(spec: string): Job[] {
    const matches = this.select(spec).solvables();
    const groups = matches.filter(isCompsGroup);
    const members = groups.length > 0 ? this.members(groups).flatMap((job) => job.solvables()) : matches;
    const installed = members.filter(({ isInstalled }) => isInstalled);
    if (matches.length > 0 && installed.length === 0) this.notes.add(`${spec} is not installed, so it is not removed`);
    return installed.flatMap((solvable) => this.erase(solvable));
  }

  /** Removing one version must not bring in another in its place. */
  protected erase(solvable: Solvable): Job[] {
    const { pool } = this;
    const options = { cleanDeps: this.request.cleanDeps };
    const namesakes = pool.selection({ name: pool.dep(solvable.name) });
    const isAlone = namesakes.solvables().every((other) => other === solvable || !other.isInstalled);
    return isAlone ? namesakes.jobs("erase", options) : [pool.job("erase", { solvable }, options)];
  }

  protected members(groups: readonly Solvable[]): Job[] {
    return memberJobs(groups, this.options, (member, group) => {
      this.notes.add(`${member}, a member of ${group.name}, is in no repository`);
    });
  }
}
