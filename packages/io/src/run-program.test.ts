import { expect, test } from "vitest";
import { runProgram } from "./index.js";
import { failureOf, scratch } from "./testing/scratch.js";

test("arguments stay text", async () => {
  expect(await runProgram("printf", ["[%s]", "$HOME; `id`", "*", ""])).toEqual({
    status: 0,
    signal: null,
    stdout: "[$HOME; `id`][*][]",
    stderr: "",
  });
});

test("passes input, directory and environment", async () => {
  const cwd = scratch();
  const options = { cwd, input: "é\n", env: { ADDED: "yes", HOME: undefined } };
  expect((await runProgram("sh", ["-c", 'cat; pwd; echo "$ADDED,$HOME"'], options)).stdout).toBe(`é\n${cwd}\nyes,\n`);
});

test("a program may ignore its input", async () => {
  expect((await runProgram("true", [], { input: new Uint8Array(2 ** 22) })).status).toBe(0);
});

test("a failure is thrown with the last line of errors, or returned", async () => {
  const args = ["-c", "echo first >&2; echo last >&2; exit 3"];
  expect(await failureOf(() => runProgram("sh", args))).toBe("PROGRAM_FAILED: sh: failed with status 3: last");
  expect(await runProgram("sh", args, { onFailure: "return" })).toMatchObject({ status: 3, stderr: "first\nlast\n" });
});

test.each([
  ["no-such-program", [], {}, "PROGRAM_NOT_FOUND: no-such-program: no such program"],
  ["true", [], { cwd: "/no/such/place" }, "FILE_NOT_FOUND: /no/such/place: no such file or directory"],
  ["true", ["a\0"], {}, "INVALID_ARGUMENT: true: the name and arguments must be text without NUL"],
  ["sh", ["-c", "kill -9 $$"], {}, "PROGRAM_FAILED: sh: was ended by SIGKILL"],
  ["sleep", ["30"], { timeout: 10 }, "PROGRAM_TIMEOUT: sleep: did not finish within 10 ms"],
  ["yes", [], { maxOutput: 1000 }, "SIZE_LIMIT: yes: wrote more than 1000 bytes"],
])("reports a failure of %s %j", async (program, args, options, failure) => {
  expect(await failureOf(() => runProgram(program, args, options))).toBe(failure);
});

test("reports output as it comes, and stops on abort", async () => {
  const controller = new AbortController();
  const onOutput = (text: string, stream: string) => controller.abort(new Error(`${stream}: ${text}`));
  const running = runProgram("sh", ["-c", "printf ready; exec sleep 30"], { signal: controller.signal, onOutput });
  await expect(running).rejects.toThrow("stdout: ready");
});
