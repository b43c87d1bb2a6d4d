import { Pool } from "@solvkit/core";
import { describe, expect, it } from "vitest";
import { type ClassifyOptions, type StepTypeOptions, Transaction } from "./index.js";
import { label, plan } from "./testing/plan.js";

const types = (transaction: Transaction, mode?: StepTypeOptions) =>
  transaction.steps().map((step) => transaction.stepType(step, mode));

const classes = (transaction: Transaction, options?: ClassifyOptions) =>
  transaction
    .classify(options)
    .map(
      ({ type, count, from, to, solvables }) =>
        `${type} ${count}${from === undefined ? "" : ` ${from}>${to}`}: ${solvables.map(label)}`,
    );

describe("steps", () => {
  it("lists outgoing packages, then new ones, and keeps the rest", () => {
    const transaction = plan({ erase: ["old-1"], keep: ["base-1"], install: ["zsh-1", "awk-1"] });
    expect(transaction.isEmpty).toBe(false);
    expect(transaction.steps().map(label)).toEqual(["old-1", "zsh-1", "awk-1"]);
    expect(transaction.installedResult().map(label)).toEqual(["zsh-1", "awk-1", "base-1"]);
    expect(transaction.stepType(transaction.keptSolvables()[0])).toBe("ignore");
  });

  it("is empty without changes", () => {
    const transaction = plan({ keep: ["base-1"] });
    expect([transaction.isEmpty, transaction.operations(), transaction.classify()]).toEqual([true, [], []]);
  });

  it("leaves out a self-destructing package and erases what it displaces", () => {
    const install = [{ id: "gone-2", provides: ["libsolv-self-destruct-pkg()"] }];
    expect(types(plan({ erase: ["gone-1"], install }))).toEqual(["erase"]);
  });

  it("refuses to erase what is not installed, to install what is, and packages of another pool", () => {
    const { pool } = plan({ keep: ["a-1"], install: ["b-1"] });
    const [a, b] = pool.solvables();
    expect(() => new Transaction(pool, { erase: [b] })).toThrow("Cannot erase b-1.noarch: it is not installed");
    expect(() => new Transaction(pool, { install: [a] })).toThrow("Cannot install a-1.noarch: it is installed");
    expect(() => new Transaction(new Pool(), { install: [b] })).toThrow("b-1.noarch belongs to another pool");
  });

  it("sorts partners by own name, then name, then the newest", () => {
    const erase = ["zip-1", "arc-1", "pack-1", "pack-2"];
    const transaction = plan({ erase, install: [{ id: "pack-3", obsoletes: ["zip", "arc"] }] });
    const [pack] = transaction.newSolvables();
    expect(transaction.allOtherSolvables(pack).map(label)).toEqual(["pack-2", "pack-1", "arc-1", "zip-1"]);
    expect(transaction.otherSolvable(transaction.steps()[0])).toBe(pack);
  });

  it("rounds each package up for KiB and keeps bytes exact", () => {
    const sized = (id: string, size: number) => ({
      id,
      numbers: { "solvable:installsize": size, "solvable:downloadsize": 7 },
    });
    const transaction = plan({ erase: [sized("a-1", 3000)], install: [sized("b-1", 2049), sized("c-1", 10), "d-1"] });
    expect([transaction.installSizeChange(), transaction.installSizeChangeKib(), transaction.downloadSize()]).toEqual([
      -941, 1, 14,
    ]);
  });

  it("gives one operation for each new package and pure erase", () => {
    const transaction = plan({
      erase: ["up-1", "down-2", "same-1", "renamed-1", "gone-1"],
      install: ["up-2", "down-1", "same-1", { id: "heir-1", obsoletes: ["renamed"] }],
    });
    expect(
      transaction
        .operations()
        .map(({ action, solvable, replaces }) => [action, label(solvable), ...replaces.map(label)]),
    ).toEqual([
      ["erase", "gone-1"],
      ["upgrade", "up-2", "up-1"],
      ["downgrade", "down-1", "down-2"],
      ["reinstall", "same-1", "same-1"],
      ["install", "heir-1", "renamed-1"],
    ]);
  });
});

