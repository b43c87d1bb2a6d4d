import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ensure } from "../harness/check.js";
import { runPeer } from "../harness/peer.js";
import type { Outcome } from "./outcomes.js";
import type { Repositories } from "./repositories.js";

/** Writes a configuration that keeps pacman within `root`, and returns its path. */
function prepare({ arch, files }: Repositories, root: string): string {
  mkdirSync(join(root, "db/sync"), { recursive: true });
  for (const file of files) copyFileSync(file, join(root, "db/sync", basename(file)));
  const lines = [
    "[options]",
    `RootDir = ${root}`,
    `DBPath = ${join(root, "db")}`,
    `LogFile = ${join(root, "log")}`,
    ...["CacheDir", "GPGDir", "HookDir"].map((key) => `${key} = ${root}`),
    `Architecture = ${arch}`,
    "SigLevel = Never",
    ...files.flatMap((file) => [`[${basename(file, ".db")}]`, `Server = file://${root}`]),
  ];
  const path = join(root, "pacman.conf");
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}

/** What `pacman -Sp` makes of each name, with nothing installed. */
export function pacmanOutcomes(repositories: Repositories, names: readonly string[], root: string): Outcome[] {
  const config = prepare(repositories, root);
  return names.map((name) => {
    const args = ["--config", config, "-Sp", "--noconfirm", name];
    const { status, stdout, stderr } = runPeer("pacman", args, { statuses: [0, 1] });
    if (status !== 0) {
      ensure(/could not satisfy dependencies|conflicting dependencies/.test(stderr), `pacman -Sp ${name}: ${stderr}`);
      return null;
    }
    const files = stdout.matchAll(/^file:.*\/(.+)-(\w+)\.pkg\.tar\.\w+$/gm);
    return { added: [...files].map(([, nameAndVersion, arch]) => `${nameAndVersion}.${arch}`), removed: [] };
  });
}
