import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, test, vi } from "vitest";
import { Logger, withLogger } from "./index.js";
import { FileAppender } from "./node.js";

let folder: string;
let path: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "logger-"));
  path = join(folder, "run.log");
  return () => rmSync(folder, { recursive: true, force: true });
});

function send(appender: FileAppender, ...messages: string[]) {
  for (const message of messages) withLogger(appender, () => new Logger().info(message));
}

/** Each file's text, without the padding. */
function files() {
  const read = (name: string) => [name, readFileSync(join(folder, name), "utf8").replaceAll(" ", "")];
  return Object.fromEntries(readdirSync(folder).map(read));
}

test("records follow what the file held", () => {
  writeFileSync(path, "old\n");
  send(new FileAppender(path), "new");
  expect(readFileSync(path, "utf8")).toMatch(/^old\n\w{3} \w{3} \d\d \d\d:\d\d:\d\d \d{4} \[\d+\]: new\n$/);
});

test("a vanished file is made again, with the given mode", () => {
  const appender = new FileAppender(path, { pattern: "%m", mode: 0o600 });
  rmSync(path);
  send(appender, "back");
  expect([files(), statSync(path).mode & 0o777]).toEqual([{ "run.log": "back\n" }, 0o600]);
});

test("a file that reaches its size moves up, and the oldest goes", () => {
  send(new FileAppender(path, { pattern: "%511m", maxSizeKiB: 1, backups: 2 }), ..."abcdefg");
  expect(files()).toEqual({ "run.log": "g\n", "run.log.1": "e\nf\n", "run.log.2": "c\nd\n" });
});

test("with no backups the file is emptied", () => {
  send(new FileAppender(path, { pattern: "%511m", maxSizeKiB: 1, backups: 0 }), ..."abc");
  expect(files()).toEqual({ "run.log": "c\n" });
});

test("bad settings fail at creation", () => {
  expect(() => new FileAppender("run.log")).toThrow('The log file\'s path must be absolute: "run.log"');
  expect(() => new FileAppender(path, { backups: -1 })).toThrow("backups must be a whole number");
  expect(() => new FileAppender(join(folder, "no/x"))).toThrow(expect.objectContaining({ code: "LOG_CANNOT_OPEN" }));
});

test("a later failure goes to onError", () => {
  const onError = vi.fn();
  const appender = new FileAppender(path, { onError });
  rmSync(folder, { recursive: true });
  send(appender, "lost");
  expect(onError.mock.calls).toEqual([[expect.objectContaining({ code: "ENOENT" })]]);
});
