import { release } from "node:os";
import type { Solvable } from "@solvkit/core";
import type { Transaction } from "@solvkit/transaction";
import { refusal } from "../common/outcome.js";
import type { Reason, System } from "../manager.js";
import type { Settings } from "./settings.js";

/** The package of the kernel that runs, if the root is this machine. */
export function runningKernel({ pool, root }: System): Solvable | undefined {
  if (root.path !== "/" || !pool.installed?.size) return undefined;
  const owners = (path: string): Solvable[] => pool.select(path, { by: ["file"], installedOnly: true }).solvables();
  return owners(`/boot/vmlinuz-${release()}`)[0] ?? owners(`/lib/modules/${release()}`)[0];
}

/** The installed packages that may be updated, but neither erased nor obsoleted. */
export function protectedPackages(system: System, settings: Settings): Set<Solvable> {
  const names = new Set(settings.protectedNames);
  const kernel = settings.protectRunningKernel ? runningKernel(system) : undefined;
  return new Set(system.pool.installed?.solvables().filter((one) => names.has(one.name) || one === kernel));
}

/** Why a plan that loses a protected package is refused; undefined if it loses none. */
export function protectionBreach(transaction: Transaction, guarded: ReadonlySet<Solvable>): Reason | undefined {
  const steps = guarded.size > 0 ? transaction.steps().filter((solvable) => guarded.has(solvable)) : [];
  const lost = steps.filter((old) => !transaction.allOtherSolvables(old).some(({ name }) => name === old.name));
  const names = [...new Set(lost.map(({ name }) => name))].sort();
  if (names.length === 0) return undefined;
  return refusal(`Cannot remove ${names.join(", ")}, which ${names.length > 1 ? "are" : "is"} protected.`, [
    "Lift the protection in dnf.conf and protected.d, or for once with --setopt protected_packages=",
  ]);
}
