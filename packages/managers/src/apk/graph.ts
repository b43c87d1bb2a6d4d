import type { Dep } from "@solvkit/core";
import type { Build, Builds } from "./builds.js";
import { type Conditions, conditionsByName } from "./install-if.js";

/** A name, which the chosen set may have to hold. */
export interface Name {
  readonly text: string;
  /** Those in the graph. They are all of them if anything needs the name. */
  readonly holders: Candidate[];
  /** The `install_if` that mention it. */
  readonly triggers: Trigger[];
  /** It is greater than that of the names below it, cycles aside. It is 0 until the walk has come to the name. */
  height: number;
}

/** A dependency, with the candidates that meet it and those that have it. */
export interface Need {
  readonly name: Name;
  readonly providers: ReadonlySet<Candidate>;
  readonly users: Candidate[];
}

/** A build that the world may lead to. */
export interface Candidate {
  readonly build: Build;
  readonly name: Name;
  readonly holds: readonly Name[];
  readonly needs: Need[];
  readonly meets: Need[];
  /** Those that it has a conflict with, whichever of the two says so. */
  readonly opponents: Candidate[];
}

/** The `install_if` of a candidate. Each condition is the candidates that meet it. */
export interface Trigger {
  readonly candidate: Candidate;
  readonly present: readonly (readonly Candidate[])[];
  readonly absent: readonly (readonly Candidate[])[];
}

/** All that some names may lead to, through any version or provider and through `install_if`. */
export class Graph {
  readonly candidates: Map<Build, Candidate> = new Map();
  readonly needs: Map<number, Need> = new Map();
  readonly builds: Builds;
  private readonly names = new Map<string, Name>();
  private height = 0;

  constructor(builds: Builds, roots: readonly Dep[]) {
    this.builds = builds;
    for (const { name } of roots) this.descend(this.name(name));
    const conditions = this.followConditions();
    for (const dep of roots) this.need(dep);
    for (const candidate of this.candidates.values()) this.link(candidate);
    for (const { solvable, present, absent } of conditions) {
      const candidate = this.candidate(builds.of(builds.pool.solvable(solvable)));
      const meeting = (dep: number): Candidate[] => this.meeting(dep).filter((other) => other !== candidate);
      const trigger = { candidate, present: present.map(meeting), absent: absent.map(meeting) };
      for (const dep of present) this.name(builds.pool.depById(dep).name).triggers.push(trigger);
    }
  }

  name(text: string): Name {
    const name = this.names.get(text) ?? { text, holders: [], triggers: [], height: 0 };
    this.names.set(text, name);
    return name;
  }

  /** The candidates that meet the dependency with this id. */
  meeting(dep: number): Candidate[] {
    return this.builds.meeting(dep).flatMap((build) => this.candidates.get(build) ?? []);
  }

  need(dep: Dep): Need {
    let need = this.needs.get(dep.id);
    if (need === undefined) {
      need = { name: this.name(dep.name), providers: new Set(this.meeting(dep.id)), users: [] };
      this.needs.set(dep.id, need);
      for (const provider of need.providers) provider.meets.push(need);
    }
    return need;
  }

  private candidate(build: Build): Candidate {
    let candidate = this.candidates.get(build);
    if (candidate === undefined) {
      const holds = [...build.holds.keys()].map((text) => this.name(text));
      candidate = { build, name: holds[0], holds, needs: [], meets: [], opponents: [] };
      this.candidates.set(build, candidate);
      for (const name of holds) name.holders.push(candidate);
    }
    return candidate;
  }

  private *below(name: Name): Generator<Name> {
    for (const build of this.builds.holding(name.text)) {
      this.candidate(build);
      for (const dep of build.solvable.lookupDeps("solvable:requires")) yield this.name(dep.name);
    }
  }

  /** Walks depth first with a stack of its own, since a chain can be longer than the call stack. */
  private descend(root: Name): void {
    const stack: { name: Name; rest: Iterator<Name> }[] = [];
    const enter = (name: Name): void => {
      if (name.height !== 0) return;
      name.height = -1;
      stack.push({ name, rest: this.below(name) });
    };
    enter(root);
    for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
      const next = top.rest.next();
      if (!next.done) enter(next.value);
      else {
        top.name.height = ++this.height;
        stack.pop();
      }
    }
  }

  /** Adds the packages whose `install_if` the candidates could meet, and returns those conditions. */
  private followConditions(): Set<Conditions> {
    const { pool } = this.builds;
    const byName = conditionsByName(pool);
    const possible = new Set<Conditions>();
    const mayHold = (dep: number): boolean => this.builds.meeting(dep).some((build) => this.candidates.has(build));
    const isReached = (dep: number): boolean => Boolean(this.names.get(pool.depById(dep).name)?.holders.length);
    // The map grows while it is gone through.
    for (const { holds } of this.candidates.values()) {
      for (const conditions of holds.flatMap(({ text }) => byName.get(pool.dep(text).id) ?? [])) {
        if (possible.has(conditions) || !conditions.present.every(isReached)) continue;
        if (!conditions.present.every(mayHold)) continue;
        possible.add(conditions);
        this.descend(this.name(pool.solvable(conditions.solvable).name));
      }
    }
    return possible;
  }

  private link(candidate: Candidate): void {
    const { solvable } = candidate.build;
    for (const dep of solvable.lookupDeps("solvable:requires")) {
      const need = this.need(dep);
      candidate.needs.push(need);
      need.users.push(candidate);
    }
    for (const other of solvable.lookupDeps("solvable:conflicts").flatMap(({ id }) => this.meeting(id))) {
      if (other === candidate) continue;
      candidate.opponents.push(other);
      other.opponents.push(candidate);
    }
  }
}
