import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Solvable } from "@solvkit/core";
import { type Backend, type BackendContext, type InstalledPackage, labelOf } from "../backend.js";
import { CommitError } from "../commit-error.js";
import { runTool, type ToolResult, tryTool } from "../run-tool.js";
import { type Session, sessionBackend } from "../session.js";
import { type CommitStep, outgoingOf } from "../steps.js";
import { chooseDatabase, withinRoot } from "./database.js";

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

/** Applies each step with one call of rpm. Scriptlets run within the root. */
export function rpmBackend(options: RpmOptions = {}): Required<Backend> {
  return sessionBackend((context) => new RpmSession(options, context));
}

class RpmSession implements Session {
  readonly #options: RpmOptions;
  readonly #context: BackendContext;
  readonly #program: string;
  readonly #present: Set<Solvable>;
  readonly #outgoing: Set<Solvable>;
  #common: string[] = [];

  constructor(options: RpmOptions, context: BackendContext) {
    this.#options = options;
    this.#context = context;
    this.#program = options.program ?? "rpm";
    this.#present = new Set(context.pool.installed?.solvables());
    this.#outgoing = new Set(context.steps.flatMap(outgoingOf));
  }

  async prepare(): Promise<void> {
    const { root } = this.#context;
    const toolDefault = (await runTool(this.#program, ["--eval", "%{_dbpath}"], { root })).trim();
    refuseMacros(root);
    const database = withinRoot(root, this.#options.database ?? chooseDatabase(root, toolDefault));
    refuseMacros(database);
    mkdirSync(join(root, database), { recursive: true });
    const quiet = root === "/" ? [] : HOST_PLUGINS.flatMap((name) => ["--define", `__transaction_${name} %{nil}`]);
    this.#common = ["--root", root, "--dbpath", database, ...quiet];
  }

  async installed(): Promise<InstalledPackage[]> {
    const args = [...this.#common, "--query", "--all", "--nodigest", "--nosignature", "--queryformat", QUERY_FORMAT];
    const lines = (await runTool(this.#program, args, { root: this.#context.root })).split("\n");
    return lines.filter(Boolean).map((line) => {
      const [name, evr, arch] = line.split("\t");
      return { name, evr, arch };
    });
  }

  async apply(step: CommitStep): Promise<void> {
    const { solvable } = step;
    let leftovers = outgoingOf(step);
    if (step.action !== "erase") {
      // --upgrade also takes away other versions and architectures of the name, which may be meant to stay.
      const namesakes = solvable.pool.whatProvides(solvable.pool.dep(solvable.name));
      const stays = (other: Solvable) =>
        other.name === solvable.name && this.#present.has(other) && !step.replaces.includes(other);
      const isBeside = step.multiversion || namesakes.some(stays);
      await this.#install(step, isBeside ? "--install" : "--upgrade");
      this.#present.add(solvable);
      const isGone = (old: Solvable) =>
        isBeside ? labelOf(old) === labelOf(solvable) : old.name === solvable.name && old.arch === solvable.arch;
      leftovers = leftovers.filter((old) => !isGone(old));
    }
    for (const old of leftovers) await this.#erase(old, step.action === "erase");
    for (const old of outgoingOf(step)) this.#present.delete(old);
  }

  async #install(step: CommitStep, mode: string): Promise<void> {
    // The solver has checked dependencies, versions and architectures for the whole transaction.
    const args = [mode, "--nodeps", "--oldpackage", "--ignorearch", "--nomanifest"];
    if (step.replaces.some((old) => labelOf(old) === labelOf(step.solvable))) args.push("--replacepkgs");
    args.push(...(this.#options.installArgs ?? []));
    await withPlainName(this.#context.fileOf(step.solvable), async (file) => {
      const { error, stderr } = await this.#rpm([...args, "--", file]);
      if (error === undefined) return;
      const owners = [...stderr.matchAll(/ conflicts with file from package (\S+)$/gm)].map((match) => match[1]);
      const leaving = new Set([...this.#outgoing].filter((old) => this.#present.has(old)).map(labelOf));
      if (owners.length === 0 || !owners.every((owner) => leaving.has(owner.replace(/-0:/, "-")))) throw error;
      // The files move here from packages that a later step takes away.
      const second = await this.#rpm([...args, "--replacefiles", "--", file]);
      if (second.error) throw second.error;
    });
  }

  async #erase(solvable: Solvable, isExpected: boolean): Promise<void> {
    const isGone = async () => !(await this.installed()).some((entry) => labelOf(entry) === labelOf(solvable));
    // rpm has mostly taken an obsoleted package away by itself.
    if (!isExpected && (await isGone())) return;
    const args = ["--erase", "--nodeps", "--allmatches", "--", labelOf(solvable)];
    const { error, stderr } = await this.#rpm(args);
    if (error && !(stderr.includes(" is not installed") && (await isGone()))) throw error;
  }

  #rpm(args: readonly string[]): Promise<ToolResult> {
    // A file conflict is either overcome by a second attempt, or told in the step's error.
    const output = (text: string) => {
      const shown = text.replace(/^\tfile .* conflicts with file from package .*\n/gm, "");
      if (shown !== "") this.#context.output(shown);
    };
    return tryTool(this.#program, [...this.#common, ...args], {
      root: this.#context.root,
      output,
      noise: DEBIAN_ADVICE,
    });
  }
}

function refuseMacros(path: string): void {
  if (!path.includes("%")) return;
  throw new CommitError("ROOT_UNUSABLE", `rpm cannot work in ${path}: it takes "%" in a path for a macro`);
}

/** rpm expands macros, globs and spaces in the name of a package file, so it gets a link in place of an odd name. */
async function withPlainName(file: string, use: (file: string) => Promise<void>): Promise<void> {
  if (/^[\w/.+~^:,=@-]+$/.test(file)) return use(file);
  const folder = mkdtempSync(join(/^[\w/.-]+$/.test(tmpdir()) ? tmpdir() : "/tmp", "solvkit-"));
  try {
    symlinkSync(file, join(folder, "package.rpm"));
    await use(join(folder, "package.rpm"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
