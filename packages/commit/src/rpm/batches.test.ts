import { Transaction, type TransactionInit } from "@solvkit/transaction";
import { expect, it } from "vitest";
import { stepsOf } from "../steps.js";
import { system } from "../testing/fixtures.js";
import { batchesOf } from "./batches.js";

function calls({ pool }: ReturnType<typeof system>, changes: TransactionInit): string[] {
  const batches = batchesOf(stepsOf(new Transaction(pool, changes)), pool.installed?.solvables() ?? []);
  return batches.map(({ mode, steps }) => [mode, ...steps.map(({ solvable }) => solvable.name).sort()].join(" "));
}

it("runs installs and upgrades together, and then the erasures", () => {
  const world = system();
  const install = [world.available("app 2"), world.available("lib"), world.available("kernel")];
  const erase = [world.installed("app 1"), world.installed("old"), world.installed("older")];
  expect(calls(world, { install, erase, multiversion: [install[2]] })).toEqual([
    "--upgrade app kernel lib",
    "--erase old older",
  ]);
});

it("needs one call for a second kernel and new packages", () => {
  const world = system();
  world.installed("kernel 1");
  const install = [world.available("kernel 2"), world.available("tool")];
  expect(calls(world, { install, multiversion: [install[0]] })).toEqual(["--install kernel tool"]);
});

it("installs a second kernel, with the new packages that need it, after the upgrades", () => {
  const world = system();
  world.installed("kernel 1");
  const install = [
    world.available("kernel 2"),
    world.available("driver", { requires: ["kernel = 2"] }),
    world.available("app 2"),
  ];
  const changes = { install, erase: [world.installed("app 1")], multiversion: [install[0]] };
  expect(calls(world, changes)).toEqual(["--upgrade app", "--install driver kernel"]);
});

it("installs a second kernel first if the scriptlets of an upgrade need it", () => {
  const world = system();
  world.installed("kernel 1");
  const install = [world.available("kernel 2"), world.available("app 2", { preRequires: ["kernel = 2"] })];
  const changes = { install, erase: [world.installed("app 1")], multiversion: [install[0]] };
  expect(calls(world, changes)).toEqual(["--install kernel", "--upgrade app"]);
});

it("erases first only what would lose the helper of its scriptlets, and what needs that", () => {
  const world = system();
  const erase = [
    world.installed("helper 1"),
    world.installed("picky", { preRequires: ["helper = 1"] }),
    world.installed("addon", { requires: ["picky"] }),
    world.installed("easy", { preRequires: ["helper"] }),
  ];
  expect(calls(world, { install: [world.available("helper 2")], erase })).toEqual([
    "--erase addon picky",
    "--upgrade helper",
    "--erase easy",
  ]);
});
