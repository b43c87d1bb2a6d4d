import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { Transaction } from "@solvkit/transaction";
import { expect, it, onTestFinished, vi } from "vitest";
import { type CommitOptions, commit } from "../index.js";
import { FrameDecoder } from "../plugin.js";
import { failingAt, put, scratch, system } from "../testing/fixtures.js";
import { findPlugins } from "./find-plugins.js";

const ALL = ["PLUGINBEGIN", "COMMITBEGIN", "COMMITEND", "PLUGINEND", "_DISCONNECT"];

/** A plugin that logs what it hears, runs `code` at the message `at`, and confirms the others. */
function plugin(folder: string, name: string, at = "", code = ""): void {
  const source = `#!${process.execPath}
const fs = process.getBuiltinModule("fs");
const say = (text) => process.stdout.write(text);
let pending = "";
process.stdin.on("data", (chunk) => {
  pending += chunk;
  if (!pending.endsWith("\\0")) return;
  const frame = pending;
  pending = "";
  fs.appendFileSync(process.env.SOLVKIT_ROOT + "/${name}", frame);
  if (frame.startsWith("${at}\\n")) { ${code} } else say("ACK\\n\\n\\0");
});`;
  put(folder, name, source, 0o755);
}

function heardBy(root: string, name: string) {
  return new FrameDecoder().push(readFileSync(join(root, name)));
}

async function commitWith(at: string, code: string, options: Partial<CommitOptions> = {}) {
  const { pool, root, files, available } = system();
  const pluginDir = scratch();
  plugin(pluginDir, "odd", at, code);
  const transaction = new Transaction(pool, { install: [available("a")] });
  const result = await commit(transaction, { root, files, pluginDir, backend: failingAt(), ...options });
  expect(result.ok).toBe(true);
  const warnings = result.warnings.map((warning) => warning.replace(`Plugin ${pluginDir}/odd `, ""));
  return { warnings, heard: existsSync(join(root, "odd")) ? heardBy(root, "odd").map(({ command }) => command) : [] };
}

it("tells a plugin the user data, the steps and their stages", async () => {
  const { pool, root, files, installed, available } = system();
  const pluginDir = scratch();
  plugin(pluginDir, "log");
  const kernel = available("kernel 6.1-rc-2 x86_64", { requires: ["vi"] });
  const install = [available("vi 2:9"), kernel, available("zsh 0:5-1", { requires: ["kernel"] })];
  const transaction = new Transaction(pool, {
    install,
    erase: [installed("ed"), installed("vi")],
    multiversion: [kernel],
  });
  await commit(transaction, { root, files, pluginDir, userData: "run\n7", backend: failingAt("kernel") });
  const frames = heardBy(root, "log");
  expect(frames.map(({ command }) => command)).toEqual(ALL);
  expect(frames[0].headers).toEqual([["userdata", "run\n7"]]);
  const steps = [
    { type: "-", stage: "ok", solvable: { n: "ed", v: "1", r: "1", a: "noarch" } },
    { type: "+", stage: "ok", solvable: { n: "vi", e: 2, v: "9", r: "", a: "noarch" } },
    { type: "M", stage: "err", solvable: { n: "kernel", v: "6.1-rc", r: "2", a: "x86_64" } },
    { type: "+", solvable: { n: "zsh", v: "5", r: "1", a: "noarch" } },
  ];
  expect(JSON.parse(frames[1].body)).toStrictEqual({ TransactionStepList: steps.map(({ stage: _, ...rest }) => rest) });
  expect(JSON.parse(frames[2].body)).toStrictEqual({ TransactionStepList: steps });
});

