import { type Job, type Pool, type Repo, SolvkitError } from "@solvkit/core";
import {
  compareText,
  DEFAULT_POOL_FLAGS,
  DISTRIBUTIONS,
  decodeUtf8,
  encodeUtf8,
  storeOf,
} from "@solvkit/core/internal";
import { readHelix } from "@solvkit/readers/internal";
import { readSolv } from "@solvkit/readers/solv";
import type { SolverFlags } from "@solvkit/solver";
import { malformed, quote } from "../errors.js";
import { RESULT_KINDS, type ResultKind } from "../results/kinds.js";
import { unescapeBytes } from "../spelling/escapes.js";
import { applyFlagWords, TESTCASE_SOLVER_FLAGS } from "../spelling/flags.js";
import { parseJobLine, parseTarget } from "../spelling/job.js";
import type { Names } from "../spelling/names.js";
import { describeLine, type InputOptions, linesOf, readTesttags, readTesttagsLines } from "../testtags/read.js";
import { type Directive, fileOf, INLINE } from "./directives.js";
import { runGenid } from "./genid.js";
import { withSelectionJobs } from "./selection-jobs.js";

/** How a test case is read. */
export interface ReadTestcaseOptions extends InputOptions {
  /** Gives the unpacked content of a file that the test case names, or undefined if there is none. */
  readonly readFile?: (name: string) => Uint8Array | string | undefined;
}

/** What lasts from block to block besides the pool. */
export interface FileState {
  readonly names: Names;
  readonly options: ReadTestcaseOptions;
  hasDisabled: boolean;
}

const FEATURES = ["complex_deps", "linked_packages", "testcase_helixrepo"];

/** The least and the most words that may follow each directive. */
const WORD_COUNTS = {
  repo: [3, 4],
  system: [2, 3],
  poolflags: [0, Infinity],
  solverflags: [0, Infinity],
  vendorclass: [1, Infinity],
  disable: [2, 2],
  namespace: [2, Infinity],
  job: [3, Infinity],
  autoinst: [2, 2],
  genid: [1, Infinity],
  evrcmp: [2, 2],
  feature: [1, Infinity],
  result: [1, 2],
} as const;

function isDirectiveName(name: string): name is keyof typeof WORD_COUNTS {
  return Object.hasOwn(WORD_COUNTS, name);
}

/** Carries out the directives of one block; each has the method of its name. */
export class BlockReader {
  flags: SolverFlags = { ...TESTCASE_SOLVER_FLAGS };
  kinds: ResultKind[] | undefined;
  expected: string[] | undefined;
  private readonly state: FileState;
  private readonly pool: Pool;
  private readonly generated: number[] = [];
  private readonly autoInstalled = new Set<string>();
  private jobs: Job[] = [];
  private line = 0;
  private hasSolverFlags = false;
  private hasResetPoolFlags = false;

  constructor(state: FileState) {
    this.state = state;
    this.pool = state.names.pool;
    this.pool.flushNamespaceProviders();
  }

  /** Reports and skips a bad line. Returns false if the block cannot go on after it. */
  read(directive: Directive): boolean {
    const { name, words, line } = directive;
    this.line = line;
    try {
      if (!isDirectiveName(name)) throw malformed(`unknown directive ${quote(name)}`);
      const [least, most] = WORD_COUNTS[name];
      if (words.length < least) throw malformed(`too few words after ${quote(name)}`);
      if (words.length > most) throw malformed(`too many words after ${quote(name)}`);
      this[name](directive);
      return true;
    } catch (error) {
      if (!(error instanceof SolvkitError)) throw error;
      // The errors of other directives come from a reader, which has named the place.
      if (error.code === "LIMIT_EXCEEDED" && (name === "genid" || name === "job")) {
        throw new SolvkitError(error.code, describeLine(this.state.options, line, error.message));
      }
      if (error.code !== "MALFORMED") throw error;
      this.warn(error.message);
      return name !== "genid" && name !== "autoinst";
    }
  }

  /** The jobs of the lines, then those that stand for the `genid` stack and the `autoinst` lines. */
  allJobs(): Job[] {
    const { pool, autoInstalled } = this;
    const installed = autoInstalled.size === 0 ? [] : (pool.installed?.solvables() ?? []);
    const manual = new Set(installed.map(({ name }) => name).filter((name) => !autoInstalled.has(name)));
    return [
      ...this.jobs,
      ...this.generated.toReversed().map((dep) => pool.job("noop", { provides: pool.depById(dep) })),
      ...[...manual].sort(compareText).map((name) => pool.job("userInstalled", { name: pool.dep(name) })),
    ];
  }

  private readonly warn = (reason: string): void => {
    const { options } = this.state;
    options.onWarning?.(describeLine(options, this.line, reason));
  };

  private contentOf(file: string): Uint8Array {
    const content = this.state.options.readFile?.(file);
    if (content === undefined) throw malformed(`cannot read ${quote(file)}`);
    return typeof content === "string" ? encodeUtf8(content) : content;
  }

  private resetPoolFlags(): void {
    if (!this.hasResetPoolFlags) this.pool.setFlags(DEFAULT_POOL_FLAGS);
    this.hasResetPoolFlags = true;
  }

