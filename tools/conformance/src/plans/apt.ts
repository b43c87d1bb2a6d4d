import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import type { Outcome } from "./outcomes.js";
import type { Repositories } from "./repositories.js";

const FOLDERS = [
  "etc/apt/apt.conf.d",
  "etc/apt/preferences.d",
  "var/lib/apt/lists/partial",
  "var/cache/apt/archives/partial",
];

/** Gives apt a root of its own, so that it reads none of this machine's settings, hooks or lists. */
function prepare({ arch, files }: Repositories, root: string): Record<string, string> {
  for (const folder of FOLDERS) mkdirSync(join(root, folder), { recursive: true });
  const sources = files.map((file, at) => {
    const folder = join(root, `source-${at}`);
    mkdirSync(folder);
    writeFileSync(join(folder, "Packages"), runPeer("xz", ["-dc", file]).bytes);
    return `deb [trusted=yes] file:${folder} ./\n`;
  });
  writeFileSync(join(root, "etc/apt/sources.list"), sources.join(""));
  writeFileSync(join(root, "status"), "");
  const settings = {
    Dir: root,
    "Dir::State::status": join(root, "status"),
    "APT::Architecture": arch,
    "APT::Architectures": arch,
    "APT::Sandbox::User": "root",
    "Acquire::Languages": "none",
  };
  const env = { APT_CONFIG: join(root, "apt.conf") };
  const lines = Object.entries(settings).map(([key, value]) => `${key} "${value}";\n`);
  writeFileSync(env.APT_CONFIG, lines.join(""));
  runPeer("apt-get", ["update"], { env });
  runPeer("apt-cache", ["gencaches"], { env });
  return env;
}

/** What `apt-get -s --no-install-recommends install` makes of each name, with nothing installed. */
export function aptOutcomes(repositories: Repositories, names: readonly string[], root: string): Outcome[] {
  const env = prepare(repositories, root);
  return names.map((name) => {
    const args = ["-s", "--no-install-recommends", "install", name];
    const { status, stdout, stderr } = runPeer("apt-get", args, { env, statuses: [0, 100] });
    if (status !== 0) {
      ensure(/unmet dependencies/.test(stdout), `apt-get ${args.join(" ")} failed: ${stderr}`);
      return null;
    }
    const steps = stdout.matchAll(/^Inst (\S+) \((\S+) .*?\[(\S+?)\]\)/gm);
    return { added: [...steps].map(([, added, evr, arch]) => `${added}-${evr}.${arch}`), removed: [] };
  });
}
