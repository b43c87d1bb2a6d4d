import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { type Backend, type BackendContext, type InstalledPackage, labelOf, type StepProgress } from "../backend.js";
import { CommitError, StepFailure } from "../commit-error.js";
import { refuseFileConflicts } from "../file-conflicts.js";
import { runTool, type ToolOptions, type ToolResult, tryTool } from "../run-tool.js";
import { ScriptRoot } from "../script-root.js";
import { type Session, sessionBackend } from "../session.js";
import { type CommitStep, incomingOf, outgoingOf } from "../steps.js";
import { type Batch, batchesOf } from "./batches.js";
import { chooseDatabase, withinRoot } from "./database.js";
import { fileConflictsIn, withoutZeroEpoch } from "./file-conflicts.js";
import { JOURNAL, readJournal, writeJournal } from "./journal.js";
import { refuseSourcePackage, withKeyFiles, withPlainNames } from "./package-files.js";

/** Options of {@link rpmBackend}. */
export interface RpmOptions {
  /** Default: `rpm`, found through PATH. */
  readonly program?: string | undefined;
  /** The database's folder within the root. Default: the one that is there, or else a standard one. */
  readonly database?: string | undefined;
  /** Further options for every install, such as `--excludedocs`. */
  readonly installArgs?: readonly string[] | undefined;
}

/** The plugins of rpm that report to the running system, to which another root is no concern. */
const HOST_PLUGINS = ["syslog", "audit", "systemd_inhibit", "dbus_announce"];
/** Debian's rpm advises against itself at every call. */
const DEBIAN_ADVICE = /^\S+: (?:RPM should not be used directly|However assuming you know).*\n/gm;
const QUERY_FORMAT = "%{NAME}\\t%|EPOCH?{%{EPOCH}:}|%{VERSION}-%{RELEASE}\\t%{ARCH}\\n";
/** The solver has checked dependencies, versions and architectures for the whole plan. */
const TRUST_THE_PLAN = ["--nodeps", "--oldpackage", "--ignorearch", "--nomanifest"];

/**
 * Applies the installs and upgrades as one rpm transaction and the erasures as another, after a test run of both.
 * Scriptlets run within the root.
 */
export function rpmBackend(options: RpmOptions = {}): Required<Backend> {
  return sessionBackend((context) => new RpmSession(options, context));
}

class RpmSession implements Session {
  readonly #options: RpmOptions;
  readonly #context: BackendContext;
  readonly #program: string;
  /** The batches that have not run yet. */
  readonly #batches: Batch[];
  /** The steps that have started, and wait for the rest of their batch. */
  readonly #waiting = new Set<CommitStep>();
  /** The batches that take over files from packages which a later call erases. */
  readonly #takingFiles = new Set<Batch>();
  #common: string[] = [];
  #isTested = false;
  #scriptRoot: ScriptRoot | undefined;
  /** What the database holds, as long as no call may have changed it. */
  #entries: InstalledPackage[] | undefined;

  constructor(options: RpmOptions, context: BackendContext) {
    this.#options = options;
    this.#context = context;
    this.#program = options.program ?? "rpm";
    this.#batches = batchesOf(context.steps, context.pool.installed?.solvables() ?? []);
  }

