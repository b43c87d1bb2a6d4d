import type { Solvable } from "@solvkit/core";
import { Transaction, type TransactionInit } from "@solvkit/transaction";
import { expect, it } from "vitest";
import { stepsOf } from "../steps.js";
import { system } from "../testing/fixtures.js";
import { DpkgState } from "./dpkg-state.js";

/** The state of a transaction when dpkg has these packages. */
function stateAt(changes: TransactionInit, configured: Solvable[], unpacked: Solvable[]): DpkgState {
  const { pool } = [...configured, ...unpacked][0];
  const state = new DpkgState(pool.installed?.solvables() ?? [], stepsOf(new Transaction(pool, changes)));
  const present = [...configured, ...unpacked];
  const entries = present.map((solvable) => {
    const unfinished = unpacked.includes(solvable);
    return { ...solvable.toJSON(), unfinished, needsConfigure: unfinished, needsUnpack: false, isWanted: true };
  });
  for (const solvable of present) state.update(entries, solvable);
  return state;
}

it("configures a cycle only when all of it is unpacked", () => {
  const { available } = system({ dist: "deb" });
  const [a, b, c] = ["a b", "b c", "c a"].map((pair) => available(pair[0], { requires: [pair[2]] }));
  const install = [a, b, c];
  expect(stateAt({ install }, [], [a, b]).configurable([a, b])).toEqual([]);
  expect(stateAt({ install }, [], install).configurable([a])).toEqual(install);
});

it("configures what an earlier run left only if it is needed", () => {
  const { installed, available } = system({ dist: "deb" });
  const [needed, other, app] = [installed("needed"), installed("other"), available("app", { requires: ["needed"] })];
  expect(stateAt({ install: [app] }, [], [needed, other, app]).configurable([app])).toEqual([app, needed]);
});

it("wants a Pre-Depends configured, and in the package's own architecture", () => {
  const { pool, installed, available } = system({ dist: "deb", arch: "amd64" });
  pool.archPolicy = "amd64:i386";
  const [foreign, own] = [installed("lib 1 i386"), available("lib 1 amd64")];
  const app = available("app", { preRequires: ["lib"] });
  const install = [own, app];
  expect(stateAt({ install }, [foreign], [own]).canUnpack(app)).toBe(false);
  expect(stateAt({ install }, [foreign, own], []).canUnpack(app)).toBe(true);
});

it("holds a package back while an outgoing one breaks it", () => {
  const { installed, available } = system({ dist: "deb" });
  const [old, app] = [installed("old", { conflicts: ["app"] }), available("app")];
  const changes = { install: [app], erase: [old] };
  const state = stateAt(changes, [old], [app]);
  expect([state.clashesOf(app), state.configurable([app])]).toEqual([[old], []]);
  expect(stateAt(changes, [], [app]).configurable([app])).toEqual([app]);
});

it("does not wait for a dependency that the plan never meets", () => {
  const app = system({ dist: "deb" }).available("app", { requires: ["assumed"] });
  const state = stateAt({ install: [app] }, [], [app]);
  expect([state.configurable([app]), state.lacksProvider(app)]).toEqual([[app], true]);
});
