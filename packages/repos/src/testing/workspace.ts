import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { type LoadedPool, type LoadOptions, loadPool } from "../index.js";

export type Files = Record<string, string | Uint8Array>;

/** The built package, for scripts that run in another process. */
export const BUILT = new URL("../../dist/index.js", import.meta.url).href;
/** Neither the machine's proxy variables nor its netrc, and no waiting. */
export const network = { env: {}, retries: 0 };

export const digest = (data: string | Uint8Array, type = "sha256") => createHash(type).update(data).digest("hex");

export function put(root: string, files: Files): string {
  for (const path of Object.keys(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), files[path]);
  }
  return root;
}

/** A folder that lasts as long as the test. */
export function folder(files: Files = {}): string {
  const made = realpathSync(mkdtempSync(join(tmpdir(), "solvkit-repos-")));
  onTestFinished(() => rmSync(made, { recursive: true, force: true }));
  return put(made, files);
}

/** The path of a new file. */
export const file = (name: string, content: string | Uint8Array) => join(folder({ [name]: content }), name);

/** The same files below a folder. */
export const under = (prefix: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${prefix}/${path}`, content]));

/** The files below a folder, as relative paths. */
export function filesIn(root: string): string[] {
  const entries = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map((entry) => join(entry.parentPath, entry.name).slice(root.length + 1)).sort();
}

/** The names and contents of all files below a folder, as one text. */
export const everythingIn = (root: string) =>
  filesIn(root)
    .map((path) => path + readFileSync(join(root, path), "latin1"))
    .join();

/** Loads for amd64, with a cache of its own unless one is given. */
export const load = (options: LoadOptions) => loadPool({ arch: "amd64", network, cacheDir: folder(), ...options });

/** The packages that are not disabled, by repository. */
export function packagesOf({ pool }: LoadedPool): Record<string, string[]> {
  const shown = pool.repos.map((repo) => [
    repo.name,
    repo
      .solvables()
      .filter((one) => !one.disabled)
      .map(String),
  ]);
  return Object.fromEntries(shown);
}

/** The file of each package of the repositories. */
export async function allFiles(loaded: LoadedPool) {
  return (await loaded.filesOf(loaded.pool.solvables())).filter((one) => one !== undefined);
}

/** `CODE: message` of a failure, with `hidden` taken out. */
export async function refusal(work: Promise<unknown>, hidden = "\0"): Promise<string> {
  const error = await work.then(
    () => ({ code: "none", message: "it succeeded" }),
    (thrown) => thrown,
  );
  return `${error.code}: ${error.message}`.replaceAll(hidden, "");
}