  async prepare(): Promise<void> {
    const { root, steps, fileOf } = this.#context;
    for (const solvable of incomingOf(steps)) refuseSourcePackage(solvable, fileOf(solvable));
    const toolDefault = (await runTool(this.#program, ["--eval", "%{_dbpath}"], { root })).trim();
    refuseMacros(root);
    const database = withinRoot(root, this.#options.database ?? chooseDatabase(root, toolDefault));
    refuseMacros(database);
    mkdirSync(join(root, database), { recursive: true });
    const quiet = root === "/" ? [] : HOST_PLUGINS.flatMap((name) => ["--define", `__transaction_${name} %{nil}`]);
    this.#common = ["--root", root, "--dbpath", database, ...quiet];
  }

  async installed(): Promise<InstalledPackage[]> {
    if (this.#entries) return this.#entries;
    const args = [...this.#common, "--query", "--all", "--nodigest", "--nosignature", "--queryformat", QUERY_FORMAT];
    const lines = (await runTool(this.#program, args, { root: this.#context.root })).split("\n");
    this.#entries = lines.filter(Boolean).map((line) => {
      const [name, evr, arch] = line.split("\t");
      return { name, evr, arch };
    });
    return this.#entries;
  }

  async rehearse(): Promise<CommitStep[]> {
    const { keys = [] } = this.#context;
    if (keys.length > 0) {
      const { error } = await withKeyFiles(keys, (files) => this.#rpm(["--import", "--", ...files]));
      // Whether rpm can do without the keys shows in the test run.
      if (error) this.#context.warn?.(`The packages' keys were not imported: ${error.message}`);
    }
    for (const batch of this.#batches) await this.#test(batch);
    const installing = this.#batches.filter(({ mode }) => mode !== "--erase");
    if (installing.length > 1) {
      // No test so far has seen the new packages of two batches together.
      const { stderr } = await this.#call({ mode: "--install", steps: installing.flatMap(({ steps }) => steps) }, [
        "--test",
      ]);
      refuseFileConflicts(fileConflictsIn(stderr).filter(({ isOtherInstalled }) => !isOtherInstalled));
    }
    this.#isTested = true;
    return this.#batches.flatMap(({ steps }) => steps);
  }

  async apply(step: CommitStep): Promise<StepProgress> {
    if (!this.#isTested) await this.rehearse();
    this.#waiting.add(step);
    while (this.#batches[0]?.steps.findLast((one) => !this.#waiting.has(one)) === undefined) {
      const batch = this.#batches.shift();
      if (batch === undefined) break;
      await this.#run(batch);
    }
    return { waiting: [...this.#waiting] };
  }

  async finish(status: string): Promise<void> {
    const { root, warn } = this.#context;
    try {
      // A back end that wraps this one may have kept some steps to itself.
      for (const batch of status === "done" ? this.#batches.splice(0) : []) {
        const steps = batch.steps.filter((step) => this.#waiting.has(step));
        if (steps.length > 0) await this.#run(Object.assign(batch, { steps }));
      }
    } finally {
      this.#scriptRoot?.close(false);
    }
    const unfinished = await this.#presentAmong(readJournal(root));
    writeJournal(root, unfinished);
    if (status !== "done" || unfinished.length === 0) return;
    const advice = `reinstall them so that their scripts run and older versions go, or delete ${join(root, JOURNAL)}`;
    warn?.(`rpm did not finish installing ${unfinished.join(", ")}: ${advice}`);
  }

  async #test(batch: Batch): Promise<void> {
    let { error, stderr } = await this.#call(batch, ["--test"]);
    const conflicts = fileConflictsIn(stderr);
    if (error && conflicts.length > 0) {
      const leaving = new Set(this.#context.steps.flatMap(outgoingOf).map(labelOf));
      refuseFileConflicts(conflicts.filter(({ other, isOtherInstalled }) => !isOtherInstalled || !leaving.has(other)));
      this.#takingFiles.add(batch);
      ({ error } = await this.#call(batch, ["--test"]));
    }
    if (error) throw new CommitError("TOOL_FAILED", `The test run failed, so no package was changed: ${error.message}`);
  }

  async #run(batch: Batch): Promise<void> {
    const { root, warn } = this.#context;
    const { mode, steps } = batch;
    this.#scriptRoot ??= await ScriptRoot.open(root, { proc: false, warn });
    const incoming = new Set(incomingOf(steps).map(labelOf));
    const earlier = readJournal(root);
    if (mode !== "--erase") {
      writeJournal(root, [...earlier, ...incoming]);
      const { error, stderr, wasKilled } = await this.#call(batch, ["--verbose"], this.#changing());
      if (error && !wasKilled) writeJournal(root, [...earlier, ...(await this.#halfDone(steps))]);
      if (error) throw blame(error, stderr, steps);
    }
    // rpm has mostly taken replaced packages away by itself.
    const leftovers = await this.#presentAmong(
      steps
        .flatMap(outgoingOf)
        .map(labelOf)
        .filter((label) => !incoming.has(label)),
    );
    if (leftovers.length > 0) {
      const { error, stderr } = await this.#erase(leftovers, ["--verbose"], this.#changing());
      if (error) throw blame(error, stderr, steps);
    }
    writeJournal(
      root,
      earlier.filter((label) => !incoming.has(label)),
    );
    for (const step of steps) this.#waiting.delete(step);
  }

  /** The labels of the new packages that still have a forerunner beside them, if they were installed at all. */
  async #halfDone(steps: readonly CommitStep[]): Promise<string[]> {
    const present = new Set((await this.installed()).map(labelOf));
    return steps.flatMap(({ solvable, replaces }) => {
      const label = labelOf(solvable);
      return replaces.map(labelOf).some((old) => old !== label && present.has(old)) ? [label] : [];
    });
  }

  async #presentAmong(labels: readonly string[]): Promise<string[]> {
    const present = new Set(labels.length > 0 ? (await this.installed()).map(labelOf) : []);
    return [...new Set(labels)].filter((label) => present.has(label));
  }

  /** The options for a call that changes the root. */
  #changing(): Partial<ToolOptions> {
    this.#entries = undefined;
    return { output: this.#context.output, launcher: this.#scriptRoot?.launcher ?? [] };
  }

  #call(batch: Batch, more: readonly string[], options?: Partial<ToolOptions>): Promise<ToolResult> {
    const { mode, steps } = batch;
    if (mode === "--erase") return this.#erase(steps.flatMap(outgoingOf).map(labelOf), more, options);
    const isAgain = ({ solvable, replaces }: CommitStep) => replaces.some((old) => labelOf(old) === labelOf(solvable));
    const args = [
      ...[mode, ...TRUST_THE_PLAN, ...more],
      ...(steps.some(isAgain) ? ["--replacepkgs"] : []),
      ...(this.#takingFiles.has(batch) ? ["--replacefiles"] : []),
      ...(this.#context.excludeDocs ? ["--excludedocs"] : []),
      ...(this.#options.installArgs ?? []),
    ];
    const files = incomingOf(steps).map(this.#context.fileOf);
    return withPlainNames(files, (names) => this.#rpm([...args, "--", ...names], options));
  }

  #erase(labels: readonly string[], more: readonly string[], options?: Partial<ToolOptions>): Promise<ToolResult> {
    return this.#rpm(["--erase", "--nodeps", "--allmatches", ...more, "--", ...labels], options);
  }

  #rpm(args: readonly string[], options?: Partial<ToolOptions>): Promise<ToolResult> {
    const { root } = this.#context;
    return tryTool(this.#program, [...this.#common, ...args], { root, noise: DEBIAN_ADVICE, ...options });
  }
}

/** Ties a failure to the step whose package rpm names first. */
function blame(error: CommitError, stderr: string, steps: readonly CommitStep[]): CommitError {
  const label = withoutZeroEpoch(/^error: (\S+): (?:install|erase) failed$/m.exec(stderr)?.[1] ?? "");
  const step = steps.find(({ solvable, replaces }) => [solvable, ...replaces].some((one) => labelOf(one) === label));
  return step ? new StepFailure(step, error.message) : error;
}

function refuseMacros(path: string): void {
  if (!path.includes("%")) return;
  throw new CommitError("ROOT_UNUSABLE", `rpm cannot work in ${path}: it takes "%" in a path for a macro`);
}
