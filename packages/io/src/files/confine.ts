import { codeOf } from "@solvkit/errors/internal";
import { fs, nodePath } from "../builtins.js";
import { fileError, IoError } from "../io-error.js";

/**
 * Joins a relative path from metadata to `directory`, and fails with `UNSAFE_PATH` if it is absolute, climbs
 * out, names the directory itself, or holds a backslash or control character. It does not look at the disk;
 * where links may be present, see {@link resolveInRoot}.
 */
export function joinInside(directory: string, untrusted: string): string {
  const { join, posix } = nodePath();
  const refuse = (why: string) => new IoError("UNSAFE_PATH", `the path "${untrusted}" ${why}`, { path: directory });
  if (/[\p{Cc}\\]/u.test(untrusted)) throw refuse("holds a backslash or a control character");
  if (/^(\/|[a-z]:\/)/i.test(untrusted)) throw refuse("is absolute");
  const relative = posix.normalize(untrusted);
  if (relative === ".." || relative.startsWith("../")) throw refuse("leads out of this directory");
  if (relative === "." || relative === "./") throw refuse("names no file");
  return join(directory, relative);
}

const MAX_LINKS = 40;

/**
 * Where `path` is on this machine for a system whose root is `root`. Links are followed as after a chroot:
 * absolute targets start at `root`, and `..` stops there. The path need not exist.
 */
export function resolveInRoot(root: string, path: string): string {
  const { join, resolve } = nodePath();
  const base = resolve(root);
  const resolved: string[] = [];
  const remaining = path.split("/").reverse();
  let links = 0;
  for (let part = remaining.pop(); part !== undefined; part = remaining.pop()) {
    if (part === "..") resolved.pop();
    if (part === ".." || part === "." || part === "") continue;
    const target = linkTarget(join(base, resolved.join("/"), part));
    if (target === undefined) {
      resolved.push(part);
      continue;
    }
    if (++links > MAX_LINKS) throw fileError({ code: "ELOOP" }, join(base, path));
    if (target.startsWith("/")) resolved.length = 0;
    remaining.push(...target.split("/").reverse());
  }
  return join(base, resolved.join("/"));
}

function linkTarget(path: string): string | undefined {
  try {
    return fs().lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? fs().readlinkSync(path) : undefined;
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw fileError(error, path);
  }
}
