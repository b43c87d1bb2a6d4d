import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { builtFolder, findBytecode } from "./bytecode.js";
import { BytecodeFolder, describeNodeBuild } from "./bytecode-folder.js";

let root: string;
let bundle: string;
let cache: string;

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), "bytecode-"));
  bundle = join(root, "dist/bundle");
  cache = join(root, "cache/solvkit/bytecode");
  mkdirSync(bundle, { recursive: true });
  vi.stubEnv("XDG_CACHE_HOME", join(root, "cache"));
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  rmSync(root, { recursive: true });
});

/** Runs a command that loads `chunks` and compiles each to `compiled`. Gives the bytecode that it found. */
function run(compiled: string, { chunks = ["main"], entry = "main", args = [] } = {}) {
  const bytecode = findBytecode(bundle, entry, args);
  const found = chunks.map((chunk) => bytecode.read(chunk)?.toString());
  bytecode.save(new Map(chunks.map((chunk) => [chunk, { createCachedData: () => Buffer.from(compiled) }])));
  return found;
}

function build(nodeBuild: string): void {
  const { path } = builtFolder(bundle, describeNodeBuild());
  mkdirSync(path, { recursive: true });
  new BytecodeFolder(path, nodeBuild, "install").write("main", Buffer.from("built"));
}

const savedFile = () => join(cache, readdirSync(cache)[0], "main.bytecode");

test("the build's bytecode serves the Node.js that wrote it, and nothing else is saved", () => {
  build(describeNodeBuild());
  expect(run("own")).toEqual(["built"]);
  expect(existsSync(cache)).toBe(false);
});

test("bytecode of another build of Node.js is not used, even under this one's name", () => {
  build(describeNodeBuild().replace("v", "w"));
  expect(run("own")).toEqual([undefined]);
});

test("an install saves its own privately, and again only after a new kind of run", () => {
  expect([run("first"), run("second"), run("third")]).toEqual([[undefined], ["first"], ["first"]]);
  expect(run("wider", { chunks: ["main", "solver"] })).toEqual(["first", undefined]);
  expect(run("last")).toEqual(["wider"]);
  expect([cache, savedFile()].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
});

test("a file with any byte changed, or cut anywhere, is replaced and never used", () => {
  run("good");
  const whole = readFileSync(savedFile());
  for (let at = 0; at < whole.length; at += at < 8 || at > whole.length - 20 ? 1 : 11) {
    for (const bytes of [whole.subarray(0, at), Buffer.from(whole).fill(whole[at] ^ 1, at, at + 1)]) {
      writeFileSync(savedFile(), bytes);
      expect([run("good"), run("good")]).toEqual([[undefined], ["good"]]);
    }
  }
});

test("a file that others may write is not used, and a folder that they may write gets none", () => {
  run("first");
  chmodSync(savedFile(), 0o620);
  chmodSync(join(savedFile(), ".."), 0o777);
  expect([run("second"), run("third")]).toEqual([[undefined], [undefined]]);
});

test("another user's home is neither read nor written", () => {
  run("theirs");
  vi.spyOn(process, "geteuid").mockReturnValue(process.geteuid() + 1);
  expect([run("mine"), run("mine", { entry: "next" })]).toEqual([[undefined], [undefined]]);
  expect(readdirSync(cache)).toHaveLength(1);
});

test("a cache that cannot be made is done without", () => {
  writeFileSync(join(root, "cache"), "");
  expect([run("first"), run("second")]).toEqual([[undefined], [undefined]]);
});

test("--no-cache neither reads nor writes", () => {
  run("first");
  expect([run("second", { args: ["--no-cache"] }), run("third")]).toEqual([[undefined], ["first"]]);
});

test("only four releases keep their folders", () => {
  for (const entry of "abcdef") run("code", { entry });
  expect(readdirSync(cache)).toHaveLength(4);
});
