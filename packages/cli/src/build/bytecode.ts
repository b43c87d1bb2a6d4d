import { existsSync, lstatSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import type { Script } from "node:vm";
import { BytecodeFolder, describeNodeBuild, isPrivate, shortName } from "./bytecode-folder.js";

/** Where a run gets its bytecode. No method throws: without bytecode the command only starts more slowly. */
export interface Bytecode {
  read(chunk: string): Buffer | undefined;
  /** Keeps what the run has compiled, by chunk, if later runs gain by it. */
  save(scripts: ReadonlyMap<string, Script>): void;
}

const NO_BYTECODE: Bytecode = { read: () => undefined, save: () => {} };

/** Each release of solvkit or Node.js has a folder in the user's cache, and only the newest stay. */
const MAX_FOLDERS = 4;

/** Where the build leaves bytecode for the Node.js that runs it. It is not published. */
export function builtFolder(bundle: string, nodeBuild: string): BytecodeFolder {
  return new BytecodeFolder(`${bundle}/../bytecode/${shortName(nodeBuild)}`, nodeBuild, "install");
}

/** The library's default cache folder, which cannot be asked before its code is loaded. */
function userCache(): string {
  const given = process.env.XDG_CACHE_HOME;
  return join(given && isAbsolute(given) ? given : join(homedir(), ".cache"), "solvkit");
}

function removeOldFolders(parent: string): void {
  const folders = readdirSync(parent).map((name) => ({ name, time: lstatSync(join(parent, name)).mtimeMs }));
  for (const { name } of folders.sort((a, b) => b.time - a.time).slice(MAX_FOLDERS)) {
    rmSync(join(parent, name), { recursive: true, force: true });
  }
}

/** Makes the folder if need be, and tells whether it is fit to hold code. */
function claimFolder(path: string): boolean {
  let nearest = path;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  // Under sudo, the home may be someone else's, who could not use a cache folder that root has made.
  if (statSync(nearest).uid !== process.geteuid?.()) return false;
  if (nearest !== path) {
    mkdirSync(path, { recursive: true, mode: 0o700 });
    if (isPrivate(lstatSync(dirname(path)))) removeOldFolders(dirname(path));
  }
  return isPrivate(lstatSync(path));
}

/**
 * Bytecode that the command saves for itself. It holds only the functions that have run, so it is saved again after
 * each new kind of run, which is known by the chunks that it loads.
 */
function userBytecode(folder: BytecodeFolder): Bytecode {
  let isComplete = true;
  return {
    read(chunk) {
      const bytecode = folder.read(chunk);
      isComplete &&= bytecode !== undefined;
      return bytecode;
    },
    save(scripts) {
      try {
        const mark = join(folder.path, `${shortName([...scripts.keys()].sort().join())}.seen`);
        const isAccepted = [...scripts.values()].every((script) => !script.cachedDataRejected);
        if ((isComplete && isAccepted && existsSync(mark)) || !claimFolder(folder.path)) return;
        for (const [chunk, script] of scripts) folder.write(chunk, script.createCachedData());
        writeFileSync(mark, "");
      } catch {
        // The next run compiles the source again.
      }
    },
  };
}

/** The build's bytecode for the bundle whose first chunk is `entry` if this Node.js wrote it, or else the user's. */
export function findBytecode(bundle: string, entry: string, args: readonly string[]): Bytecode {
  try {
    const nodeBuild = describeNodeBuild();
    const built = builtFolder(bundle, nodeBuild);
    if (existsSync(built.path)) return { ...NO_BYTECODE, read: (chunk) => built.read(chunk) };
    if (args.includes("--no-cache")) return NO_BYTECODE;
    // V8 refuses bytecode that was made under other flags.
    const name = shortName(JSON.stringify([nodeBuild, entry, process.execArgv, process.env.NODE_OPTIONS]));
    const path = join(userCache(), "bytecode", name);
    return isAbsolute(path) ? userBytecode(new BytecodeFolder(path, nodeBuild, "user")) : NO_BYTECODE;
  } catch {
    return NO_BYTECODE;
  }
}
