import { mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { expect, test } from "vitest";
import { acquireLock, runProgram, withLock } from "../index.js";
import { failureOf, scratch, scriptArguments } from "../testing/scratch.js";

const KILLED_HOLDER = `await io.acquireLock("lock"); process.kill(process.pid, "SIGKILL");`;

test("processes take turns, also when they all find a killed holder", async () => {
  const cwd = scratch();
  writeFileSync(`${cwd}/count`, "0");
  await runProgram(process.execPath, scriptArguments(KILLED_HOLDER), { cwd, onFailure: "return" });
  expect(readdirSync(cwd)).toEqual(["count", "lock"]);
  const script = `
    import fs from "node:fs/promises";
    const add = async () => fs.writeFile("count", String(Number(await fs.readFile("count", "utf8")) + 1));
    await Promise.all(Array.from({ length: 15 }, () => io.withLock("lock", add, { staleAfter: 2000 })));`;
  await Promise.all([1, 2, 3].map(() => runProgram(process.execPath, scriptArguments(script), { cwd })));
  expect([readFileSync(`${cwd}/count`, "utf8"), readdirSync(cwd)]).toEqual(["45", ["count"]]);
});

test("a killed holder's lock is free at once", async () => {
  const cwd = scratch();
  await runProgram(process.execPath, scriptArguments(KILLED_HOLDER), { cwd, onFailure: "return" });
  expect(await withLock(`${cwd}/lock`, () => "mine", { timeout: 0 })).toBe("mine");
});

test("waiting ends at the time-out or on abort, and names the holder", async () => {
  const path = `${scratch()}/deep/lock`;
  const lock = await acquireLock(path);
  expect(await failureOf(() => acquireLock(path, { timeout: 10 }))).toBe(
    `LOCK_TIMEOUT: ${path}: is still locked by process ${process.pid} on ${hostname()} after 10 ms`,
  );
  const controller = new AbortController();
  const onWait = (pid?: number) => controller.abort(new Error(`held by ${pid}`));
  await expect(acquireLock(path, { signal: controller.signal, onWait })).rejects.toThrow(`held by ${process.pid}`);
  lock.release();
});

test("a holder on another machine counts until its signs of life stop", async () => {
  const path = `${scratch()}/lock`;
  mkdirSync(path);
  writeFileSync(`${path}/holder-1`, JSON.stringify({ pid: 4_000_000, host: "elsewhere", scope: "", started: "" }));
  expect(await failureOf(() => acquireLock(path, { timeout: 0 }))).toMatch(/^LOCK_TIMEOUT.* on elsewhere/);
  utimesSync(`${path}/holder-1`, 1, 1);
  expect(await withLock(path, () => "mine", { timeout: 0 })).toBe("mine");
});

test("failed work releases the lock, and a second release leaves the next holder alone", async () => {
  const path = `${scratch()}/lock`;
  await expect(withLock(path, () => Promise.reject(new Error("oops")))).rejects.toThrow("oops");
  const first = await acquireLock(path, { timeout: 0 });
  first.release();
  await withLock(path, async () => {
    first.release();
    expect(await failureOf(() => acquireLock(path, { timeout: 0 }))).toMatch(/^LOCK_TIMEOUT/);
  });
});

test("a directory of other files is not taken for a lock", async () => {
  const path = scratch();
  writeFileSync(`${path}/precious`, "");
  expect(await failureOf(() => acquireLock(path, { staleAfter: 0 }))).toBe(
    `FILE_ERROR: ${path}: is not a lock: it holds other files`,
  );
});
