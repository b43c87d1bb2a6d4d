import type { Solvable } from "@solvkit/core";
import type { Backend, BackendContext, StepProgress } from "../backend.js";
import { CommitError } from "../commit-error.js";
import { refuseFileConflicts } from "../file-conflicts.js";
import { type Session, sessionBackend } from "../session.js";
import { type CommitStep, incomingOf, outgoingOf } from "../steps.js";
import { baseOf, Extraction } from "./bootstrap.js";
import { DpkgState } from "./dpkg-state.js";
import { type DpkgOptions, DpkgTool } from "./dpkg-tool.js";
import { ExtendedStates } from "./extended-states.js";
import { findFileConflicts } from "./file-conflicts.js";
import { REMOVE_ESSENTIAL, REMOVE_PROTECTED, refusePreDependsCycle, refuseVitalRemoval } from "./refusals.js";
import { isEssential, needsOf, targetsOf } from "./relations.js";
import { readStatus, type StatusEntry } from "./status.js";

/** Each call of dpkg reads its whole database, so a plan is cut into about this many rounds, whatever its length. */
const ROUNDS = 8;

/** Unpacks packages with dpkg in rounds, and configures each once what it depends on is there. It asks no questions. */
export function dpkgBackend(options: DpkgOptions = {}): Required<Backend> {
  return sessionBackend((context) => new DpkgSession(options, context));
}

function nameOf({ name, arch }: Solvable): string {
  return `${name}:${arch}`;
}

class DpkgSession implements Session {
  readonly #options: DpkgOptions;
  readonly #context: BackendContext;
  readonly #dpkg: DpkgTool;
  readonly #state: DpkgState;
  readonly #incoming: Solvable[];
  readonly #extraction = new Extraction();
  #nativeArch = "";
  /** In a new system, the steps that come before all others, and those of them that have not started. */
  #base: readonly CommitStep[] = [];
  #baseToStart = new Set<CommitStep>();
  /** The steps that started before the base was complete. */
  readonly #held: CommitStep[] = [];
  /** The steps whose packages the next call unpacks. */
  readonly #queue: CommitStep[] = [];
  /** The steps whose packages are unpacked, and not configured. */
  #waiting: CommitStep[] = [];
  #started = 0;
  /** Whether the root is for another architecture than this dpkg, which then misjudges dependencies of `all`. */
  #isCross = false;

  constructor(options: DpkgOptions, context: BackendContext) {
    this.#options = options;
    this.#context = context;
    this.#dpkg = new DpkgTool(options, { ...context, fileOf: (solvable) => this.#fileFor(solvable) });
    this.#state = new DpkgState(context.pool.installed?.solvables() ?? [], context.steps);
    this.#incoming = incomingOf(context.steps);
  }

