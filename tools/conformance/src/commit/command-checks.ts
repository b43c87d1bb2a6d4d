import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Check, type Context, ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import type { Dist } from "./build-packages.js";
import { ensureSame, ScratchSystem, SHELL } from "./scratch-system.js";
import { ensureSettled, pluginOptions, run, start, takeCommitEnd } from "./through-command.js";
import { mustCommit } from "./through-library.js";

const COMMIT = ["--commit", "--yes"];

function needs(dist: Dist, name: string): string[] {
  return [`${dist === "rpm" ? "Requires" : "Depends"}: ${name}`];
}

async function lifeCycle(dist: Dist, context: Context): Promise<string> {
  const system = new ScratchSystem(dist, context);
  mkdirSync(system.root);
  const old = system.build(
    {
      name: "app",
      fields: [...needs(dist, "lib"), ...(dist === "rpm" ? needs(dist, "theirs") : ["Recommends: theirs"])],
    },
    { name: "lib" },
    { name: "theirs" },
    { name: "ed", files: ["editor"] },
  );
  const successor = dist === "rpm" ? ["Obsoletes: ed < 2"] : ["Conflicts: ed", "Replaces: ed", "Provides: ed"];
  const next = system.build(
    { name: "app", version: "2", fields: needs(dist, "lib, theirs") },
    { name: "lib", version: "2" },
    { name: "vi", files: ["editor"], fields: successor },
  );
  await run(system, old, ["install", "app", "--commit"], 2);
  await run(system, old, ["install", "ed", ...COMMIT]);
  system.tool("-i", join(old, dist === "rpm" ? "theirs-1.rpm" : "theirs_1-1_all.deb"));
  await run(system, old, ["install", "app", ...COMMIT]);
  system.ensureSound("app-1", "ed-1", "lib-1", "theirs-1");
  await run(system, next, ["update", ...COMMIT]);
  // Unlike Obsoletes, dpkg's Replaces does not make a package an update of another.
  if (dist === "deb") await run(system, next, ["install", "vi", "--allow-erasing", ...COMMIT]);
  system.ensureSound("app-2", "lib-2", "theirs-1", "vi-1");
  await ensureSettled(system, next, ["update"]);
  await run(system, next, ["remove", "app", "--clean-deps", ...COMMIT]);
  system.ensureSound("theirs-1", "vi-1");
  await ensureSettled(system, next, ["verify"]);
  return "sound after each; --clean-deps spares what another tool installed";
}

/** A root in which scripts can run, and packages that install in the order one, two, three. */
async function chain(dist: Dist, context: Context) {
  const system = new ScratchSystem(dist, context);
  const base = dist === "deb" ? SHELL : { name: "shell" };
  const folder = system.build(
    base,
    { name: "one", scripts: true },
    { name: "two", scripts: true, fields: needs(dist, "one") },
    { name: "three", scripts: true, fields: needs(dist, "two") },
  );
  await mustCommit(system, folder, { install: ["shell"] });
  return { system, folder, args: ["install", "three", ...COMMIT, ...pluginOptions(context.scratch())] };
}

async function failure(dist: Dist, context: Context): Promise<string> {
  const { system, folder, args } = await chain(dist, context);
  // For rpm, only a script that runs before the files are in place can fail a step.
  const flag = dist === "rpm" ? "fail-two-pre" : "fail-two-post";
  system.write(flag);
  await run(system, folder, args, 4);
  // rpm goes on with the rest of its transaction.
  ensureSame(
    takeCommitEnd(system),
    ["+ one ok", "+ two err", `+ three ${dist === "rpm" ? "ok" : "todo"}`],
    "COMMITEND",
  );
  if (dist === "deb") await run(system, folder, ["install", "two", ...COMMIT], 4);
  system.remove(flag);
  await run(system, folder, args);
  system.ensureSound("one-1", "shell-1", "three-1", "two-1");
  await ensureSettled(system, folder, ["install", "three"]);
  return "status 4, the right stages, and the second run finishes";
}

/** Starts the command, and calls `act` with its process id while the script `event` runs. */
async function during(
  system: ScratchSystem,
  folder: string,
  args: readonly string[],
  event: string,
  act: (pid: number) => void,
) {
  system.remove("trace");
  system.write(`hold-${event}`);
  const [child, ending] = start(system, folder, args);
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  try {
    while (isRunning() && !system.read("trace")?.includes(`${event}\n`)) await sleep(10);
    ensure(child.pid && isRunning(), `solvkit ended before ${event}`);
    act(child.pid);
    await sleep(300);
  } finally {
    system.remove(`hold-${event}`);
  }
  return ending;
}

