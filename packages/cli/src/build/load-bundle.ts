import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

/** The bundled command, compiled. */
export interface Bundle {
  readonly main: (args: readonly string[]) => Promise<number>;
  readonly script: Script;
}

function readIfPossible(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Loads the bundle at `path` with the bytecode that the build saved beside it. V8 refuses bytecode of another version
 * or made with other flags, and then compiles the source as usual.
 */
export function loadBundle(path: string, require: (name: string) => unknown): Bundle {
  // The bundle is ASCII, and Latin-1 is the quickest way to decode that.
  const source = `(function (module, require, bundleUrl) {${readFileSync(path, "latin1")}\n})`;
  const script = new Script(source, { filename: path, cachedData: readIfPossible(`${path}.bytecode`) });
  const module = { exports: {} as Pick<Bundle, "main"> };
  script.runInThisContext()(module, require, pathToFileURL(path).href);
  return { main: module.exports.main, script };
}
