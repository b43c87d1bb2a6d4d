import { labelOf, type Package, planOf, type Scenario } from "@solvkit/scenarios";
import { rpmHome } from "../rpm/database.js";
import { type Reply, settingsOf, specsOf, unreadable, verbOf } from "../tool.js";
import type { Output, Trial } from "../trial.js";

const CONF = "etc/zypp/zypp.conf";
const CHECKS = "etc/zypp/systemCheck.d";
const NOT_FOUND = 104;

/**
 * Runs zypper on the root, with nothing to read answers from. So it stops at its first question, which is whether to go
 * on or how to solve a problem. With `--dry-run` it would go on, and take a lock from this machine's systemd.
 */
function runZypper(trial: Trial, args: readonly string[]): Promise<Output> {
  const { root, scenario } = trial;
  const { env, files } = rpmHome(trial);
  const settings = [`arch=${scenario.archs[0]}`, ...settingsOf(scenario.request)];
  // This is the one folder that zypper looks for outside the root.
  const hasChecks = Object.keys(scenario.files).some((path) => path.startsWith(CHECKS));
  if (hasChecks) settings.push(`solver.checkSystemFileDir=${root}/${CHECKS}`);
  return trial.run({
    program: "zypper",
    args: ["--root", root, "--config", `${root}/etc/zypp/zypper.conf`, ...args],
    env: { ...env, ZYPP_CONF: `${root}/${CONF}`, ZYPP_LOGFILE: "/dev/null" },
    files: {
      ...files,
      [CONF]: `${trial.text(CONF)}${settings.join("\n")}\n`,
      "etc/zypp/zypper.conf": trial.text("etc/zypp/zypper.conf"),
    },
  });
}

function commandOf({ request, installed }: Scenario): [options: string[], specs: string[]] | undefined {
  const specs = (key: string): string[] => specsOf(request, key);
  const against = (key: string, spell: (pkg: Package) => string): string[] =>
    specs(key).flatMap((name) => installed.filter((pkg) => pkg.name === name).map(spell));
  const force = request.allowErasing ? ["--force-resolution"] : [];
  const commands: Record<string, [string[], string[]] | undefined> = {
    install: [["install", ...force], specs("install")],
    remove: [["remove", request.cleanDeps ? "--clean-deps" : "--no-clean-deps"], specs("remove")],
    "install+remove": [
      ["install", ...force],
      [...specs("install"), ...specs("remove").map((spec) => `!${spec}`)],
    ],
    update: [["update", ...force], specs("update")],
    "security+update": [["patch", "--category", "security", ...force], []],
    "cves+update": [["patch", `--cve=${specs("cves")}`, ...force], []],
    "severities+update": [["patch", `--severity=${specs("severities")}`, ...force], []],
    "advisories+update": [["install", "--type", "patch", ...force], specs("advisories")],
    distUpgrade: request.distUpgrade === "all" ? [["dist-upgrade", ...force], []] : undefined,
    downgrade: [
      ["install", "--oldpackage", ...force],
      against("downgrade", ({ name, version }) => `${name}<${version}`),
    ],
    reinstall: [
      ["install", "--force", ...force],
      against("reinstall", ({ name, arch, version }) => `${name}.${arch}=${version}`),
    ],
    buildDep: [["source-install", "--build-deps-only"], specs("buildDep")],
    verify: request.verify === "all" ? [["verify"], []] : undefined,
  };
  return commands[verbOf(request)];
}

function planIn(summary: string, withPatches: boolean): Reply {
  const added: string[] = [];
  const removed: string[] = [];
  for (const [, list, body] of summary.matchAll(/<to-([\w-]+)>(.*?)<\/to-\1>/gs)) {
    for (const [element] of body.matchAll(/<solvable [^>]*>/g)) {
      const fields = Object.fromEntries(
        [...element.matchAll(/([\w-]+)="(.*?)"/g)].map(([, key, value]) => [key, value]),
      );
      const { type, name, edition, arch, "edition-old": oldEdition, "arch-old": oldArch = arch } = fields;
      if (type === "patch" && withPatches) added.push(labelOf({ name: `patch:${name}`, version: edition, arch }));
      if (type !== "package") continue;
      (list === "remove" ? removed : added).push(labelOf({ name, version: edition, arch }));
      if (oldEdition) removed.push(labelOf({ name, version: oldEdition, arch: oldArch }));
    }
  }
  return { answer: planOf(added, removed) };
}

/** The summary of `zypper --xmlout`. To a problem, the default answer is to cancel. */
export async function ask(trial: Trial): Promise<Reply> {
  const { request } = trial.scenario;
  if (verbOf(request) === "autoremove") {
    const { stdout } = await runZypper(trial, ["packages", "--unneeded"]);
    const rows = stdout.split("\n").map((line) => line.split("|").map((cell) => cell.trim()));
    const remove = rows.filter(([state]) => /^i[+l]?$/.test(state)).map(([, , name, , arch]) => `${name}.${arch}`);
    return remove.length > 0 ? ask(trial.with({ remove, cleanDeps: true })) : { answer: planOf([], []) };
  }
  const command = commandOf(trial.scenario);
  if (!command) return { skipped: `zypper has no command for "${verbOf(request)}"` };
  // `install` stands in for these two verbs, and would install such a package.
  const replaced = [...specsOf(request, "downgrade"), ...specsOf(request, "reinstall")];
  if (replaced.some((spec) => !trial.scenario.installed.some(({ name }) => name === spec))) {
    return { skipped: "zypper has no command to downgrade or reinstall what is not installed" };
  }
  const [options, specs] = command;
  const weak = request.recommends === undefined ? [] : [request.recommends ? "--recommends" : "--no-recommends"];
  const { status, stdout, stderr } = await runZypper(trial, ["--xmlout", ...options, ...weak, "--", ...specs]);
  const summary = /<install-summary.*<\/install-summary>/s.exec(stdout)?.[0];
  const problem = /Problem: (.*)/
    .exec(stdout)?.[1]
    .replaceAll("&apos;", "'")
    .replaceAll("&gt;", ">")
    .replaceAll("&lt;", "<");
  if (problem) return { answer: { refused: problem }, asked: true };
  // With some SPECs unknown, zypper asks whether to go on with the others, and fails in the end either way.
  if (status === NOT_FOUND || /No provider of/.test(stdout)) return { answer: { refused: "not found" } };
  if (summary) return planIn(summary, request.install !== undefined);
  return status === 0 ? { answer: planOf([], []) } : unreadable(status, stdout.replace("</stream>", "") + stderr);
}
