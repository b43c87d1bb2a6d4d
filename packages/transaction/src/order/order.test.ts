import { Pool, type Solvable } from "@solvkit/core";
import { REQUIRES, writerFor } from "@solvkit/core/internal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Transaction } from "../index.js";
import { label, plan } from "../testing/plan.js";

function ordered(transaction: Transaction) {
  transaction.order();
  return transaction.steps().map(label).join(" ");
}

const edges = (transaction: Transaction) =>
  transaction
    .order()
    .edges()
    .map(({ from, to, reasons, broken }) => `${label(from)} ${reasons} ${label(to)}${broken ? " broken" : ""}`);

const cycles = (transaction: Transaction) =>
  transaction
    .order()
    .cycles()
    .map(({ severity, solvables }) => `${severity} ${solvables.map(label)}`);

describe("libsolv's order", () => {
  it("erases first, frees waiters in reverse, and puts a replaced package after its replacer", () => {
    const install = [{ id: "x-2", requires: ["lib"] }, { id: "y-1", requires: ["lib"] }, "lib-1"];
    expect(ordered(plan({ erase: ["x-1", "junk-1"], install }))).toBe("junk-1 lib-1 y-1 x-2 x-1");
  });

  it("has an edge for each kind of dependency", () => {
    const transaction = plan({
      erase: [
        { id: "user-1", requires: ["tool", "b"], preRequires: ["c"], arrays: { "solvable:triggers": ["d"] } },
        "tool-1",
      ],
      install: [
        { id: "a-1", requires: ["b"], preRequires: ["b = 1"], conflicts: ["tool"], recommends: ["c"], suggests: ["d"] },
        { id: "b-1", arrays: { "solvable:orderwithrequires": ["c"] } },
        "c-1",
        "d-1",
      ],
    });
    expect(edges(transaction)).toEqual([
      "user-1 oldRequires b-1",
      "user-1 oldPreRequires c-1",
      "tool-1 requiredBy user-1",
      "a-1 preRequires,requires b-1",
      "a-1 conflicts tool-1",
      "a-1 recommends c-1",
      "a-1 suggests d-1",
      "b-1 requires c-1",
      "d-1 conflicts user-1",
    ]);
    expect(transaction.order().edges(transaction.pool.whatProvides("b")[0])).toMatchObject([{ value: 0x400 }]);
  });

  it("erases a provider only after its user is replaced, unless a kept package provides the same", () => {
    const changes = { erase: ["lib-1", { id: "app-1", requires: ["lib"] }], install: ["app-2"] };
    expect(ordered(plan(changes))).toBe("app-2 app-1 lib-1");
    expect(ordered(plan({ ...changes, keep: [{ id: "alt-1", provides: ["lib"] }] }))).toBe("lib-1 app-2 app-1");
  });

  it("breaks a cycle at its weakest edge and keeps outsiders after all of it", () => {
    const transaction = plan({
      install: [
        { id: "out-1", requires: ["b"] },
        { id: "a-1", preRequires: ["b"] },
        { id: "b-1", requires: ["a"] },
      ],
    });
    expect(ordered(transaction)).toBe("b-1 a-1 out-1");
    expect(cycles(transaction)).toEqual(["critical a-1,b-1"]);
    expect(edges(transaction)).toEqual(["out-1 requires b-1", "a-1 preRequires b-1", "b-1 requires a-1 broken"]);
  });

  it("breaks the edge of the package without scripts", () => {
    const install = [
      { id: "a-1", requires: ["b"], preRequires: ["/bin/sh"] },
      { id: "b-1", requires: ["a"] },
    ];
    expect(ordered(plan({ install }))).toBe("b-1 a-1");
  });

  it("starts with the lowest medium", () => {
    expect(ordered(plan({ install: [{ id: "late-1", numbers: { "solvable:medianr": 2 } }, "early-1"] }))).toBe(
      "early-1 late-1",
    );
  });
});

