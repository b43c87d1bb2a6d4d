import { labelOf, planOf, type Request, type Scenario } from "@solvkit/scenarios";
import { nameIn, type Reply, settingsOf, specsOf, unreadable, verbOf } from "../tool.js";
import type { Output, Trial } from "../trial.js";

const CONF = "etc/pacman.conf";
const REFUSAL =
  /^(?:error: (?:failed to prepare transaction|target not found|'.*': duplicate target|database not found)|:: HoldPkg was found).*/m;
const QUESTION = /^(?!:: Proceed with|:: Do you want to remove these).*(\[y\/n\]|\(default=)/im;

/** The question whether a conflicting package is to be removed, whose default `--ask` turns round. */
const CONFLICT_QUESTION = "4";

/** Runs pacman shut up in the root. */
export function runPacman(trial: Trial, args: readonly string[]): Promise<Output> {
  const settings = settingsOf(trial.scenario.request).map((setting) => `${setting}\n`);
  // A second line for a key would add to the first, where `setopt` takes its place.
  const isOverridden = (line: string): boolean => settings.some((setting) => nameIn(setting) === nameIn(line));
  const lines = trial.text(CONF).split("\n");
  const conf = lines.filter((line) => !isOverridden(line)).join("\n");
  return trial.run({
    program: "pacman",
    args: ["--sysroot", trial.root, "--noconfirm", ...args],
    files: {
      [CONF]: `${conf}[options]\nVerbosePkgLists\n${settings.join("")}`,
      "var/cache/pacman/pkg/": "",
      "var/log/": "",
    },
  });
}

/** The verbs of a request, without the keys that become options of pacman. */
export function pacmanVerbOf(request: Request): string {
  return verbOf({ ...request, hold: undefined, assumeProvided: undefined });
}

function commandOf(request: Request): string[] | undefined {
  const each = (key: string, option: string): string[] => specsOf(request, key).flatMap((spec) => [option, spec]);
  const assumed = each("assumeProvided", "--assume-installed");
  const erasing = request.allowErasing ? ["--ask", CONFLICT_QUESTION] : [];
  const sync = ["-S", ...erasing, ...assumed, ...each("hold", "--ignore")];
  const removal = `-R${request.allowErasing ? "c" : ""}${request.cleanDeps ? "s" : ""}`;
  const install = [...sync, "--needed", ...specsOf(request, "install")];
  const upgrade = request.update === "all" ? [...install, "-u"] : [...install, ...specsOf(request, "update")];
  const full = request.distUpgrade === "all" ? [...install, "-uu"] : undefined;
  const commands: Record<string, string[] | undefined> = {
    install,
    update: upgrade,
    "install+update": upgrade,
    distUpgrade: full,
    "distUpgrade+install": full,
    reinstall: [...sync, ...specsOf(request, "reinstall")],
    remove: [removal, ...assumed, ...specsOf(request, "remove")],
  };
  return commands[pacmanVerbOf(request)];
}

/** Each row starts with `REPOSITORY/NAME` for a package that comes, and with `NAME` for one that goes. */
function planIn(table: string, { repositories, installed }: Scenario): Reply {
  const targets = table.split("\n").map((row) => row.split(" ")[0]);
  const added = repositories.flatMap(({ name, packages }) =>
    packages.filter((pkg) => targets.includes(`${name}/${pkg.name}`)),
  );
  const removed = installed.filter((old) => targets.includes(old.name) || added.some(({ name }) => name === old.name));
  return { answer: planOf(added.map(labelOf), removed.map(labelOf)) };
}

/** pacman's list of targets. `--print` would skip the check for conflicts, so it goes on, and finds no package files. */
export async function ask(trial: Trial): Promise<Reply> {
  const { request } = trial.scenario;
  if (verbOf(request) === "autoremove") {
    const orphans = (await runPacman(trial, ["-Qdtq"])).stdout.split("\n").filter(Boolean);
    return orphans.length > 0 ? ask(trial.with({ remove: orphans, cleanDeps: true })) : { answer: planOf([], []) };
  }
  const command = commandOf(request);
  if (!command) return { skipped: `pacman has no command for "${verbOf(request)}"` };
  const { status, stdout, stderr } = await runPacman(trial, command);
  const asked = QUESTION.test(stdout + stderr);
  const table = /^Package \(\d+\).*\n\n(.+(?:\n.+)*)/m.exec(stdout)?.[1];
  if (table !== undefined) return { ...planIn(table, trial.scenario), asked };
  if (status === 0 && stdout.includes("nothing to do")) return { answer: planOf([], []), asked };
  const refusal = REFUSAL.exec(`${stderr}\n${stdout}`);
  return refusal
    ? { answer: { refused: refusal[0].replace(/^(error:|::) /, "").trim() }, asked }
    : unreadable(status, stderr);
}