describe("step types", () => {
  it.each([
    ["a-2", "upgraded", "upgrade"],
    ["a-0", "downgraded", "downgrade"],
    ["a-1", "reinstalled", "reinstall"],
    [{ id: "a-1", vendor: "other" }, "changed", "change"],
  ])("shows the replacement by %j on one side", (member, passive, active) => {
    const transaction = plan({ erase: ["a-1"], install: [member] });
    expect(types(transaction)).toEqual([passive, "ignore"]);
    expect(types(transaction, { showActive: true })).toEqual(["ignore", active]);
    expect(types(transaction, { rpmOnly: true })).toEqual(["ignore", "install"]);
  });

  it("can show a change as a reinstall", () => {
    const transaction = plan({ erase: ["a-1"], install: [{ id: "a-1", vendor: "other" }] });
    expect(types(transaction, { changeIsReinstall: true })).toEqual(["reinstalled", "ignore"]);
  });

  it.each([
    [{}, ["erase", "install"]],
    [{ obsoleteIsUpgrade: true }, ["erase", "install"]],
    [{ showObsoletes: true }, ["obsoleted", "ignore"]],
    [{ showObsoletes: true, showActive: true }, ["ignore", "obsoletes"]],
    [{ showObsoletes: true, obsoleteIsUpgrade: true }, ["upgraded", "ignore"]],
  ])("shows obsoletes in mode %j", (mode, expected) => {
    expect(types(plan({ erase: ["a-1"], install: [{ id: "b-1", obsoletes: ["a"] }] }), mode)).toEqual(expected);
  });

  it("erases all but the best replaced version unless showAll is set", () => {
    const transaction = plan({ erase: ["a-4", "a-5"], install: ["a-6"] });
    expect(types(transaction, { showActive: true })).toEqual(["erase", "ignore", "upgrade"]);
    expect(types(transaction, { showActive: true, showAll: true })).toEqual(["ignore", "ignore", "upgrade"]);
  });

  it("lets a multiversion package replace only its own version", () => {
    const install = ["kernel-2", "kernel-3"].map((id) => ({ id, isMultiversion: true }));
    const transaction = plan({ erase: ["kernel-1", "kernel-2"], install });
    expect(types(transaction)).toEqual(["erase", "reinstalled", "ignore", "install"]);
    expect(types(transaction, { showActive: true, showMultiInstall: true })).toEqual([
      "erase",
      "ignore",
      "multiReinstall",
      "multiInstall",
    ]);
  });

  it("hides pseudo packages, and tells rpm to erase what only they replace", () => {
    const transaction = plan({
      erase: ["a-1"],
      install: [
        "patch:fix-1",
        { id: "pattern:base-1", provides: ["autopattern() = base"] },
        { id: "product:os-1", obsoletes: ["a"] },
      ],
    });
    expect(types(transaction)).toEqual(["erase", "ignore", "install", "install"]);
    expect(types(transaction, { rpmOnly: true })).toEqual(["erase", "ignore", "ignore", "ignore"]);
    expect(types(transaction, { rpmOnly: true, keepPseudo: true })).toEqual(["erase", "install", "install", "install"]);
  });
});

describe("classes", () => {
  const changes = {
    erase: ["gone-1", { id: "b-1", arch: "i686" }, { id: "a-1", vendor: "north" }],
    install: ["new-1", "b-2", "a-2"],
  };

  it("groups steps by type, then by change of architecture and vendor", () => {
    expect(classes(plan(changes))).toEqual([
      "upgraded 2: a-1,b-1",
      "install 1: new-1",
      "erase 1: gone-1",
      "archChange 1 i686>noarch: b-1",
      "vendorChange 1 north>: a-1",
    ]);
  });

  it("lists packages that did not change in a merged class only under the libsolv policy", () => {
    const merged = { mergeArchChanges: true, mergeVendorChanges: true };
    expect(classes(plan(changes), merged).slice(3)).toEqual(["archChange 1: b-1", "vendorChange 1: a-1"]);
    expect(classes(plan(changes, { policy: "libsolv" }), merged).slice(3)).toEqual([
      "archChange 1: a-1,b-1",
      "vendorChange 1: a-1,b-1",
    ]);
  });
});