  async prepare(): Promise<void> {
    const { pool, steps } = this.#context;
    const entries = this.installed();
    refuseVitalRemoval(steps, entries, this.#options.args ?? []);
    this.#state.update(entries);
    this.#base = this.#state.hasBase() ? [] : baseOf(steps, this.#state.unfinished());
    this.#baseToStart = new Set(this.#base);
    refusePreDependsCycle(steps, this.#base);
    this.#nativeArch = await this.#dpkg.nativeArch();
    this.#isCross = pool.arch !== undefined && pool.arch !== this.#nativeArch;
    await this.#dpkg.openDatabase();
  }

  installed(): StatusEntry[] {
    return readStatus(this.#context.root);
  }

  async rehearse(): Promise<CommitStep[]> {
    const conflicts = await findFileConflicts(this.#context);
    if (conflicts.length > 0 && !(await this.#dpkg.mayOverwrite())) refuseFileConflicts(conflicts);
    return [...new Set([...this.#base, ...this.#context.steps])];
  }

  async apply(step: CommitStep): Promise<StepProgress> {
    if (this.#started++ === 0) await this.#start();
    if (!this.#baseToStart.delete(step)) this.#held.push(step);
    else if (this.#baseToStart.size === 0) await this.#installBase();
    if (this.#baseToStart.size > 0) return { waiting: this.#behindBase() };
    for (const next of this.#held.splice(0)) await this.#take(next);
    const total = this.#context.steps.length;
    const isRoundOver = this.#started === total || this.#queue.length + this.#waiting.length >= total / ROUNDS;
    if (isRoundOver) await this.#endRound();
    return { waiting: [...this.#waiting, ...this.#queue] };
  }

  /** Triggers run once, here. After a full run, so does whatever is left to configure, from earlier runs too. */
  async finish(status: string): Promise<void> {
    try {
      if (status === "done") {
        // A back end that wraps this one may have kept some steps to itself.
        for (const step of this.#baseToStart.size > 0 ? this.#behindBase() : []) await this.#take(step);
        await this.#unpackQueue();
        if (this.installed().some(({ isSettled }) => !isSettled)) await this.#dpkg.expectScripts();
        this.#state.update(this.installed());
        if (!this.#state.hasBase()) await this.#configure(this.#state.unfinished().filter(isEssential));
        await this.#dpkg.run(["--configure", "--pending", ...(this.#isCross ? ["--force-depends"] : [])]);
      } else if (this.#started > 0) await this.#dpkg.run(["--triggers-only", "--pending"]);
    } finally {
      this.#extraction.close();
      this.#dpkg.close();
      this.#marks().mark({ steps: [], requested: this.#context.requested }).keepOnly(this.installed()).save();
    }
  }

  /** The steps that have started, and wait for the rest of the base. */
  #behindBase(): CommitStep[] {
    return [...this.#base.filter((step) => !this.#baseToStart.has(step)), ...this.#held];
  }

  #fileFor(solvable: Solvable): string {
    return this.#extraction.quickest(this.#context.fileOf(solvable));
  }

  #marks(): ExtendedStates {
    return new ExtendedStates(this.#context.root, this.#context.pool.arch ?? this.#nativeArch);
  }

  async #start(): Promise<void> {
    this.#state.update(this.installed());
    // Written first, so that they are also right if this process is killed.
    this.#marks().mark(this.#context).save();
    for (const arch of new Set(this.#incoming.map((solvable) => solvable.arch))) {
      if (arch !== "all" && arch !== this.#nativeArch) await this.#dpkg.run(["--add-architecture", "--", arch]);
    }
    // The files come first, since they decide which folders are links.
    const base = incomingOf(this.#base).map(this.#context.fileOf);
    for (const file of this.#options.scripts === "host" ? [] : base)
      await this.#extraction.extract(this.#context.root, file);
    await this.#dpkg.expectScripts();
    if (base.length === 0 && !this.#state.hasBase())
      await this.#configure(this.#state.unfinished().filter(isEssential));
  }

  /** Scripts count on all Essential packages, so those are unpacked before any is configured, and configured first. */
  async #installBase(): Promise<void> {
    for (const step of this.#base) {
      if (this.#isPlain(step)) this.#queue.push(step);
      else await this.#replace(step);
    }
    await this.#unpackQueue(["--force-depends"]);
    this.#extraction.close();
    await this.#configure(this.#state.unfinished().filter(isEssential));
    await this.#endRound();
  }

  async #take(step: CommitStep): Promise<void> {
    const { action, solvable } = step;
    if (action === "erase") {
      await this.#endRound();
      if (this.#state.has(solvable)) await this.#remove(solvable);
      return this.#endRound();
    }
    const leaving = new Set(this.#queue.flatMap(outgoingOf));
    if (!this.#state.canUnpack(solvable, leaving)) {
      await this.#endRound();
      await this.#configure(needsOf(solvable, "marked").flat());
    }
    if (this.#isPlain(step) && this.#state.canUnpack(solvable)) {
      this.#queue.push(step);
      return;
    }
    await this.#endRound();
    await this.#replace(step);
    await this.#endRound();
  }

  /** Whether unpacking the package is all there is to do. */
  #isPlain({ solvable, replaces }: CommitStep): boolean {
    return this.#state.clashesOf(solvable).length === 0 && replaces.every((old) => nameOf(old) === nameOf(solvable));
  }

  async #endRound(): Promise<void> {
    await this.#unpackQueue();
    await this.#configure(incomingOf(this.#waiting));
    this.#waiting = this.#waiting.filter(({ solvable }) => this.#state.isWaiting(solvable));
  }

  async #unpackQueue(force: readonly string[] = []): Promise<void> {
    if (this.#queue.length > 0) await this.#unpack(this.#queue.splice(0), force);
  }

  /** Unpacks a package that other packages have to make way for, or whose Pre-Depends come later. */
  async #replace(step: CommitStep): Promise<void> {
    const { solvable } = step;
    const isVital = (old: Solvable) => isEssential(old) || this.#state.isProtected(old);
    // An opponent that is to go anyway goes now: dpkg would leave it the files that both have, and then delete them.
    const replaced = targetsOf(solvable, "solvable:replaces");
    for (const old of new Set(this.#state.clashesOf(solvable))) {
      const hasSuccessor = this.#incoming.some(({ name }) => name === old.name);
      if (!hasSuccessor && !replaced.includes(old) && !isVital(old)) await this.#remove(old);
    }
    // Only what the order could not avoid is forced, and a later step puts each such thing right.
    const clashes = this.#state.clashesOf(solvable);
    const force = [
      ...(this.#state.canUnpack(solvable) ? [] : ["--force-depends"]),
      ...(clashes.length > 0 ? ["--force-conflicts"] : []),
      ...(clashes.some(isVital) ? ["--force-breaks"] : []),
    ];
    await this.#unpack([step], force);
    for (const old of outgoingOf(step)) if (this.#state.has(old)) await this.#remove(old);
  }

  async #unpack(steps: readonly CommitStep[], force: readonly string[]): Promise<void> {
    const { fileOf } = this.#context;
    const packages = incomingOf(steps);
    const files = packages.map((solvable) => this.#fileFor(solvable));
    const options = [...force, ...(this.#isCross ? ["--force-depends"] : [])];
    await this.#change(["--unpack", "--auto-deconfigure", ...options, "--", ...files], packages);
    const missing = packages.find((solvable) => !this.#state.has(solvable));
    if (missing) throw new CommitError("PACKAGE_FILE_DAMAGED", `${fileOf(missing)} holds another package`);
    this.#waiting.push(...steps);
  }

  async #remove(solvable: Solvable): Promise<void> {
    // What depends on it goes, or gets another provider, in a later step.
    const force = [
      ...["--force-depends", "--force-remove-reinstreq"],
      ...(isEssential(solvable) ? [REMOVE_ESSENTIAL] : []),
      ...(this.#state.isProtected(solvable) ? [REMOVE_PROTECTED] : []),
    ];
    await this.#change(["--remove", ...force, "--", nameOf(solvable)]);
  }

  async #configure(wanted: readonly Solvable[]): Promise<void> {
    const ready = this.#state.configurable(wanted);
    if (ready.length === 0) return;
    const isForced = this.#isCross || ready.some((solvable) => this.#state.lacksProvider(solvable));
    await this.#change(["--configure", ...(isForced ? ["--force-depends"] : []), "--", ...ready.map(nameOf)]);
  }

  async #change(args: readonly string[], unpacked: readonly Solvable[] = []): Promise<void> {
    await this.#dpkg.run(["--no-triggers", "--abort-after=1", ...args]);
    this.#state.update(this.installed(), ...unpacked);
  }
}
