import { appendFileSync, mkdirSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Solvable } from "@solvkit/core";
import { resolveInRoot } from "@solvkit/io";
import type { Backend, BackendContext, StepProgress } from "../backend.js";
import { CommitError } from "../commit-error.js";
import { runTool, tryTool } from "../run-tool.js";
import { type Session, sessionBackend } from "../session.js";
import { type CommitStep, incomingOf, outgoingOf } from "../steps.js";
import { extractPackages, hasShell } from "./bootstrap.js";
import { DpkgState } from "./dpkg-state.js";
import { closureOf, isEssential, needsOf, targetsOf } from "./relations.js";
import { ADMIN_DIR, readStatus, type StatusEntry } from "./status.js";

/** Options of {@link dpkgBackend}. */
export interface DpkgOptions {
  /** Default: `dpkg`, found through PATH. */
  readonly program?: string | undefined;
  /**
   * Where maintainer scripts run: within the root (`chroot`, the default), or on this machine with the root in
   * `DPKG_ROOT` (`host`). A script that ignores that variable then changes this machine.
   */
  readonly scripts?: "chroot" | "host" | undefined;
  /** Further options for every call, such as `--path-exclude=/usr/share/doc/*` or `--force-remove-essential`. */
  readonly args?: readonly string[] | undefined;
}

const NO_QUESTIONS = { DEBIAN_FRONTEND: "noninteractive", DEBCONF_NONINTERACTIVE_SEEN: "true" };
const REMOVE_ESSENTIAL = "--force-remove-essential";

/** Unpacks each package with dpkg, and configures it as soon as what it depends on is there. It asks no questions. */
export function dpkgBackend(options: DpkgOptions = {}): Required<Backend> {
  return sessionBackend((context) => new DpkgSession(options, context));
}

function nameOf({ name, arch }: Solvable): string {
  return `${name}:${arch}`;
}

class DpkgSession implements Session {
  readonly #options: DpkgOptions;
  readonly #context: BackendContext;
  readonly #program: string;
  readonly #state: DpkgState;
  readonly #incoming: Solvable[];
  #common: string[] = [];
  #nativeArch = "";
  #waiting: CommitStep[] = [];
  /** In a new system, scripts count on all Essential packages, so those are unpacked before any is configured. */
  #baseToUnpack = new Set<Solvable>();
  #hasStarted = false;
  /** Whether the root is for another architecture than this dpkg, which then misjudges dependencies of `all`. */
  #isCross = false;

  constructor(options: DpkgOptions, context: BackendContext) {
    this.#options = options;
    this.#context = context;
    this.#program = options.program ?? "dpkg";
    this.#state = new DpkgState(context.pool.installed?.solvables() ?? [], context.steps);
    this.#incoming = incomingOf(context.steps);
  }