it("says PLUGINEND after an exception, and a broken plugin does not disturb the next", async () => {
  const { pool, root, available } = system();
  const pluginDir = scratch();
  put(pluginDir, "broken", "#!/no/such/interpreter\n", 0o755);
  plugin(pluginDir, "log");
  const [onEvent, files] = [vi.fn(), () => Promise.reject(new Error("offline"))];
  const transaction = new Transaction(pool, { install: [available("a")] });
  await expect(commit(transaction, { root, files, pluginDir, onEvent, backend: failingAt() })).rejects.toThrow(
    "offline",
  );
  expect(heardBy(root, "log").map(({ command }) => command)).toEqual(ALL.filter((name) => name !== "COMMITEND"));
  expect(onEvent.mock.calls).toEqual([[{ type: "warning", message: expect.stringContaining("could not be started") }]]);
});

it.each([
  ["answers ACC", "COMMITBEGIN", 'say("ACC\\n\\n\\0")'],
  ["does not know a message", "COMMITBEGIN", 'say("_ENOMETHOD\\n\\n\\0")'],
  ["exits in place of a farewell", "_DISCONNECT", "process.exit(0)"],
  ["will not exit", "_DISCONNECT", 'say("ACK\\n\\n\\0"); setInterval(() => {}, 1000)'],
])("keeps a plugin that %s", async (_, at, code) => {
  expect(await commitWith(at, code)).toEqual({ warnings: [], heard: ALL });
});

it.each([
  ['say("ERROR\\n\\nno \\x1b snapshot\\0")', 'it answered "ERROR": no \uFFFD snapshot', ["_DISCONNECT"]],
  ['say("MAYBE\\n\\n\\0")', 'it answered "MAYBE"', ["_DISCONNECT"]],
  ['say("hello\\0")', 'Invalid frame: "hello" is not followed by an empty line', []],
  ['say("y".repeat(2 ** 22))', "Invalid frame: it is larger than 1048576 bytes", []],
  ['say("ACK\\n\\n\\0".repeat(99))', "it sent more replies than it got messages", []],
  ['process.stderr.write("y".repeat(2 ** 25))', "it flooded its standard error", []],
  ['console.error("out of luck"); process.exit(3)', "it exited with status 3: out of luck", []],
  ['process.kill(process.pid, "SIGKILL")', "it was ended by SIGKILL", []],
])("drops a plugin that does %s", async (code, reason, farewell) => {
  expect(await commitWith("COMMITBEGIN", code)).toEqual({
    warnings: [`was dropped at COMMITBEGIN: ${reason}`],
    heard: ["PLUGINBEGIN", "COMMITBEGIN", ...farewell],
  });
});

it("drops a plugin that hangs or trickles, after the time from the option or from zypp's variables", async () => {
  const late = (ms: number) => [`was dropped at PLUGINBEGIN: it did not answer within ${ms} ms`];
  expect((await commitWith("PLUGINBEGIN", "", { pluginTimeout: 200 })).warnings).toEqual(late(200));
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("ZYPP_PLUGIN_TIMEOUT", "50").stubEnv("ZYPP_PLUGIN_RECEIVE_TIMEOUT", "0.3");
  expect((await commitWith("PLUGINBEGIN", 'setInterval(() => say("A"), 10)')).warnings).toEqual(late(300));
});

it("passes on the status with which a plugin takes its leave", async () => {
  const { warnings } = await commitWith("_DISCONNECT", 'say("ACK\\nexit:2\\n\\nlog is full\\0")');
  expect(warnings).toEqual(["ended with status 2: log is full"]);
});

it("finds the programs of a folder by name, and none in another root unless told", () => {
  const root = scratch();
  const folder = join(root, "usr/lib/zypp/plugins/commit");
  for (const name of ["b", "a.bak", ".hidden"]) put(folder, name, "", 0o755);
  put(folder, "notes", "");
  mkdirSync(join(folder, "folder"));
  symlinkSync("b", join(folder, "link"));
  symlinkSync("absent", join(folder, "dangling"));
  expect(findPlugins(root, folder).map((path) => basename(path))).toEqual(["a.bak", "b", "link"]);
  expect([findPlugins(root, undefined), findPlugins("/", null)]).toEqual([[], []]);
  expect(() => findPlugins(root, join(root, "typo"))).toThrow("Cannot read the plugin folder");
});
