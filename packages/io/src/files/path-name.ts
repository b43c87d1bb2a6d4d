import { fs, nodePath, os } from "../builtins.js";

/**
 * A path that is always in normal form: `a//b/../c/` is `./a/c` and `/..` is `/`; the empty path stays empty.
 * A backslash also separates, and a leading `~` or `~user` is that user's home. Links are not followed.
 */
export class PathName {
  readonly #name: string;

  constructor(path: string | PathName = "") {
    this.#name = typeof path === "string" ? normalize(expandHome(path.replaceAll("\\", "/"))) : path.#name;
  }

  /** Whether this is the empty path. */
  empty(): boolean {
    return this.#name === "";
  }

  /** Whether the path starts at `/`. */
  absolute(): boolean {
    return this.#name.startsWith("/");
  }

  /** Whether the path is neither empty nor absolute. */
  relative(): boolean {
    return !this.empty() && !this.absolute();
  }

  /** All but the last part. */
  dirName(): PathName {
    return this.empty() ? this : new PathName(nodePath().posix.dirname(this.#name));
  }

  /** The last part; `/` for the root. */
  baseName(): string {
    return this.#name === "/" ? "/" : nodePath().posix.basename(this.#name);
  }

  /** The path taken from `/`, not from the working directory. */
  absoluteName(): PathName {
    return this.relative() ? new PathName(`/${this.#name}`) : this;
  }

  /** The path taken from `.`. */
  relativeName(): PathName {
    return this.absolute() ? new PathName(`.${this.#name}`) : this;
  }

  /** This path with `other` below it. A `~` in a text `other` is an ordinary name. */
  cat(other: string | PathName): PathName {
    return new PathName(this.empty() ? other : `${this.#name}/${other}`);
  }

  /** This path with `suffix` added to its last part. */
  extend(suffix: string): PathName {
    return new PathName(this.#name + suffix);
  }

  /** Whether both have the same normal form. */
  equals(other: string | PathName): boolean {
    return this.#name === new PathName(other).#name;
  }

  /** The normal form. */
  toString(): string {
    return this.#name;
  }

  /** The same as `toString`. */
  toJSON(): string {
    return this.#name;
  }
}

function normalize(path: string): string {
  if (path === "") return "";
  const normal = nodePath()
    .posix.normalize(path)
    .replace(/(?<=.)\/$/s, "");
  return /^(\/|\.\.?(\/|$))/.test(normal) ? normal : `./${normal}`;
}

/** An unknown user's `~name` stays as it is, as in a shell. */
function expandHome(path: string): string {
  return path.replace(/^~([^/]*)/, (written, user: string) => homeOf(user) || written);
}

function homeOf(user: string): string | undefined {
  try {
    if (user === "") return os().homedir();
    const accounts = fs().readFileSync("/etc/passwd", "utf8").split("\n");
    return accounts.map((line) => line.split(":")).find(([name]) => name === user)?.[5];
  } catch {
    return undefined;
  }
}