  async prepare(): Promise<void> {
    const { root, pool } = this.#context;
    this.#refuseEssentialRemoval();
    this.#nativeArch = (await runTool(this.#program, ["--print-architecture"], { root })).trim();
    this.#isCross = pool.arch !== undefined && pool.arch !== this.#nativeArch;
    const admin = resolveInRoot(root, ADMIN_DIR);
    const log = resolveInRoot(root, "var/log/dpkg.log");
    for (const folder of [join(admin, "info"), join(admin, "updates"), dirname(log)]) {
      mkdirSync(folder, { recursive: true });
    }
    appendFileSync(resolveInRoot(root, `${ADMIN_DIR}/status`), "");
    this.#common = [
      // dpkg reads this machine's configuration whatever the root, so its log and path filters are overridden.
      ...(root === "/" ? [] : [`--root=${root}`, `--admindir=${admin}`, `--log=${log}`, "--path-include=*"]),
      ...(root === "/" || process.getuid?.() === 0 ? [] : ["--force-not-root"]),
      ...(this.#options.scripts === "host" ? ["--force-script-chrootless"] : []),
      "--force-confdef",
      "--force-confold",
      ...(this.#options.args ?? []),
    ];
    // A killed dpkg leaves a journal, which any call that may write folds into the status file.
    if (readdirSync(join(admin, "updates")).length > 0) await this.#dpkg(["--set-selections"]);
  }

  installed(): StatusEntry[] {
    return readStatus(this.#context.root);
  }

  async apply(step: CommitStep): Promise<StepProgress> {
    if (!this.#hasStarted) await this.#start();
    if (step.action !== "erase") {
      await this.#unpack(step.solvable);
      this.#waiting.push(step);
    }
    for (const old of outgoingOf(step)) if (this.#state.has(old)) await this.#remove(old);
    if (this.#baseToUnpack.size === 0) await this.#configure(this.#waiting.map(({ solvable }) => solvable));
    this.#waiting = this.#waiting.filter(({ solvable }) => this.#state.isWaiting(solvable));
    return { waiting: this.#waiting };
  }

  /** Triggers run once, here. After a full run, so does whatever is left to configure, from earlier runs too. */
  async finish(status: string): Promise<void> {
    if (status === "done")
      await this.#dpkg(["--configure", "--pending", ...(this.#isCross ? ["--force-depends"] : [])]);
    else if (this.#hasStarted) await this.#dpkg(["--triggers-only", "--pending"]);
  }

  #refuseEssentialRemoval(): void {
    if (this.#options.args?.includes(REMOVE_ESSENTIAL)) return;
    const replaced = new Set(this.#incoming.flatMap((solvable) => targetsOf(solvable, "solvable:replaces")));
    const lost = this.#context.steps.find(
      ({ action, solvable }) => action === "erase" && isEssential(solvable) && !replaced.has(solvable),
    );
    if (lost === undefined) return;
    throw new CommitError("ESSENTIAL_PACKAGE", `The plan removes ${lost.solvable}, which is marked Essential`);
  }

  async #start(): Promise<void> {
    const { root, steps, fileOf } = this.#context;
    this.#hasStarted = true;
    this.#state.update(this.installed());
    for (const arch of new Set(this.#incoming.map((solvable) => solvable.arch))) {
      if (arch !== "all" && arch !== this.#nativeArch) await this.#dpkg(["--add-architecture", "--", arch]);
    }
    if (this.#options.scripts === "host" || this.#state.hasBase()) return;
    const fresh = steps.filter(({ action }) => action === "install").map(({ solvable }) => solvable);
    this.#baseToUnpack = closureOf(fresh.filter(isEssential), new Set(fresh));
    await extractPackages(root, [...this.#baseToUnpack].map(fileOf));
  }

  async #unpack(solvable: Solvable): Promise<void> {
    if (!this.#baseToUnpack.delete(solvable)) await this.#configure(needsOf(solvable, "marked").flat());
    // An opponent that is to go anyway goes now: dpkg would leave it the files that both have, and then delete them.
    const replaced = targetsOf(solvable, "solvable:replaces");
    for (const old of new Set(this.#state.clashesOf(solvable))) {
      const hasSuccessor = this.#incoming.some(({ name }) => name === old.name);
      if (!hasSuccessor && !replaced.includes(old) && !isEssential(old)) await this.#remove(old);
    }
    // Only what the order could not avoid is forced, and a later step puts each such thing right.
    const clashes = this.#state.clashesOf(solvable);
    const force = [
      ...(this.#state.canUnpack(solvable) && !this.#isCross ? [] : ["--force-depends"]),
      ...(clashes.length > 0 ? ["--force-conflicts"] : []),
      ...(clashes.some(isEssential) ? ["--force-breaks"] : []),
    ];
    await this.#change(["--unpack", "--auto-deconfigure", ...force, "--", this.#context.fileOf(solvable)], solvable);
    if (this.#state.has(solvable)) return;
    throw new CommitError("PACKAGE_FILE_DAMAGED", `${this.#context.fileOf(solvable)} holds another package`);
  }

  async #remove(solvable: Solvable): Promise<void> {
    // What depends on it goes, or gets another provider, in a later step.
    const force = ["--force-depends", "--force-remove-reinstreq", ...(isEssential(solvable) ? [REMOVE_ESSENTIAL] : [])];
    await this.#change(["--remove", ...force, "--", nameOf(solvable)]);
  }

  async #configure(wanted: readonly Solvable[]): Promise<void> {
    const ready = this.#state.configurable(wanted);
    if (ready.length === 0) return;
    const isForced = this.#isCross || ready.some((solvable) => this.#state.lacksProvider(solvable));
    await this.#change(["--configure", ...(isForced ? ["--force-depends"] : []), "--", ...ready.map(nameOf)]);
  }

  async #change(args: readonly string[], unpacked?: Solvable): Promise<void> {
    await this.#dpkg(["--no-triggers", ...args]);
    this.#state.update(this.installed(), unpacked);
  }

  async #dpkg(args: readonly string[]): Promise<void> {
    const { root, output } = this.#context;
    const options = { root, output, env: NO_QUESTIONS };
    const { error, stderr } = await tryTool(this.#program, [...this.#common, ...args], options);
    if (error === undefined) return;
    if (!stderr.includes("unable to execute") || this.#options.scripts === "host" || hasShell(root)) throw error;
    const hint = "maintainer scripts run within the root, which has no /bin/sh; install the Essential packages too";
    throw new CommitError("TOOL_FAILED", `${error.message} (${hint})`);
  }
}