  private repo(directive: Directive): void {
    const [name, priorities] = directive.words;
    const [priority, subpriority] = priorities.split(".").map((part) => Number.parseInt(part, 10) || 0);
    this.resetPoolFlags();
    const repo = this.pool.addRepo(name);
    if (this.jobs.length > 0 || this.hasSolverFlags) throw malformed("repo must come before job and solverflags");
    if (this.state.hasDisabled) throw malformed("repo must come before disable");
    Object.assign(repo, { priority, subpriority: subpriority ?? 0 });
    this.pool.flushNamespaceProviders();
    this.load(repo, directive);
  }

  private load(repo: Repo, directive: Directive): void {
    const { options } = this.state;
    const type = directive.words[2];
    const file = fileOf(directive);
    if (file === undefined) return;
    if (type === "testtags" && file === INLINE) readTesttagsLines(repo, directive.inline, options, this.line + 1);
    else if (type === "testtags") readTesttags(repo, this.contentOf(file), { ...options, file });
    else if (type === "solv") readSolv(repo, this.contentOf(file), { file });
    else if (type === "helix") readHelix(repo, this.contentOf(file), { file });
    else throw malformed(`unknown repository type ${quote(type)}`);
  }

  private system({ words: [arch, types, installed] }: Directive): void {
    const { pool } = this;
    if (this.jobs.length > 0) throw malformed("system must come before job");
    if (types !== "*") {
      const [dist] = types.split(",").flatMap((type) => DISTRIBUTIONS.filter((known) => known === type));
      if (dist === undefined) throw this.unsupported(`the distribution type ${quote(types)}`);
      pool.dist = dist;
    }
    if (arch.startsWith(":")) pool.archPolicy = arch.slice(1);
    else pool.arch = arch === "unset" || arch === "-" ? undefined : arch;
    pool.flushNamespaceProviders();
    if (installed !== undefined) pool.installed = this.state.names.requireRepo(installed);
  }

  private feature({ words }: Directive): void {
    const missing = words.find((word) => !FEATURES.includes(word));
    if (missing !== undefined) throw this.unsupported(`the feature ${quote(missing)}`);
  }

  private unsupported(what: string): SolvkitError {
    return new SolvkitError(
      "TESTCASE_UNSUPPORTED",
      describeLine(this.state.options, this.line, `${what} is not supported`),
    );
  }

  private poolflags({ words }: Directive): void {
    this.resetPoolFlags();
    this.pool.setFlags(applyFlagWords(this.pool.flags, words, this.warn));
  }

  private solverflags({ words }: Directive): void {
    this.hasSolverFlags = true;
    this.flags = applyFlagWords(this.flags, words, this.warn);
  }

  private vendorclass({ words }: Directive): void {
    const globs = words.map(unescapeBytes).map((bytes) => decodeUtf8(bytes, 0, bytes.length));
    this.pool.vendorClasses = [...this.pool.vendorClasses, globs];
  }

  private disable({ words }: Directive): void {
    const { pool } = this;
    this.state.hasDisabled = true;
    for (const solvable of pool.job("noop", parseTarget(this.state.names, words)).solvables()) solvable.disabled = true;
    pool.flushNamespaceProviders();
  }

  private namespace({ words: [dep, ...providers] }: Directive): void {
    const parts = /^([^(]+)\((.*)\)$/.exec(dep);
    if (parts === null) throw malformed(`${quote(dep)} is not of the form namespace:name(argument)`);
    const solvables = providers.map((word) => this.state.names.requireSolvable(word));
    this.pool.setNamespaceProviders(parts[1], parts[2], solvables);
  }

  private job({ words }: Directive): void {
    const { names } = this.state;
    const line = parseJobLine(words, this.warn);
    if (line.target[0].startsWith("selection")) this.jobs = withSelectionJobs(names, this.jobs, line, this.warn);
    else this.jobs.push(this.pool.job(line.action, parseTarget(names, line.target), line.options));
  }

  private autoinst({ words: [kind, name] }: Directive): void {
    if (kind !== "name") throw malformed(`autoinst takes a name, not ${quote(kind)}`);
    this.autoInstalled.add(name);
  }

  private genid(directive: Directive): void {
    runGenid(storeOf(this.pool), this.generated, directive);
  }

  private evrcmp({ words: [a, b] }: Directive): void {
    const { pool } = this;
    const order = pool.compareVersions(a, b);
    this.jobs.push(pool.job("noop", { provides: pool.dep(a).rel(order < 0 ? "<" : order > 0 ? ">" : "=", b) }));
  }

  private result(directive: Directive): void {
    const words = directive.words[0].split(",").filter(Boolean);
    const file = fileOf(directive);
    for (const word of words)
      if (!RESULT_KINDS.some((kind) => kind === word)) this.warn(`unknown result ${quote(word)}`);
    this.kinds = RESULT_KINDS.filter((kind) => words.includes(kind));
    this.expected = file === INLINE ? directive.inline : undefined;
    if (file !== undefined && file !== INLINE)
      this.expected = linesOf(this.contentOf(file), { ...this.state.options, file });
  }
}
