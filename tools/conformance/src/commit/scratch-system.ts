import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Context, ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import { buildPackages, type Dist, type Recipe } from "./build-packages.js";

/** An Essential package with what maintainer scripts need to run within a root. */
export const SHELL: Recipe = { name: "shell", shell: true, scripts: true, fields: ["Essential: yes"] };

/** Fails the check unless two values are deeply equal. */
export function ensureSame(found: unknown, expected: unknown, what: string): void {
  ensure(isDeepStrictEqual(found, expected), `${what}: ${JSON.stringify(found)}, not ${JSON.stringify(expected)}`);
}

/** A root in a temporary folder, as rpm or dpkg sees it. */
export class ScratchSystem {
  readonly dist: Dist;
  readonly root: string;
  readonly #context: Context;

  /** The root does not exist yet. */
  constructor(dist: Dist, context: Context, name = "root") {
    ensure(process.getuid?.() === 0, "This check changes root into a scratch folder: use sudo or `unshare -r`");
    this.dist = dist;
    this.root = join(context.scratch(), name);
    this.#context = context;
  }

  /** A new folder with these packages. */
  build(...recipes: Recipe[]): string {
    return buildPackages(this.dist, this.#context.scratch(), recipes);
  }

  /** The text of a file within the root, or undefined. */
  read(path: string): string | undefined {
    return existsSync(join(this.root, path)) ? readFileSync(join(this.root, path), "utf8") : undefined;
  }

  write(path: string, text = ""): void {
    writeFileSync(join(this.root, path), text);
  }

  remove(path: string): void {
    rmSync(join(this.root, path), { force: true });
  }

  /** The scripts that ran since the last call. */
  takeTrace(): string[] {
    const trace = this.read("trace")?.trim().split("\n") ?? [];
    this.remove("trace");
    return trace;
  }

  /** Runs the system's own tool on this root. */
  tool(...args: string[]): string {
    const { root } = this;
    const quiet = this.dist === "rpm" ? ["--noplugins"] : [`--log=${root}/var/log/dpkg.log`];
    const place = this.dist === "rpm" ? ["--root", root] : [`--root=${root}`];
    return runPeer(this.dist === "rpm" ? "rpm" : "dpkg", [...place, ...quiet, ...args]).stdout;
  }

  /** `name-version` of every package, sorted, with dpkg's state unless that is `installed`. */
  packages(): string[] {
    const format = ["Package", "Version", "db:Status-Status"].map((field) => `\${${field}}`);
    const listing =
      this.dist === "rpm"
        ? this.tool("-qa", "--qf", "%{NAME}-%{VERSION}-1 installed\\n")
        : runPeer("dpkg-query", [`--root=${this.root}`, "-W", "-f", `${format[0]}-${format[1]} ${format[2]}\\n`])
            .stdout;
    const lines = listing.split("\n").filter((line) => line !== "" && !/ (not-installed|config-files)$/.test(line));
    return lines.map((line) => line.replace(/-1 /, " ").replace(/ installed$/, "")).sort();
  }

  /** Fails the check unless exactly these packages are installed, and the tool finds nothing wrong. */
  ensureSound(...expected: string[]): void {
    ensureSame(this.packages(), expected.toSorted(), "installed");
    ensureSame(this.tool(this.dist === "rpm" ? "-Va" : "--audit"), "", "the tool's complaints");
  }
}
