import { deepStrictEqual } from "node:assert";
import { readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readMembers } from "../manifests.js";
import { ROOT } from "../prepare.js";
import { copyCheckout, run, tool } from "./run.js";

/** Lets Changesets version a copy of the checkout, and expects only the packages that a changeset names to move. */
export async function dryRunVersions(folder: string): Promise<string> {
  await copyCheckout(folder);
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const changesets = join(folder, ".changeset");
  for (const name of readdirSync(changesets)) if (name.endsWith(".md")) rmSync(join(changesets, name));
  writeFileSync(join(changesets, "trial.md"), '---\n"@solvkit/cli": minor\n"@solvkit/url": patch\n---\n\nA trial.\n');
  await run(folder, tool("changeset"), "version");

  const before = readMembers(ROOT).map(({ manifest }) => manifest);
  const after = readMembers(folder).map(({ manifest }) => manifest.version);
  const expected = before.map(({ name, version }) => {
    const [major, minor, patch] = version.split(".").map(Number);
    if (name === "@solvkit/cli") return `${major}.${minor + 1}.0`;
    return name === "@solvkit/url" ? `${major}.${minor}.${patch + 1}` : version;
  });
  deepStrictEqual(after, expected);
  const moves = before.flatMap(({ name, version }, at) =>
    version === after[at] ? [] : `${name} ${version} -> ${after[at]}`,
  );
  return `${moves.join(", ")}; the other ${before.length - moves.length} keep their versions`;
}
