import { appendFileSync, mkdirSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { resolveInRoot } from "@solvkit/io";
import type { BackendContext } from "../backend.js";
import { CommitError, StepFailure } from "../commit-error.js";
import { runTool, tryTool } from "../run-tool.js";
import { ScriptRoot } from "../script-root.js";
import type { CommitStep } from "../steps.js";
import { hasShell } from "./bootstrap.js";
import { allowServices, forbidServices } from "./services.js";
import { ADMIN_DIR } from "./status.js";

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

/** Runs dpkg on one root, with what its scripts need there. */
export class DpkgTool {
  readonly #options: DpkgOptions;
  readonly #context: BackendContext;
  readonly #program: string;
  #common: string[] = [];
  #scriptRoot: ScriptRoot | undefined;
  #allowServices: (() => void) | undefined;

  constructor(options: DpkgOptions, context: BackendContext) {
    this.#options = options;
    this.#context = context;
    this.#program = options.program ?? "dpkg";
  }

  /** The architecture that this dpkg was built for. */
  async nativeArch(): Promise<string> {
    return (await runTool(this.#program, ["--print-architecture"], { root: this.#context.root })).trim();
  }

  /** Whether the caller's options, or this machine's, let two packages have one path. */
  async mayOverwrite(): Promise<boolean> {
    const { args = [] } = this.#options;
    if (args.some((arg) => arg.startsWith("--path-exclude"))) return true;
    const { stdout } = await tryTool(this.#program, [...args, "--force-help"], { root: this.#context.root });
    return /Currently enabled options:\s+(?:\S+,)?(?:overwrite|all)(?:,|\s|$)/.test(stdout);
  }

  /** Makes the database if it is missing, and brings it up to date. */
  async openDatabase(): Promise<void> {
    const { root } = this.#context;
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
    if (readdirSync(join(admin, "updates")).length > 0) await this.run(["--set-selections"]);
  }

  /** Gets another root ready for scripts, until {@link close}. */
  async expectScripts(): Promise<void> {
    const { root, warn } = this.#context;
    if (root === "/" || this.#allowServices) return;
    this.#allowServices = forbidServices(root);
    if (this.#options.scripts !== "host") this.#scriptRoot = await ScriptRoot.open(root, { proc: true, warn });
  }

  close(): void {
    const { root } = this.#context;
    if (this.#allowServices) this.#allowServices();
    else allowServices(root);
    this.#scriptRoot?.close(hasShell(root));
  }

  async run(args: readonly string[]): Promise<void> {
    const { root, output } = this.#context;
    const options = { root, output, env: NO_QUESTIONS, realPipes: true, launcher: this.#scriptRoot?.launcher ?? [] };
    const { error, stderr } = await tryTool(this.#program, [...this.#common, ...args], options);
    if (error === undefined) return;
    const lacksShell = stderr.includes("unable to execute") && this.#options.scripts !== "host" && !hasShell(root);
    const hint = "maintainer scripts run within the root, which has no /bin/sh; install the Essential packages too";
    const message = lacksShell ? `${error.message} (${hint})` : error.message;
    const culprit = this.#culpritIn(stderr);
    throw culprit ? new StepFailure(culprit, message) : new CommitError("TOOL_FAILED", message);
  }

  #culpritIn(stderr: string): CommitStep | undefined {
    const [, file, name] = /^dpkg: error processing (?:archive (.+)|package (\S+)) \(--/m.exec(stderr) ?? [];
    return this.#context.steps.find(
      ({ action, solvable }) =>
        [solvable.name, `${solvable.name}:${solvable.arch}`].includes(name) ||
        (action !== "erase" && this.#context.fileOf(solvable) === file),
    );
  }
}