describe("the order for dpkg", () => {
  const DEB = { dist: "deb" } as const;

  it("upgrades a conflicting package first, even if its new version depends on the newcomer", () => {
    const install = [
      { id: "lib-1", conflicts: ["app (<< 2)"] },
      { id: "app-2", requires: ["lib"] },
    ];
    const transaction = plan({ erase: ["app-1"], install }, DEB);
    expect(ordered(transaction)).toBe("app-2 app-1 lib-1");
    expect(cycles(transaction)).toEqual(["normal lib-1,app-2"]);
  });

  it("upgrades a broken package first, unless its new version depends on the newcomer", () => {
    const lib = { id: "lib-1", breaks: ["app (<< 2)"] };
    expect(ordered(plan({ erase: ["app-1"], install: [lib, "app-2"] }, DEB))).toBe("app-2 app-1 lib-1");
    const transaction = plan({ erase: ["app-1"], install: [lib, { id: "app-2", requires: ["lib"] }] }, DEB);
    expect(ordered(transaction)).toBe("lib-1 app-2 app-1");
    expect(cycles(transaction)).toEqual(["harmless app-2,lib-1"]);
  });

  it("erases a conflicting provider before its successor, though a package still needs it", () => {
    const mta = { provides: ["mta"], conflicts: ["mta"] };
    const erase = [
      { id: "exim-1", ...mta },
      { id: "cron-1", requires: ["mta"] },
    ];
    expect(ordered(plan({ erase, install: [{ id: "postfix-1", ...mta }] }, DEB))).toBe("exim-1 postfix-1 cron-1");
  });

  it("gives up an alternative before a requirement that nothing else meets", () => {
    const install = [{ id: "a-1", requires: ["b | c"] }, { id: "b-1", requires: ["a"] }, "c-1"];
    expect(ordered(plan({ install }, DEB))).toBe("c-1 a-1 b-1");
  });
});

describe.each(["rpm", "deb"] as const)("any order for %s", (dist) => {
  it("gives up an edge only in a cycle that is at least as strong", () => {
    const names = [..."abcdefg"];
    const some = fc.subarray(names, { maxLength: 2 });
    const members = fc.array(fc.record({ preRequires: some, requires: some, recommends: some }), {
      minLength: 7,
      maxLength: 7,
    });
    const property = fc.property(members, (lists) => {
      const transaction = plan({ install: lists.map((list, at) => ({ id: `${names[at]}-1`, ...list })) }, { dist });
      const graph = transaction.order();
      const steps = transaction.steps();
      expect(steps.map(({ name }) => name).sort()).toEqual(names);
      for (const { from, to, value, broken } of graph.edges()) {
        if (steps.indexOf(from) > steps.indexOf(to)) continue;
        const least = 2 ** Math.floor(Math.log2(value));
        const reached = new Set<Solvable>([to]);
        for (const one of reached) for (const edge of graph.edges(one)) if (edge.value >= least) reached.add(edge.to);
        expect([broken, reached.has(from)]).toEqual([true, true]);
      }
      for (const { solvables } of graph.cycles()) {
        const isLinked = (one: Solvable, at: number) =>
          graph.edges(one).some(({ to }) => to === solvables[(at + 1) % solvables.length]);
        expect(solvables.every(isLinked)).toBe(true);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 100 });
  });

  it.each([
    ["chain", 0],
    ["ring", 1],
  ])("orders a %s of 100,000 packages", (_, broken) => {
    const length = 100_000;
    const pool = new Pool({ dist });
    const writer = writerFor(pool.addRepo("main"));
    const { solvables, strings } = writer.store;
    for (let at = 0; at < length; at++) {
      const p = writer.beginSolvable();
      solvables.name[p] = strings.intern(`p${at}`);
      writer.addDep(REQUIRES, strings.intern(`p${(at + 1) % (length + 1 - broken)}`));
      writer.endSolvable(p);
    }
    writer.commit();
    const transaction = new Transaction(pool, { install: pool.solvables() });
    const numbers = transaction.operations().map(({ solvable }) => Number(solvable.name.slice(1)));
    expect(numbers.filter((number, at) => at > 0 && numbers[at - 1] !== (number + 1) % length)).toEqual([]);
    expect([numbers.length, transaction.order().cycles().length]).toEqual([length, broken]);
  });
});
