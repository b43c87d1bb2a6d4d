import { itemsOf, type Package } from "@solvkit/scenarios";
import { nameIn } from "../tool.js";
import type { Command, Trial } from "../trial.js";

/** Debian's rpm looks for its database in the home folder, unless a macro there says otherwise. */
export function rpmHome({ root }: Trial): Required<Pick<Command, "env" | "files">> {
  return { env: { HOME: `${root}/home` }, files: { "home/.rpmmacros": "%_dbpath /var/lib/rpm\n" } };
}

export async function isConsistent(trial: Trial): Promise<boolean> {
  const args = ["--root", trial.root, "--verify", "--all", "--nofiles", "--noscripts", "--nodigest", "--nosignature"];
  return (await trial.run({ program: "rpm", args, ...rpmHome(trial) })).status === 0;
}

export function replacedBy(pkg: Package): string[] {
  return itemsOf(pkg, "Obsoletes").map(nameIn);
}
