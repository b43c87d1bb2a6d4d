import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { resolveInRoot } from "@solvkit/io";
import { tryTool } from "./run-tool.js";

/** Linux's numbers for each device. `null` is last, so a root that has it has them all. */
const DEVICES = { zero: "1 5", full: "1 7", random: "1 8", urandom: "1 9", tty: "5 0", null: "1 3" };
const LINKS = { fd: "/proc/self/fd", stdin: "fd/0", stdout: "fd/1", stderr: "fd/2" };

// These scripts get the root's /dev as $1 and its /proc as $2.
const MAKE_NODES = Object.entries(DEVICES).map(
  ([name, numbers]) => `[ -e "$1/${name}" ] || [ -L "$1/${name}" ] || mknod -m 666 "$1/${name}" c ${numbers}`,
);
const BIND_NODES = Object.keys(DEVICES).map((name) => `mount -n --bind /dev/${name} "$1/${name}"`);
const MOUNT_PROC = 'mount -n -t proc -o ro proc "$2" 2>/dev/null || mount -n --rbind /proc "$2"';

function isWorkingDevice(path: string): boolean {
  try {
    if (!lstatSync(path).isCharacterDevice()) return false;
    // A file system that is mounted with nodev holds nodes, but does not open them.
    closeSync(openSync(path, "r"));
    return true;
  } catch {
    return false;
  }
}

/**
 * Gives the scripts that run within a root the devices, and the /proc, that they count on. Whatever is mounted lives
 * in a mount namespace of the tool's own, and so ends with the tool however that ends.
 */
export class ScriptRoot {
  readonly #root: string;
  readonly #dev: string;
  readonly #proc: string;
  readonly #mounts: string[] = [];
  /** What was made, in that order. Empty files among it are mount points. */
  readonly #made: string[] = [];

  private constructor(root: string) {
    this.#root = root;
    this.#dev = resolveInRoot(root, "dev");
    this.#proc = resolveInRoot(root, "proc");
  }

  /** The running system, and a root whose /dev/null works already, keep their /dev as it is. */
  static async open(
    root: string,
    options: { proc: boolean; warn: ((message: string) => void) | undefined },
  ): Promise<ScriptRoot> {
    const opened = new ScriptRoot(root);
    if (root === "/") return opened;
    if (options.proc) await opened.#provideProc();
    if (isWorkingDevice(join(opened.#dev, "null")) || (await opened.#provideDevices())) return opened;
    options.warn?.(`Scripts find no working /dev/null in ${root}: this user can neither make a device nor mount one`);
    return opened;
  }

  /** The words to put before the tool's command. */
  get launcher(): string[] {
    return this.#mounts.length === 0 ? [] : this.#launcherFor(this.#mounts);
  }

  /** Takes away what was made. With `keep`, folders, device nodes and links stay, as parts of a system. */
  close(keep: boolean): void {
    for (const path of this.#made.splice(0).reverse()) {
      const found = lstatSync(path, { throwIfNoEntry: false });
      if (found === undefined || (keep && !found.isFile())) continue;
      if (!found.isDirectory()) rmSync(path);
      else if (readdirSync(path).length === 0) rmdirSync(path);
    }
  }

  #launcherFor(mounts: readonly string[]): string[] {
    return ["unshare", "--mount", ...this.#shell([...mounts, "shift 2", 'exec "$@"'])];
  }

  #shell(lines: readonly string[]): string[] {
    return ["sh", "-ec", lines.join("\n"), "sh", this.#dev, this.#proc];
  }

  async #succeeds([program, ...args]: readonly string[]): Promise<boolean> {
    return tryTool(program, args, { root: this.#root }).then(
      ({ error }) => error === undefined,
      () => false,
    );
  }

  async #mount(lines: readonly string[]): Promise<boolean> {
    const works = await this.#succeeds([...this.#launcherFor(lines), "true"]);
    if (works) this.#mounts.push(...lines);
    return works;
  }

  #makeFolder(path: string): void {
    if (mkdirSync(path, { recursive: true, mode: 0o755 }) !== undefined) this.#made.push(path);
  }

  async #provideProc(): Promise<void> {
    if (existsSync(join(this.#proc, "self"))) return;
    this.#makeFolder(this.#proc);
    await this.#mount([MOUNT_PROC]);
  }

  async #provideDevices(): Promise<boolean> {
    this.#makeFolder(this.#dev);
    const paths = Object.keys(DEVICES).map((name) => join(this.#dev, name));
    const entryAt = (path: string) => lstatSync(path, { throwIfNoEntry: false });
    // A regular file is what a script left when it wrote to a device that was not there.
    for (const path of paths) if (entryAt(path)?.isFile()) rmSync(path);
    this.#made.push(...paths.filter((path) => entryAt(path) === undefined));
    const hasProc = this.#mounts.length > 0 || existsSync(join(this.#proc, "self"));
    for (const [name, target] of Object.entries(LINKS)) {
      const path = join(this.#dev, name);
      if (entryAt(path) !== undefined) continue;
      // Without /proc a link would make scripts fail, so they write to a file, which goes afterwards.
      if (hasProc) symlinkSync(target, path);
      this.#made.push(path);
    }
    if ((await this.#succeeds(this.#shell(MAKE_NODES))) && isWorkingDevice(join(this.#dev, "null"))) return true;
    // mount would follow a link out of the root.
    if (paths.some((path) => entryAt(path)?.isSymbolicLink())) return false;
    for (const path of paths) if (entryAt(path) === undefined) writeFileSync(path, "");
    return this.#mount(BIND_NODES);
  }
}
