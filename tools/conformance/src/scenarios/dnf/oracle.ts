import { planOf, type Request } from "@solvkit/scenarios";
import { rpmHome } from "../rpm/database.js";
import { type Reply, settingsOf, specsOf, unreadable, verbOf } from "../tool.js";
import type { Trial } from "../trial.js";
import { runPreloaded } from "./server.js";

const CONF = "etc/dnf/dnf.conf";
const LOCKS = "etc/dnf/plugins/versionlock.conf";
const REFUSAL =
  /^ ?(Problem.*|Error: (?:Unable to find a match|No packages marked|Nothing to do|The operation would|Problems in request|Some packages could not|It is not possible to switch|Cannot enable).*)/m;

function commandOf(request: Request): string[] | undefined {
  const command = (name: string, key: string): string[] => [name, ...specsOf(request, key)];
  const [install, remove] = [specsOf(request, "install"), specsOf(request, "remove")];
  const commands: Record<string, string[] | undefined> = {
    install: command("install", "install"),
    remove: command("remove", "remove"),
    "install+remove": install.length === 1 && remove.length === 1 ? ["swap", ...remove, ...install] : undefined,
    update: command("upgrade", "update"),
    "security+update": [...command("upgrade", "update"), "--security"],
    "advisories+update": [...command("upgrade", "update"), `--advisories=${specsOf(request, "advisories")}`],
    "cves+update": [...command("upgrade", "update"), `--cves=${specsOf(request, "cves")}`],
    "severities+update": [...command("upgrade", "update"), `--sec-severity=${specsOf(request, "severities")}`],
    buildDep: command("builddep", "buildDep"),
    distUpgrade: command("distro-sync", "distUpgrade"),
    downgrade: command("downgrade", "downgrade"),
    reinstall: command("reinstall", "reinstall"),
    autoremove: ["autoremove"],
  };
  return commands[verbOf(request)];
}

function optionsOf(trial: Trial): string[] {
  const { root, scenario } = trial;
  const { request, archs } = scenario;
  // Even with a root, dnf's default reads this machine's protected.d.
  const protection = /^protected_packages\s*=/m.test(trial.text(CONF))
    ? []
    : [`protected_packages=dnf,glob:${root}/etc/dnf/protected.d/*.conf`];
  const settings = [
    `reposdir=${root}/etc/yum.repos.d`,
    `pluginconfpath=${root}/etc/dnf/plugins`,
    `clean_requirements_on_remove=${Boolean(request.cleanDeps || request.autoremove)}`,
    ...protection,
    ...settingsOf(request),
    ...(request.recommends === undefined ? [] : [`install_weak_deps=${request.recommends}`]),
  ];
  return [
    "--assumeno",
    `--installroot=${root}`,
    `--config=${root}/${CONF}`,
    "--releasever=1",
    `--forcearch=${archs[0]}`,
    ...settings.map((setting) => `--setopt=${setting}`),
    ...(request.allowErasing ? ["--allowerasing"] : []),
    ...(request.best === undefined ? [] : [request.best ? "--best" : "--nobest"]),
  ];
}

/** `dnf --assumeno`, with the plan as `peers/dnf_plugins/print_plan.py` prints it. */
export async function ask(trial: Trial, beforeRun?: () => void): Promise<Reply> {
  const { request } = trial.scenario;
  const command = commandOf(request);
  if (!command) return { skipped: `dnf has no command for "${verbOf(request)}"` };
  const { env, files } = rpmHome(trial);
  // The plugin does not look for its list in the root.
  const locks = trial.text(LOCKS) && { [LOCKS]: trial.text(LOCKS).replace("locklist=", `locklist=${trial.root}`) };
  const args = [
    ...optionsOf(trial),
    ...(request.buildDep && !locks ? ["--disableplugin=versionlock"] : []),
    ...command,
  ];
  const { status, stdout, stderr } = await trial.run(
    { program: "dnf", args, env: { ...env, DNF_DISABLE_ALIASES: "1" }, files: { ...files, ...locks } },
    (given) => {
      beforeRun?.();
      return runPreloaded(given, Boolean(locks || request.buildDep));
    },
  );
  if (status === 0 || /^Operation aborted/m.test(stderr)) {
    const labels = (sign: string): string[] =>
      stdout.split("\n").flatMap((line) => (line.startsWith(`plan ${sign} `) ? line.slice("plan + ".length) : []));
    return { answer: planOf(labels("+"), labels("-")) };
  }
  const refusal = status === 1 && REFUSAL.exec(stderr);
  return refusal
    ? { answer: { refused: refusal[1].replace(/^(Error|Problem[ \d]*): /, "") } }
    : unreadable(status, stderr);
}
