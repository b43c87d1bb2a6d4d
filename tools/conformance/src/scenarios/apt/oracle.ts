import { labelOf, planOf, type Request, type Scenario } from "@solvkit/scenarios";
import { type Reply, settingsOf, specsOf, unreadable, verbOf } from "../tool.js";
import type { Output, Trial } from "../trial.js";

const REFUSAL =
  /^E: (Unable to (correct|locate|find a source|satisfy)|Unmet dep|Broken packages|Error, pkgProblemResolver|Package .* has no installation candidate|(Version|Release) .* was not found|(Held|Essential) packages were|Can't select|Build-Depends).*/m;

const VITAL = ["Essential", "Protected", "Important"];

function nameOfSpec(spec: string): string {
  return spec.split(/[:=/]/)[0];
}

/** Runs one of apt's programs so that it reads only the root. */
export function runApt(trial: Trial, program: string, args: readonly string[]): Promise<Output> {
  const { root, scenario } = trial;
  const { archs, request } = scenario;
  const settings = [
    ["Dir", root],
    ["Dir::State::status", `${root}/var/lib/dpkg/status`],
    ["Dir::Cache::pkgcache", ""],
    ["Dir::Cache::srcpkgcache", ""],
    ["Dir::Log::Planner", ""],
    // In a chroot apt does not phase updates.
    ["Dir::Bin::ischroot", "/bin/false"],
    ["APT::Architecture", archs[0]],
    ...archs.map((arch) => ["APT::Architectures::", arch]),
    ["Acquire::Languages", "none"],
  ];
  const options = [
    ...settingsOf(request).flatMap((setting) => ["-o", setting]),
    ...(request.targetRelease ? ["-t", String(request.targetRelease)] : []),
  ];
  return trial.run({
    program,
    args: [...options, ...args],
    env: { APT_CONFIG: `${root}/oracle.conf` },
    files: { "oracle.conf": settings.map(([key, value]) => `${key} "${value}";\n`).join("") },
  });
}

function commandOf(request: Request): string[] | undefined {
  const specs = [...specsOf(request, "install"), ...specsOf(request, "remove").map((spec) => `${spec}-`)];
  const upgrade =
    request.update === "all"
      ? ["upgrade", "--with-new-pkgs", ...specs]
      : ["install", "--only-upgrade", ...specsOf(request, "update")];
  const full = request.distUpgrade === "all" ? ["dist-upgrade", ...specs] : undefined;
  const commands: Record<string, string[] | undefined> = {
    install: ["install", ...specs],
    "install+remove": ["install", ...specs],
    remove: ["remove", ...specsOf(request, "remove")],
    update: upgrade,
    "install+update": request.update === "all" ? upgrade : undefined,
    distUpgrade: full,
    "distUpgrade+install": full,
    "distUpgrade+remove": full,
    autoremove: ["autoremove"],
    reinstall: ["install", "--reinstall", ...specsOf(request, "reinstall")],
    buildDep: ["build-dep", ...specsOf(request, "buildDep")],
    verify: request.verify === "all" ? ["install", "--fix-broken"] : undefined,
  };
  return commands[verbOf(request)];
}

function planIn(stdout: string, { archs, installed }: Scenario): Reply {
  const added = [...stdout.matchAll(/^Inst ([^\s:]+)\S* (?:\[\S+\] )?\((\S+) .*?\[(\S+?)\]\)/gm)];
  const removed = [...stdout.matchAll(/^(?:Inst|Remv|Purg) ([^\s:]+)(?::(\S+))? \[(\S+)\]/gm)];
  const old = removed.map(([, name, arch = archs[0], version]) => {
    const isForAll =
      arch === archs[0] && installed.some((pkg) => pkg.name.toLowerCase() === name && pkg.arch === "all");
    return labelOf({ name, version, arch: isForAll ? "all" : arch });
  });
  const coming = added.map(([, name, version, arch]) => labelOf({ name, version, arch }));
  return { answer: planOf(coming, old) };
}

/** With `-y`, apt refuses to change a held package or to remove an essential one. Who names them would say yes. */
function leaveFor({ request, installed }: Scenario, stdout: string): boolean {
  const named = ["install", "remove", "update", "reinstall"].flatMap((key) => specsOf(request, key).map(nameOfSpec));
  const asking = /^(?:The following held packages will be changed|This should NOT be done.*):?\n((?: .*\n)+)/gm;
  const subjects = [...stdout.matchAll(asking)].flatMap(
    ([, list]) => list.replace(/\(due to [^)]*\)/g, "").match(/\S+/g) ?? [],
  );
  const isGuarded = (name: string): boolean =>
    installed.some(
      (pkg) => pkg.name === name && (pkg.marks.includes("hold") || VITAL.some((field) => field in pkg.fields)),
    );
  return subjects.map(nameOfSpec).every((name) => named.includes(name) || !isGuarded(name));
}

/** `apt-get -s`. */
export async function ask(trial: Trial): Promise<Reply> {
  const { request } = trial.scenario;
  const command = commandOf(request);
  if (!command) return { skipped: `apt has no command for "${verbOf(request)}"` };
  const options = [
    ...(request.recommends === undefined ? [] : [`--${request.recommends ? "" : "no-"}install-recommends`]),
    ...(request.cleanDeps ? ["--auto-remove"] : []),
  ];
  const args = ["-sy", "--allow-downgrades", ...options, ...command];
  const first = await runApt(trial, "apt-get", args);
  const mayGoOn = /^E: (Held|Essential) packages were/m.test(first.stderr) && leaveFor(trial.scenario, first.stdout);
  const { status, stdout, stderr } = mayGoOn
    ? await runApt(trial, "apt-get", ["--allow-change-held-packages", "--allow-remove-essential", ...args])
    : first;
  if (status === 0) return planIn(stdout, trial.scenario);
  const refusal = REFUSAL.exec(stderr);
  return refusal ? { answer: { refused: refusal[0].slice("E: ".length) } } : unreadable(status, stderr);
}
