import { join, resolve } from "node:path";
import type { Distribution } from "@solvkit/core";
import {
  checkChoice,
  checkDistribution,
  DIALECTS,
  globMatcher,
  hasGlob,
  invalidArgument,
  printable,
} from "@solvkit/core/internal";
import { IoError } from "@solvkit/io";
import type { ReadOptions } from "@solvkit/readers";
import { type OpenSource, openSource } from "@solvkit/readers/node";
import { nativeArch, spellArch } from "../architecture.js";
import { textOf } from "../config-text.js";
import { Disk } from "../disk.js";
import { KINDS } from "../kinds/table.js";
import type { Part, TunedOptions } from "../options.js";
import type { Network } from "../remote/network.js";

const PARTS: readonly Part[] = ["groups", "patches", "fileLists", "changelogs", "deltas", "diskUsage", "sources"];

/** What one call shares among its steps. Close it afterwards. */
export class Context {
  readonly options: TunedOptions;
  readonly disk: Disk;
  /** The system's folder, if there is one. */
  readonly root: string | undefined;
  readonly isNative: boolean;
  readonly warnings: string[] = [];
  /** Those of `enableRepos` and `disableRepos` that have fitted a repository. */
  readonly matchedGlobs: Set<string> = new Set();
  private readonly opened = new Map<string, OpenSource>();
  private openNetwork: Promise<Network> | undefined;

  constructor(options: TunedOptions, isCacheable = false) {
    for (const part of options.parts ?? []) checkChoice("part", part, PARTS);
    if (options.dist !== undefined) checkDistribution(options.dist);
    if (options.arch !== undefined && !/^[\w.-]+([:,][\w.-]+)*$/.test(options.arch)) {
      throw invalidArgument(`${JSON.stringify(options.arch)} is not an architecture`);
    }
    if (Number.isNaN(options.verificationDate?.getTime())) throw invalidArgument("The verification date is not a date");
    if (options.root === "") throw invalidArgument("The root is empty text; name a folder");
    this.options = options;
    this.disk = new Disk(isCacheable);
    this.isNative = checkChoice("policy", options.policy ?? "native", ["native", "libsolv"]) === "native";
    this.root = options.root === undefined ? (options.repos ? undefined : "/") : resolve(options.root);
    if (this.root !== undefined && !this.disk.require(this.root, options.root).isDirectory()) {
      throw new IoError("NOT_DIRECTORY", "the root is not a folder", { path: options.root });
    }
  }

  /** Whether anything has asked for the network or its cache. */
  get usedNetwork(): boolean {
    return this.openNetwork !== undefined;
  }

  network(): Promise<Network> {
    this.openNetwork ??= import("../remote/network.js").then(({ Network }) => new Network(this));
    return this.openNetwork;
  }

  warn(message: string): void {
    const line = printable(message);
    if (this.warnings.includes(line)) return;
    this.warnings.push(line);
    this.options.onWarning?.(line);
  }

  wants(part: Part): boolean {
    return [this.options.parts, this.options.tuning?.parts].some((parts) => parts?.includes(part));
  }

  /** Whether the caller turned the repository of this name on or off; undefined if neither. */
  switchOf(name: string): boolean | undefined {
    const matching = (globs: readonly string[] = []): string[] => globs.filter((glob) => globMatcher(glob)(name));
    const [on, off] = [matching(this.options.enableRepos), matching(this.options.disableRepos)];
    for (const glob of [...on, ...off]) this.matchedGlobs.add(glob);
    // Of two that match, the one without a wildcard is meant.
    if (off.some((glob) => !hasGlob(glob)) && on.every(hasGlob)) return false;
    return on.length > 0 ? true : off.length > 0 ? false : undefined;
  }

  /** The main architecture and any foreign ones, as the distribution spells them. `listed` are those of a source. */
  archs(dist: Distribution, listed: readonly string[] = []): string[] {
    const given = this.options.arch?.split(/[:,]/).map((arch) => spellArch(arch, dist)) ?? [];
    const file = this.root && KINDS[dist]?.system.archFile;
    const [main, ...others] = (file && this.textInRoot(file).match(/[\w.-]+/g)) || [];
    const foreign = DIALECTS[dist].native.hasForeignArchs ? others : [];
    const own = given[0] ?? this.options.tuning?.mainArch ?? main ?? nativeArch(dist);
    const configured = (this.options.tuning?.archs ?? listed).map((arch) => (arch === "auto" ? own : arch));
    // An architecture that the configuration does not have overrides it.
    const applies = given.length === 0 || configured.includes(own);
    const [first = own, ...rest] = [...given, ...(applies ? configured : [])];
    return [...new Set([first, ...rest, ...foreign, ...(this.options.tuning?.foreignArchs ?? [])])];
  }

  /** Where a path of the system is; without a root, of this machine. */
  inRoot(path: string): string {
    return this.disk.inRoot(this.root ?? "/", path);
  }

  /** The files in a folder of the system whose names match, in order. */
  filesInRoot(folder: string, pattern: RegExp): string[] {
    const names = this.disk.names(this.inRoot(folder)).filter((name) => pattern.test(name));
    return names.map((name) => this.inRoot(join(folder, name))).filter((path) => this.disk.isFile(path));
  }

  /** A path that a system's configuration names. */
  configuredPath(root: string | undefined, path: string): string {
    return this.disk.configuredPath(root, path);
  }

  /** A text file in any usual encoding, with LF line ends. */
  readText(path: string): string {
    return textOf(this.disk.read(path), path);
  }

  /** A text file of the system; empty if it is not there. */
  textInRoot(path: string): string {
    const file = this.inRoot(path);
    return this.disk.isFile(file) ? this.readText(file) : "";
  }

  /** What a reader needs to know of this load. A snapshot serves every command, so it is always whole. */
  readOptions(label: string): ReadOptions {
    const { signal, cache, details } = this.options;
    return {
      file: label,
      signal,
      details: cache !== false || details !== false,
      onWarning: ({ message }) => this.warn(message),
    };
  }

  /** Tells a file's format, and keeps it open for {@link take}, since a pipe can be read only once. */
  async open(path: string, label: string): Promise<OpenSource> {
    this.disk.willRead(path);
    const source = this.opened.get(path) ?? (await openSource(path, this.readOptions(label)));
    this.opened.set(path, source);
    return source;
  }

  /** The open file, which the caller now loads or closes. */
  async take(path: string, label: string): Promise<OpenSource> {
    const source = await this.open(path, label);
    this.opened.delete(path);
    return source;
  }

  async close(): Promise<void> {
    await Promise.all([...this.opened.values()].map((source) => source.close()));
    await (await this.openNetwork)?.close();
  }
}

/** Runs `work` in a new context. */
export async function withContext<T>(context: Context, work: (context: Context) => Promise<T>): Promise<T> {
  try {
    return await work(context);
  } finally {
    await context.close();
  }
}
