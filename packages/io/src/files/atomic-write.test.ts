import { execFileSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runProgram, writeFileAtomic, writeFileAtomicSync } from "../index.js";
import { bytes, inPieces } from "../testing/content.js";
import { failureOf, scratch, scriptArguments } from "../testing/scratch.js";

describe.each([writeFileAtomic, writeFileAtomicSync])("%o", (write) => {
  test("makes directories and joins pieces", async () => {
    const path = `${scratch()}/a/b/${"n".repeat(250)}`;
    await write(path, ["é", bytes("x")], { mode: 0o600 });
    expect([readFileSync(path, "utf8"), statSync(path).mode & 0o777]).toEqual(["éx", 0o600]);
  });

  test("writes through a link, dangling or not, and keeps the mode", async () => {
    const directory = scratch();
    symlinkSync("real", `${directory}/link`);
    await write(`${directory}/link`, "old");
    chmodSync(`${directory}/real`, 0o666);
    await write(`${directory}/link`, "new");
    expect(lstatSync(`${directory}/link`).isSymbolicLink()).toBe(true);
    expect([readFileSync(`${directory}/real`, "utf8"), statSync(`${directory}/real`).mode & 0o777]).toEqual([
      "new",
      0o666,
    ]);
  });

  test("leaves only the old file when the data fails", async () => {
    const directory = scratch();
    writeFileSync(`${directory}/file`, "old");
    function* failing() {
      yield "half";
      throw Object.assign(new Error("wrong checksum"), { code: "MINE" });
    }
    expect(await failureOf(() => write(`${directory}/file`, failing()))).toBe("MINE: wrong checksum");
    expect([readdirSync(directory), readFileSync(`${directory}/file`, "utf8")]).toEqual([["file"], "old"]);
  });

  test("leaves nothing when aborted after the last piece", async () => {
    const directory = scratch();
    const controller = new AbortController();
    function* pieces() {
      yield "all";
      controller.abort();
    }
    expect(await failureOf(() => write(`${directory}/file`, pieces(), { signal: controller.signal }))).toMatch(
      /aborted/,
    );
    expect(readdirSync(directory)).toEqual([]);
  });

  test("names the target, not the temporary file", async () => {
    const directory = scratch();
    expect(await failureOf(() => write(directory, ""))).toBe(`IS_DIRECTORY: ${directory}: is a directory, not a file`);
    expect(await failureOf(() => write(`${directory}/a/b`, "", { createDirectories: false }))).toBe(
      `FILE_NOT_FOUND: ${directory}/a/b: no such file or directory`,
    );
  });

  test("writes into a pipe in place of replacing it", async () => {
    const path = `${scratch()}/pipe`;
    execFileSync("mkfifo", [path]);
    const reading = runProgram("cat", [path]);
    await write(path, "through");
    expect([(await reading).stdout, statSync(path).isFIFO()]).toEqual(["through", true]);
  });
});

test("writes a stream", async () => {
  const path = `${scratch()}/file`;
  await writeFileAtomic(path, inPieces(bytes("a stream of pieces"), 4));
  expect(readFileSync(path, "utf8")).toBe("a stream of pieces");
});

test("leaves nothing when the process exits halfway", async () => {
  const cwd = scratch();
  const script = `await io.writeFileAtomic("file", (function* () { yield "half"; process.exit(0); })());`;
  await runProgram(process.execPath, scriptArguments(script), { cwd });
  expect(readdirSync(cwd)).toEqual([]);
});
