import { Transaction } from "@solvkit/transaction";
import { expect, it } from "vitest";
import { stepsOf } from "../steps.js";
import { put, system } from "../testing/fixtures.js";
import { refusePreDependsCycle, refuseVitalRemoval } from "./refusals.js";
import { readStatus } from "./status.js";

it("names the members of a cycle of Pre-Depends, unless they are the base of a new system", () => {
  const { pool, available } = system({ dist: "deb" });
  const install = ["a b", "b a", "c a"].map((pair) => available(pair[0], { preRequires: [pair[2]] }));
  const steps = stepsOf(new Transaction(pool, { install }));
  expect(() => refusePreDependsCycle(steps, [])).toThrow(/cycle: (a → b → a|b → a → b)$/);
  expect(() => refusePreDependsCycle(steps, steps)).not.toThrow();
});

it("sees no cycle where an installed version meets a Pre-Depends", () => {
  const { pool, installed, available } = system({ dist: "deb" });
  const install = [available("a 2", { preRequires: ["b"] }), available("b", { preRequires: ["a"] })];
  const steps = stepsOf(new Transaction(pool, { install, erase: [installed("a 1")] }));
  expect(() => refusePreDependsCycle(steps, [])).not.toThrow();
});

it("lets a Protected package go only by force", () => {
  const { pool, root, installed } = system({ dist: "deb" });
  put(root, "var/lib/dpkg/status", "Package: boot\nProtected: yes\nStatus: install ok installed\nVersion: 1\n");
  const steps = stepsOf(new Transaction(pool, { erase: [installed("boot 1 all")] }));
  expect(() => refuseVitalRemoval(steps, readStatus(root), [])).toThrow("boot-1.all, which is marked Protected");
  expect(() => refuseVitalRemoval(steps, readStatus(root), ["--force-remove-protected"])).not.toThrow();
});
