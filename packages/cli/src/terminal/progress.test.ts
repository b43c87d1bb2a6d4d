import { expect, onTestFinished, test, vi } from "vitest";
import { Progress } from "./progress.js";

test.each([
  [true, ["\rLoading and solving: 0.6 s\x1b[K", "\rLoading and solving: 0.8 s\x1b[K", "\r\x1b[K"]],
  [false, []],
])("a long wait shows its time until the answer comes (terminal: %s)", async (isTerminal, expected) => {
  vi.stubEnv("TERM", "xterm");
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  const written = [];
  const progress = new Progress({ isTerminal, write: (text) => written.push(text) });
  await progress.prepare();
  vi.useFakeTimers();
  progress.wait();
  vi.advanceTimersByTime(900);
  progress.finish();
  vi.advanceTimersByTime(900);
  expect(written).toEqual(expected);
});
