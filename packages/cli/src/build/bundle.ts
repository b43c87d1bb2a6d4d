// Bundles the command with solvkit's packages, in chunks that are loaded as a command needs them.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { build, type InputOptions, type OutputOptions, type Plugin } from "rolldown";

const FOLDER = resolve("dist/bundle");
const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Other people's libraries stay outside, under their own licences, so this package must depend on each. */
function isExternal(id: string): boolean {
  const name = /^(@[^/]+\/)?[^/]*/.exec(id)?.[0] ?? id;
  if (/^[.\0]/.test(id) || isAbsolute(id) || name === "solvkit" || name.startsWith("@solvkit/")) return false;
  if (isBuiltin(id) || name in dependencies) return true;
  throw new Error(`Add ${name} to the dependencies in packages/cli/package.json`);
}

/** A module looks for its worker beside itself, so each is bundled apart, under its own name. */
const workers = new Set<string>();
const findWorkers: Plugin = {
  name: "find-workers",
  transform(code, id) {
    for (const [, name] of code.matchAll(/new URL\("(\.\/[\w-]+\.js)", import\.meta\.url\)/g)) {
      workers.add(join(dirname(id), name));
    }
  },
};

/** Each file appears whole, because the command may be running. */
function publish(name: string, content: string): string {
  writeFileSync(join(FOLDER, `${name}.${process.pid}`), content);
  renameSync(join(FOLDER, `${name}.${process.pid}`), join(FOLDER, name));
  return name;
}

/** Returns the names of the files written, the entry's first. */
async function bundle(input: string, constants: Record<string, string>, output: OutputOptions): Promise<string[]> {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const options: InputOptions = {
    input: resolve(input),
    platform: "node",
    external: isExternal,
    plugins: [findWorkers],
  };
  const result = await build({
    ...options,
    transform: { define },
    optimization: { inlineConst: { mode: "all" } },
    checks: { ineffectiveChunkOptimization: false, pluginTimings: false },
    write: false,
    // Code restored from bytecode cannot call import(); require() reads ES modules too.
    output: {
      format: "cjs",
      dynamicImportInCjs: false,
      comments: false,
      minify: { compress: false, mangle: false },
      ...output,
    },
  });
  return result.output.flatMap((file) => (file.type === "chunk" ? [publish(file.fileName, file.code)] : []));
}

mkdirSync(FOLDER, { recursive: true });
// V8 checks only the length of a source against saved bytecode, so a chunk's name has to follow its content.
const names = { entryFileNames: "[name]-[hash].cjs", chunkFileNames: "[name]-[hash].cjs" };
// Left alone, these would fall into dozens of chunks that nearly every command needs together.
const groups = [
  { name: "core", test: /[\\/](errors|core)[\\/]dist[\\/]/ },
  { name: "solver", test: /[\\/](solver|transaction)[\\/]dist[\\/]/ },
  { name: "catalog", test: /[\\/]dist[\\/](catalog|commands[\\/]settings)\.js$/ },
  { name: "loading", test: /[\\/]dist[\\/]pool[\\/]load-afresh\.js$/ },
];
const chunks = await bundle("dist/main.js", { SOLVKIT_VERSION: version }, { ...names, codeSplitting: { groups } });
const entry = chunks.find((name) => name.startsWith("main-")) ?? "";
execFileSync(process.execPath, ["dist/build/save-bytecode.js", FOLDER, entry], { stdio: ["ignore", "ignore", 2] });
const launcher = await bundle("dist/launch.js", { ENTRY_CHUNK: entry }, { entryFileNames: "launch.cjs" });
const current = new Set([...launcher, ...chunks]);
for (const worker of workers) for (const name of await bundle(worker, {}, { format: "es" })) current.add(name);
for (const name of readdirSync(FOLDER)) if (!current.has(name)) rmSync(join(FOLDER, name));
