import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { resolveInRoot, writeFileAtomicSync } from "@solvkit/io";

const POLICY =
  "#!/bin/sh\n# solvkit keeps services from starting while it installs, and then removes this file.\nexit 101\n";

function policyPath(root: string): string {
  return join(resolveInRoot(root, "usr/sbin"), "policy-rc.d");
}

/**
 * Makes `invoke-rc.d` and `deb-systemd-invoke` start nothing, unless the root has a policy of its own.
 * Returns the function that undoes it.
 */
export function forbidServices(root: string): () => void {
  const path = policyPath(root);
  const firstMade = mkdirSync(dirname(path), { recursive: true, mode: 0o755 });
  if (!lstatSync(path, { throwIfNoEntry: false })) writeFileAtomicSync(path, POLICY, { mode: 0o755 });
  return () => {
    allowServices(root);
    if (firstMade === undefined) return;
    const isEmpty = (folder: string) => existsSync(folder) && readdirSync(folder).length === 0;
    for (let folder = dirname(path); folder.startsWith(firstMade) && isEmpty(folder); folder = dirname(folder)) {
      rmdirSync(folder);
    }
  };
}

/** Removes the policy if it is solvkit's, also one that a killed commit left. */
export function allowServices(root: string): void {
  const path = policyPath(root);
  if (lstatSync(path, { throwIfNoEntry: false })?.isFile() && readFileSync(path, "latin1") === POLICY) rmSync(path);
}