async function interruption(dist: Dist, context: Context): Promise<string> {
  const { system, folder, args } = await chain(dist, context);
  // Ctrl-C signals the whole process group.
  const { status } = await during(system, folder, args, "two-pre", (pid) => process.kill(-pid, "SIGINT"));
  const isWhole = dist === "rpm";
  ensureSame(status, isWhole ? 0 : 4, "the exit status");
  ensureSame(takeCommitEnd(system), ["+ one ok", "+ two ok", `+ three ${isWhole ? "ok" : "todo"}`], "COMMITEND");
  system.ensureSound("one-1", "shell-1", "two-1", ...(isWhole ? ["three-1"] : []));
  await run(system, folder, args);
  system.ensureSound("one-1", "shell-1", "three-1", "two-1");
  return isWhole ? "the transaction ends whole" : "the running step ends, and the second run does the next";
}

/** Kills the command and the tool that it runs, as a power cut would. The tool leads a process group of its own. */
function killWithTool(pid: number): void {
  const tools = runPeer("pgrep", ["-P", String(pid)])
    .stdout.trim()
    .split("\n");
  for (const leader of [pid, ...tools.map(Number)]) process.kill(-leader, "SIGKILL");
}

async function kills(dist: Dist, context: Context): Promise<string> {
  const builder = new ScratchSystem(dist, context);
  const [old, next] = ["1", "2"].map((version) =>
    builder.build(
      ...(dist === "deb"
        ? [SHELL, { name: "users", scripts: true, fields: ["Essential: yes", "Depends: shell"] }]
        : []),
      { name: "one", version, scripts: true },
      { name: "two", version, scripts: true, fields: needs(dist, "one") },
    ),
  );
  const base = dist === "deb" ? ["shell-1", "users-1"] : [];
  const install = ["install", "two", ...(dist === "deb" ? ["--essential"] : []), ...COMMIT];
  const moments = [
    ...[...(dist === "deb" ? ["users-pre", "users-post"] : []), "two-pre", "two-post"].map((event) => ({
      event,
      version: 1,
    })),
    ...["two-pre", "two-post"].map((event) => ({ event, version: 2 })),
  ];
  for (const { event, version } of moments) {
    const system = new ScratchSystem(dist, context);
    mkdirSync(system.root);
    if (version === 2) await run(system, old, install);
    const [folder, args] = version === 1 ? [old, install] : [next, ["update", ...COMMIT]];
    await during(system, folder, args, event, killWithTool);
    const second = await start(system, folder, args)[1];
    if (second.status !== 0) {
      ensure(second.stdout.includes("STALE_PLAN"), `After a kill in ${event}: ${second.stdout}${second.stderr}`);
      await run(system, folder, args);
    }
    system.ensureSound(...base, `one-${version}`, `two-${version}`);
    const trace = system.takeTrace();
    const lastScript = dist === "rpm" ? "one-posttrans" : "two-post";
    ensure(trace.includes(lastScript), `After a kill in ${event}, ${lastScript} never ran: ${trace}`);
    const leftovers = ["usr/sbin/policy-rc.d", "var/lib/solvkit/rpm-unfinished"].map((path) => system.read(path));
    ensureSame(leftovers, [undefined, undefined], "what is left of the killed run");
  }
  return `${moments.length} of ${moments.length} kills repaired`;
}

async function multiversion(context: Context): Promise<string> {
  const system = new ScratchSystem("rpm", context);
  const [old, next] = ["1", "2"].map((version) => system.build({ name: "kernel", version }));
  await mustCommit(system, old, { install: ["kernel"] });
  const request = ["install", "kernel=2", "--multiversion", "kernel"];
  await run(system, next, [...request, ...COMMIT, ...pluginOptions(context.scratch())]);
  ensureSame(takeCommitEnd(system), ["M kernel ok"], "COMMITEND");
  system.ensureSound("kernel-1", "kernel-2");
  await ensureSettled(system, next, request);
  await run(system, next, ["remove", "kernel=1", "--multiversion", "kernel", ...COMMIT]);
  system.ensureSound("kernel-2");
  return "two versions side by side, and one removed";
}

/** The command line with `--commit`, heard by a plugin in Python. */
export const commandChecks: Check[] = [
  ...(["rpm", "deb"] as const).flatMap((dist): Check[] => [
    { name: `the command installs, upgrades, replaces and removes (${dist})`, run: (c) => lifeCycle(dist, c) },
    { name: `the command reports a failed step (${dist})`, run: (c) => failure(dist, c) },
    { name: `the command leaves a sound root on SIGINT (${dist})`, run: (c) => interruption(dist, c) },
    { name: `the command finishes after a kill (${dist})`, run: (c) => kills(dist, c) },
  ]),
  { name: "the command installs several versions of a package (rpm)", run: multiversion },
];
