import { readFileSync } from "node:fs";
import { Transaction } from "@solvkit/transaction";
import { expect, it } from "vitest";
import { stepsOf } from "../steps.js";
import { put, system } from "../testing/fixtures.js";
import { ExtendedStates } from "./extended-states.js";

const stanza = (name: string, mark: number, more = "") =>
  `Package: ${name}\nArchitecture: amd64\nAuto-Installed: ${mark}\n${more}\n`;

it("marks what came along, keeps the marks of upgrades and foreign fields, and forgets what is gone", () => {
  const { pool, root, installed, available } = system({ dist: "deb", arch: "amd64" });
  const before = [stanza("lib", 1, "Remove-Reason: 0\n"), stanza("promoted", 1), stanza("gone", 1)];
  const path = put(root, "var/lib/apt/extended_states", before.join(""));
  const promoted = installed("promoted 1 all");
  const install = ["app 1 amd64", "data 1 all", "lib 2 amd64", "manual 2 amd64"].map((text) => available(text));
  const erase = ["lib 1 amd64", "manual 1 amd64", "gone 1 all"].map((text) => installed(text));
  const changes = {
    steps: stepsOf(new Transaction(pool, { install, erase })),
    requested: new Set([install[0], promoted]),
  };
  new ExtendedStates(root, "amd64")
    .mark(changes)
    .keepOnly([...install, promoted])
    .save();
  expect(readFileSync(path, "utf8")).toBe(before[0] + stanza("promoted", 0) + stanza("data", 1));
});
