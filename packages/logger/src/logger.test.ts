import { setImmediate } from "node:timers/promises";
import { afterEach, expect, test, vi } from "vitest";
import {
  Appender,
  type AppenderOptions,
  ConsoleAppender,
  getCurrentLogger,
  Logger,
  NullAppender,
  PinoAppender,
  StderrAppender,
  setDefaultLogger,
  withLogger,
} from "./index.js";

class Memory extends Appender {
  lines: string[] = [];
  protected write(text: string) {
    this.lines.push(text);
  }
}

class Broken extends Appender {
  protected write() {
    throw new Error("disk full");
  }
}

const log = new Logger("app");

function logEverything() {
  log.fatal("f");
  log.error("e");
  log.warn("w");
  log.info("i");
  log.debug("d");
  log.log("debug2", "2");
  log.log("DEBUG3", "3");
  log.log("AUDIT", "a");
}

afterEach(() => {
  setDefaultLogger();
  vi.restoreAllMocks();
});

test("nothing is built until the application sets a logger", () => {
  const build = vi.fn(() => "text");
  log.fatal(build);
  expect([build.mock.calls.length, log.isEnabledFor("fatal"), getCurrentLogger()]).toEqual([0, false, []]);
});

test.each<[AppenderOptions, string]>([
  [{}, "fewid23a"],
  [{ level: "none" }, ""],
  [{ level: "fatal" }, "f"],
  [{ level: "error" }, "fe"],
  [{ level: "info" }, "fewi"],
  [{ level: "debug" }, "fewid"],
  [{ level: "debug3" }, "fewid23"],
  [{ categories: ["INFO", "audit"] }, "i"],
  [{ categories: ["*"], components: ["app"] }, "fewid23a"],
  [{ level: "error", categories: ["AUDIT"] }, "fea"],
  [{ components: ["app.part", "ap"] }, ""],
])("an appender with %j takes %j", (options, taken) => {
  const memory = new Memory(options);
  withLogger(memory, logEverything);
  expect(memory.lines.join("")).toBe(taken);
});

test("isEnabledFor takes a level or a category", () => {
  setDefaultLogger(new Memory({ level: "info", categories: ["AUDIT"] }));
  const names = ["none", "error", "INFO", "debug", "all", "AUDIT"];
  expect(names.filter((name) => log.isEnabledFor(name))).toEqual(["error", "INFO", "AUDIT"]);
});

test("an unknown level is refused", () => {
  expect(() => new Memory({ level: "loud" as never })).toThrow('Unknown log level "loud"; use none, fatal,');
});

test("components default to none and nest with dots", () => {
  expect([new Logger().component, log.child("net").component]).toEqual(["none", "app.net"]);
});

test("a message is built once for several appenders", () => {
  const appenders = [new Memory({ level: "error" }), new Memory(), new Memory({ pattern: "%p %m" })];
  const build = vi.fn(() => "text");
  setDefaultLogger(appenders);
  log.info(build);
  expect([build.mock.calls.length, ...appenders.map((it) => it.lines)]).toEqual([1, [], ["text"], ["INFO text"]]);
  expect(setDefaultLogger()).toEqual(appenders);
});

test("concurrent and nested scopes keep their messages apart", async () => {
  const [outside, first, second] = [new Memory(), new Memory(), new Memory()];
  setDefaultLogger(outside);
  const work = (name: string) => async () => {
    await setImmediate();
    withLogger(new NullAppender(), () => log.fatal("hushed"));
    log.info(name);
  };
  const running = [withLogger(first, work("one")), withLogger(second, work("two"))];
  log.info("default");
  await Promise.all(running);
  expect([outside.lines, first.lines, second.lines]).toEqual([["default"], ["one"], ["two"]]);
});

test("a scope that throws is left", () => {
  expect(() => withLogger(new Memory(), () => JSON.parse("{"))).toThrow(SyntaxError);
  expect(getCurrentLogger()).toEqual([]);
});

test("the caller's position is found when a pattern prints it", () => {
  const memory = new Memory({ pattern: "%M %l" });
  withLogger(memory, function refresh() {
    log.info("");
    log.log("INFO", "", { file: "given.c", line: 4, function: "main" });
  });
  expect(memory.lines).toEqual([expect.stringMatching(/^refresh .*logger\.test\.ts\(\d+\)$/), "main given.c(4)"]);
});

test("a failing appender or message does not reach the code that logs", () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const [onError, memory] = [vi.fn(), new Memory()];
  setDefaultLogger([new Broken(), new Broken({ onError }), memory]);
  log.info("fine");
  log.info(() => {
    throw new Error("oops");
  });
  expect(memory.lines).toEqual(["fine", "(the message could not be built: oops)"]);
  expect([warn.mock.calls, onError.mock.calls.length]).toEqual([[["Log records are being lost: Error: disk full"]], 2]);
});

test("standard error gets one line a message", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  withLogger(new StderrAppender({ pattern: "" }), () => log.info("a\nb"));
  expect(write.mock.calls.map(([text]) => text)).toEqual([expect.stringMatching(/^\[\d+\] a\\nb\n$/)]);
});

function recorder() {
  const calls: unknown[][] = [];
  const method = (name: string) => [name, (...values: unknown[]) => calls.push([name, ...values])];
  return { calls, target: Object.fromEntries(["fatal", "error", "warn", "info", "debug", "trace"].map(method)) };
}

test("a console gets the method that fits, and text that is no format", () => {
  const { calls, target } = recorder();
  withLogger(new ConsoleAppender(target), logEverything);
  expect(calls.map(([name]) => name).join(" ")).toBe("error error warn info debug debug debug info");
  expect(calls[0]).toEqual(["error", "%s", "app: f"]);
});

test("pino gets fields and keeps its own level", () => {
  const { calls, target } = recorder();
  withLogger(new PinoAppender({ ...target, isLevelEnabled: (level: string) => level !== "debug" }), logEverything);
  expect(calls.map(([name]) => name).join(" ")).toBe("fatal error warn info trace trace info");
  expect(calls[0]).toEqual(["fatal", { component: "app", category: "FATAL" }, "%s", "f"]);
});
