import { Pool } from "@solvkit/core";
import { loadRpmdbKeys } from "@solvkit/readers/node";
import type { Context } from "../../plan/context.js";
import type { KeyFile } from "../../trust/keys.js";
import { rpmInputs } from "./database.js";

/** The keys that `rpm --import` has put into the system's database. */
export async function importedKeys(context: Context): Promise<KeyFile[]> {
  const [database] = rpmInputs(context);
  if (database === undefined) return [];
  const repo = new Pool({ dist: "rpm" }).addRepo("keys");
  await loadRpmdbKeys(repo, database.path, { onWarning: ({ message }) => context.warn(message) });
  return repo.solvables().map((key) => ({
    name: `${database.path}, ${key}`,
    bytes: Buffer.from(key.lookupStr("solvable:description") ?? ""),
    isRequired: false,
  }));
}
