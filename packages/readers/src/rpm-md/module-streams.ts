import { SolvkitError } from "@solvkit/core";
import { quote } from "../common/read-error.js";
import type { ModuleBuild, ModuleDefault } from "./module-data.js";

/** The stream of each module that is on. */
export type Streams = ReadonlyMap<string, string>;

/** A module that must be on, with one of the streams. */
type Need = readonly [name: string, streams: readonly string[]];

/** The module that stands for the operating system's release. No repository has it. */
export const PLATFORM = "platform";
/** How many choices are tried for one module. Real ones need fewer than 50. */
const MAX_STEPS = 2000;

function accepts(streams: readonly string[], stream: string): boolean {
  return !streams.includes(`-${stream}`) && (streams.includes(stream) || streams.every((one) => one.startsWith("-")));
}

/** The default stream of each module. Where equally recent defaults disagree, a module has none. */
export function mergeDefaults(defaults: readonly ModuleDefault[]): Map<string, string> {
  const merged = new Map<string, string>();
  for (const name of new Set(defaults.map((entry) => entry.name))) {
    const own = defaults.filter((entry) => entry.name === name);
    const newest = own.reduce((highest, entry) => Math.max(highest, entry.modified), 0);
    const streams = new Set(own.flatMap((entry) => (entry.modified === newest && entry.stream) || []));
    if (streams.size === 1) merged.set(name, [...streams][0]);
  }
  return merged;
}

/** Whether the build's stream is on and its requirements hold. */
export function isActive(build: ModuleBuild, on: Streams): boolean {
  const holds = ([name, streams]: Need): boolean => {
    const stream = on.get(name);
    return stream === undefined ? name === PLATFORM : accepts(streams, stream);
  };
  if (on.get(build.name) !== build.stream) return false;
  return build.requires.length === 0 || build.requires.some((block) => Object.entries(block).every(holds));
}

/** Finds streams that meet each other's requirements, trying default streams and newer builds first. */
export class StreamChooser {
  private readonly builds = new Map<string, ModuleBuild[]>();
  private steps = 0;

  constructor(builds: readonly ModuleBuild[], defaults: Streams) {
    const isDefault = (build: ModuleBuild): number => Number(defaults.get(build.name) === build.stream);
    const best = builds.toSorted((a, b) => isDefault(b) - isDefault(a) || Number(b.version) - Number(a.version));
    for (const build of best) this.builds.set(build.name, [...(this.builds.get(build.name) ?? []), build]);
  }

  /** Throws unless the module, and the stream if one is given, exist. */
  checkKnown(name: string, stream?: string): void {
    const streams = [...new Set(this.builds.get(name)?.map((build) => build.stream))].sort();
    if (streams.length === 0) throw new SolvkitError("UNKNOWN_MODULE", `There is no module ${quote(name)}`);
    if (stream === undefined || streams.includes(stream)) return;
    const message = `The module ${quote(name)} has no stream ${quote(stream)}; use one of ${streams.map(quote).join(", ")}`;
    throw new SolvkitError("UNKNOWN_MODULE", message);
  }

  /** `on` with the needed modules and all that they need in turn, or undefined if there is no way. */
  extend(on: Streams, needs: readonly Need[]): Streams | undefined {
    this.steps = 0;
    return this.search(on, needs);
  }

  private search(on: Streams, needs: readonly Need[]): Streams | undefined {
    const isOpen = ([name]: Need): boolean => !on.has(name) && name !== PLATFORM;
    if (needs.some(([name, streams]) => on.has(name) && !accepts(streams, on.get(name) ?? ""))) return undefined;
    const [first, ...rest] = needs.filter(isOpen);
    if (first === undefined) return on;
    const [name, streams] = first;
    const tried = new Set<string>();
    for (const { stream, requires } of this.builds.get(name) ?? []) {
      for (const block of requires.length > 0 ? requires : [{}]) {
        const choice = JSON.stringify([stream, block]);
        if (!accepts(streams, stream) || tried.has(choice)) continue;
        tried.add(choice);
        if (++this.steps > MAX_STEPS) return undefined;
        const found = this.search(new Map(on).set(name, stream), [...rest, ...Object.entries(block)]);
        if (found) return found;
      }
    }
    return undefined;
  }
}
