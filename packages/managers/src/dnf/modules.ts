import { SolvkitError } from "@solvkit/core";
import { textMatcher } from "@solvkit/core/internal";
import type { ModuleBuild, ModuleDefault } from "@solvkit/readers/rpm-md";
import { chosenStreams, enableStreams } from "@solvkit/repos/internal";
import { refusal } from "../common/outcome.js";
import type { Reason, System } from "../manager.js";

/** `@NAME[:STREAM[:VERSION[:CONTEXT[:ARCH]]]][/PROFILE]`, where `::ARCH` may follow any part. */
const SPEC = /^@([^:/]+)(?::([^:/]+))?(?::([^:/]+))?(?::([^:/]+))?(?:::?[^:/]+)?(?:\/([^:/]*))?$/;

/** What a module SPEC asks for. */
export interface Profile {
  /** As `name:stream`. */
  readonly stream: string;
  /** The names of its packages. */
  readonly names: readonly string[];
  /** The stream's packages, as `name-epoch:version-release.arch`. */
  readonly artifacts: ReadonlySet<string>;
}

/** The modules of a pool, and the streams that are on. */
export class Modules {
  streams: readonly string[];
  private readonly system: System;
  private builds: readonly ModuleBuild[] = [];
  private defaults: readonly ModuleDefault[] = [];
  private conflict: string | undefined;

  constructor(system: System) {
    this.system = system;
    this.streams = system.loaded.moduleStreams;
  }

  /** Turns on the streams that the SPECs to come ask for, since no request may change the pool. */
  async prepare(): Promise<void> {
    const { pool, loaded, specs } = this.system;
    if (specs?.some((spec) => spec.startsWith("@")) === false) return;
    if (!pool.repos.some(({ meta }) => meta.keys().includes("repository:modules"))) return;
    const data = pool.repos.map((await import("@solvkit/readers/rpm-md")).modulesOf);
    this.builds = data.flatMap(({ builds }) => builds);
    this.defaults = data.flatMap(({ defaults }) => defaults);
    const asked = (specs ?? []).flatMap((spec) => this.choose(spec) ?? []);
    const streams = asked.flatMap((choice) => ("stream" in choice ? choice.stream : []));
    try {
      if (streams.some((stream) => !this.streams.includes(stream))) this.streams = await enableStreams(loaded, streams);
    } catch (error) {
      if (!(error instanceof SolvkitError && error.code === "MODULE_CONFLICT")) throw error;
      this.conflict = error.message;
    }
  }

  /** What to install for a SPEC, or why nothing can be; undefined if it names no module. */
  profile(spec: string): Profile | Reason | undefined {
    const choice = this.choose(spec);
    if (choice === undefined || !("stream" in choice) || this.streams.includes(choice.stream)) return choice;
    if (this.conflict !== undefined) return refusal(`${this.conflict}.`);
    return refusal(`The module stream ${choice.stream} is not on.`, [
      `Name ${spec} in "specs" when opening the catalog.`,
    ]);
  }

  private choose(spec: string): Profile | Reason | undefined {
    const [, name, ...rest] = SPEC.exec(spec) ?? [];
    const [fitsStream, fitsVersion, fitsContext] = rest.map((part) => textMatcher(part ?? "*", true));
    const builds = this.builds.filter(
      (one) => one.name === name && fitsStream(one.stream) && fitsVersion(one.version) && fitsContext(one.context),
    );
    if (builds.length === 0) return undefined;
    const streams = [...new Set(builds.map(({ stream }) => `${name}:${stream}`))].sort();
    const chosen = chosenStreams(this.system.loaded).find((one) => one.startsWith(`${name}:`));
    const byDefault = this.defaults.map((entry) => `${entry.name}:${entry.stream}`);
    const stream =
      streams.length === 1 ? streams[0] : [chosen, ...byDefault].find((one) => streams.includes(one ?? ""));
    if (stream === undefined) {
      const ways = streams.map((one) => `Ask for @${one}.`);
      return refusal(`The module ${name} has several streams, and none is enabled or the default.`, ways);
    }
    if (chosen !== undefined && chosen !== stream) {
      return refusal(`Cannot use ${stream}, because ${chosen} is enabled.`, [`Switch with --enable-module ${stream}.`]);
    }
    const own = builds.filter((build) => `${name}:${build.stream}` === stream);
    return this.profileOf(stream, own, rest[3]);
  }

  private profileOf(stream: string, builds: readonly ModuleBuild[], pattern: string | undefined): Profile | Reason {
    const newest = builds.reduce((best, build) => (Number(build.version) > Number(best.version) ? build : best));
    const profiles = newest.profiles ?? {};
    const defaults = this.defaults.flatMap(
      (entry) => (entry.name === newest.name && entry.profiles?.[newest.stream]) || [],
    );
    const fits = pattern ? textMatcher(pattern, true) : (profile: string) => defaults.includes(profile);
    const wanted = Object.keys(profiles).filter(fits);
    if (wanted.length > 0) {
      const names = [...new Set(wanted.flatMap((profile) => profiles[profile]))];
      return { stream, names, artifacts: new Set(builds.flatMap(({ artifacts }) => artifacts)) };
    }
    const ways = Object.keys(profiles).map((profile) => `Ask for @${stream}/${profile}.`);
    return refusal(`The module stream ${stream} has no ${pattern ? `profile ${pattern}` : "default profile"}.`, ways);
  }
}
