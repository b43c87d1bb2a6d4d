import { readFileSync } from "node:fs";
import { Script } from "node:vm";

/** Loads the bundle's CommonJS chunks, each with its saved bytecode if there is any. */
export class ChunkLoader {
  /** What has been compiled, by the name of the chunk. */
  readonly scripts = new Map<string, Script>();
  private readonly modules = new Map<string, { exports: unknown }>();
  private readonly folder: string;
  private readonly requireLibrary: (name: string) => unknown;
  private readonly bytecodeOf: (chunk: string) => Buffer | undefined;

  constructor(
    folder: string,
    requireLibrary: (name: string) => unknown,
    bytecodeOf: (chunk: string) => Buffer | undefined,
  ) {
    this.bytecodeOf = bytecodeOf;
    this.folder = folder;
    this.requireLibrary = requireLibrary;
  }

  /** The `main` function of the chunk `entry`. */
  mainOf(entry: string): (args: readonly string[]) => Promise<number> {
    return (this.require(`./${entry}`) as typeof import("../main.js")).main;
  }

  private readonly require = (name: string): unknown => {
    if (!name.startsWith("./")) return this.requireLibrary(name);
    const chunk = name.slice(2);
    const path = `${this.folder}/${chunk}`;
    let module = this.modules.get(path);
    if (module === undefined) {
      module = { exports: {} };
      this.modules.set(path, module);
      const source = `(function (module, exports, require, __filename) {${readFileSync(path, "utf8")}\n})`;
      const script = new Script(source, { filename: path, cachedData: this.bytecodeOf(chunk) });
      this.scripts.set(chunk, script);
      script.runInThisContext()(module, module.exports, this.require, path);
    }
    return module.exports;
  };
}
