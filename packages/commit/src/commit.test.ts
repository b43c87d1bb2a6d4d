import { existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { Chksum } from "@solvkit/io";
import { Transaction } from "@solvkit/transaction";
import { describe, expect, it, vi } from "vitest";
import { type Backend, commit, dpkgBackend, rpmBackend } from "./index.js";
import { failingAt, put, scratch, stagesOf, system } from "./testing/fixtures.js";

/** c needs b, which needs a. */
function chain() {
  const world = system();
  const install = [world.available("c", { requires: ["b"] }), world.available("b", { requires: ["a"] })];
  install.push(world.available("a"));
  return { ...world, install, transaction: new Transaction(world.pool, { install }) };
}

describe("steps", () => {
  it("runs them in order and reports each", async () => {
    const { transaction, root, files } = chain();
    const log: string[] = [];
    const backend: Backend = {
      prepare: () => void log.push("prepare"),
      apply: (step, context) => context.output(`unpacking ${step.solvable.name}`),
      finish: (status) => void log.push(`finish ${status}`),
    };
    const result = await commit(transaction, {
      root,
      files,
      backend,
      onEvent: (e) => log.push("step" in e ? `${e.type} ${e.index}/${e.total} ${e.step.stage}` : Object.values(e)[1]),
    });
    expect(result).toMatchObject({ ok: true, status: "done", warnings: [] });
    expect(log).toEqual([
      "prepare",
      ...["a", "b", "c"].flatMap((name, i) => [
        `stepStart ${i}/3 notStarted`,
        `unpacking ${name}`,
        `stepEnd ${i}/3 done`,
      ]),
      "finish done",
    ]);
  });

  it("stops at a failure and says which steps are done, failed and not started", async () => {
    const { transaction, root, files } = chain();
    const result = await commit(transaction, { root, files, backend: failingAt("b") });
    expect(stagesOf(result)).toEqual(["a done", "b failed", "c notStarted"]);
    expect(result).toMatchObject({ ok: false, status: "failed", error: result.steps[1].error });
    expect(result.error).toMatchObject({ code: "STEP_FAILED", message: "Cannot install b-1-1.noarch: disk on fire" });
  });

  it("stops between steps on a signal, but not within a cycle", async () => {
    const { transaction, root, files } = chain();
    const controller = new AbortController();
    const backend: Backend = {
      apply(step) {
        controller.abort();
        return { waiting: step.solvable.name === "a" ? [step] : [] };
      },
    };
    const result = await commit(transaction, { root, files, backend, signal: controller.signal });
    expect([result.status, ...stagesOf(result)]).toEqual(["aborted", "a done", "b done", "c notStarted"]);
  });

  it("asks the database which members of a failed cycle are complete", async () => {
    const { transaction, root, files } = chain();
    const database: { name: string; evr: string; arch: string; unfinished: boolean }[] = [];
    const backend: Backend = {
      installed: () => database,
      apply({ solvable: { name, evr, arch } }, { steps }) {
        database.push({ name, evr, arch, unfinished: name === "a" });
        if (name === "b") throw new Error("a's script failed");
        return { waiting: steps };
      },
    };
    const result = await commit(transaction, { root, files, backend });
    expect(stagesOf(result)).toEqual(["a failed", "b done", "c notStarted"]);
    expect(result.error?.message).toBe("Cannot install a-1-1.noarch: a's script failed");
  });

  it("fails without a failed step if the back end cannot finish", async () => {
    const { pool, root } = system();
    const backend = { apply() {}, finish: () => Promise.reject(new Error("trigger\n\x1b[2J")) };
    const { status, steps, error } = await commit(new Transaction(pool), { root, backend });
    expect([status, steps, error?.message]).toEqual([
      "failed",
      [],
      "Cannot finish setting up packages: trigger \uFFFD[2J",
    ]);
  });

  it("goes on when the listener throws", async () => {
    const { transaction, root, files } = chain();
    const onEvent = () => JSON.parse("{");
    expect((await commit(transaction, { root, files, backend: failingAt(), onEvent })).ok).toBe(true);
  });

  it("leaves out pseudo packages, but erases what they replace", async () => {
    const { pool, root, installed, available } = system();
    const install = [available("patch:fix"), available("product:shop", { obsoletes: ["old-shop"] })];
    const transaction = new Transaction(pool, { install, erase: [installed("old-shop")] });
    const { steps } = await commit(transaction, { root, backend: failingAt() });
    expect(steps.map(({ action, solvable }) => `${action} ${solvable.name}`)).toEqual(["erase old-shop"]);
  });
});

describe("before the first change", () => {
  it("fetches all files in one call and makes their paths absolute", async () => {
    const { transaction, root, files } = chain();
    const fetch = vi.fn(() => new Map([...files].map(([solvable, path]) => [solvable, relative(".", path)])));
    const seen = new Map();
    const backend: Backend = { apply: ({ solvable }, { fileOf }) => void seen.set(solvable, fileOf(solvable)) };
    await commit(transaction, { root, files: fetch, backend });
    expect(fetch.mock.calls).toEqual([[transaction.newSolvables(), {}]]);
    expect(seen).toEqual(files);
  });

  it("refuses if the last file is not given, missing, a folder or another file", async () => {
    const { transaction, root, files, install } = chain();
    const [c] = install;
    const checksum = { type: "sha256", hex: new Chksum("sha256").add("package").hex() } as const;
    c.repo?.addRepodata().setChecksum(c, "solvable:checksum", checksum);
    const apply = vi.fn();
    const attempt = (path?: string) => {
      const given = new Map([...files].filter(([solvable]) => solvable !== c));
      return commit(transaction, { root, files: path ? given.set(c, path) : given, backend: { apply } });
    };
    for (const path of [undefined, join(root, "absent"), scratch()]) {
      await expect(attempt(path)).rejects.toMatchObject({ code: "PACKAGE_FILE_MISSING" });
    }
    await expect(attempt(put(scratch(), "c", "other"))).rejects.toMatchObject({ code: "PACKAGE_FILE_DAMAGED" });
    expect([apply.mock.calls, readdirSync(join(root, "var/lib/solvkit"))]).toEqual([[], []]);
    expect((await attempt(files.get(c))).ok).toBe(true);
  });

  it("returns as aborted if the signal stops the download", async () => {
    const { transaction, root } = chain();
    const controller = new AbortController();
    const files = () => {
      controller.abort();
      return Promise.reject(controller.signal.reason);
    };
    const result = await commit(transaction, { root, files, backend: failingAt(), signal: controller.signal });
    expect([result.status, ...stagesOf(result)]).toEqual(["aborted", "a notStarted", "b notStarted", "c notStarted"]);
  });

  it("refuses a plan that was made for other installed packages", async () => {
    const { pool, root, installed } = system();
    for (const text of ["kept 1-1", "gone", "pattern:base"]) installed(text);
    const entries = ["kept", "new", "gpg-pubkey"].map((name) => ({ name, evr: "0:1-1", arch: "noarch" }));
    const attempt = commit(new Transaction(pool), { root, backend: { apply() {}, installed: () => entries } });
    await expect(attempt).rejects.toMatchObject({
      code: "STALE_PLAN",
      message: expect.stringContaining("(new-1-1.noarch is installed, gone-1-1.noarch is not installed)"),
    });
  });

  it("names a root that is no folder, a tool that is missing and a distribution without a back end", async () => {
    const { pool, root } = system();
    const empty = new Transaction(pool);
    for (const bad of ["", put(scratch(), "file", "")]) {
      await expect(commit(empty, { root: bad })).rejects.toMatchObject({ code: "ROOT_UNUSABLE" });
    }
    const program = join(root, "absent");
    for (const backend of [rpmBackend({ program }), dpkgBackend({ program })]) {
      await expect(commit(empty, { root, backend })).rejects.toMatchObject({ code: "TOOL_NOT_FOUND" });
    }
    pool.dist = "apk";
    await expect(commit(empty, { root })).rejects.toMatchObject({ code: "NO_BACKEND" });
  });
});

describe("the root", () => {
  it("is locked while a commit runs, and only then", async () => {
    const { transaction, root, files } = chain();
    const options = { root, files, backend: failingAt() };
    let waiting: Promise<unknown> | undefined;
    async function prepare() {
      await expect(commit(transaction, options)).rejects.toMatchObject({ code: "ROOT_LOCKED" });
      waiting = commit(transaction, { ...options, lockTimeout: 30_000 });
    }
    await commit(transaction, { ...options, backend: { ...failingAt("a"), prepare } });
    expect(await waiting).toMatchObject({ ok: true });
  });

  it("keeps what is written inside, even where a link in it is absolute", async () => {
    const { transaction, root, files } = chain();
    const outside = scratch();
    rmSync(put(root, "var", ""));
    symlinkSync(outside, join(root, "var"));
    await commit(transaction, { root, files, backend: failingAt() });
    expect([readdirSync(outside), existsSync(join(root, outside, "lib/solvkit/requested.json"))]).toEqual([[], true]);
  });
});
