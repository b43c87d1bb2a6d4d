import { Pool } from "@solvkit/core";
import type { Context } from "../../plan/context.js";
import { rpmInputs } from "./database.js";
import { evrParts } from "./nevra.js";

/** What a release package provides, in dnf's order of trial. */
const MARKS = [
  "system-release(releasever)",
  "system-release",
  "distribution-release(releasever)",
  "distribution-release",
  "redhat-release",
  "suse-release",
];

/** The version that the installed release package gives; undefined if there is none. */
export async function releasePackageVersion(context: Context): Promise<string | undefined> {
  // zypper goes by the base product, whose version os-release repeats.
  if (context.options.tuning?.zypp || context.disk.isFile(context.inRoot("etc/products.d/baseproduct")))
    return undefined;
  const pool = new Pool({ dist: "rpm" });
  const repo = pool.addRepo("installed");
  pool.installed = repo;
  const [database] = rpmInputs(context);
  if (database) await (await context.take(database.path, database.path)).load(repo);
  for (const mark of MARKS) {
    const [release] = pool.whatProvides(pool.dep(mark));
    if (release === undefined) continue;
    const relation = release.lookupDeps("solvable:provides").find(({ name }) => name === mark)?.relation;
    return relation?.operator === "=" && release.name !== mark ? relation.right.name : evrParts(release).version;
  }
  return undefined;
}
