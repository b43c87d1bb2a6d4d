import { readFileSync } from "node:fs";
import { Script } from "node:vm";

function readIfPossible(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Loads the bundle's CommonJS chunks, each with the bytecode that the build saved beside it. V8 refuses bytecode of
 * another version or made with other flags, and then compiles the source as usual.
 */
export class ChunkLoader {
  /** What has been compiled, by path. */
  readonly scripts = new Map<string, Script>();
  private readonly modules = new Map<string, { exports: unknown }>();
  private readonly folder: string;
  private readonly requireLibrary: (name: string) => unknown;

  constructor(folder: string, requireLibrary: (name: string) => unknown) {
    this.folder = folder;
    this.requireLibrary = requireLibrary;
  }

  /** The `main` function of the chunk `entry`. */
  mainOf(entry: string): (args: readonly string[]) => Promise<number> {
    return (this.require(`./${entry}`) as typeof import("../main.js")).main;
  }

  private readonly require = (name: string): unknown => {
    if (!name.startsWith("./")) return this.requireLibrary(name);
    const path = this.folder + name.slice(1);
    let module = this.modules.get(path);
    if (module === undefined) {
      module = { exports: {} };
      this.modules.set(path, module);
      const source = `(function (module, exports, require, __filename) {${readFileSync(path, "utf8")}\n})`;
      const script = new Script(source, { filename: path, cachedData: readIfPossible(`${path}.bytecode`) });
      this.scripts.set(path, script);
      script.runInThisContext()(module, module.exports, this.require, path);
    }
    return module.exports;
  };
}
