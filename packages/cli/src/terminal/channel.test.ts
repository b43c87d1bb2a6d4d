import { afterEach, expect, test, vi } from "vitest";
import { Channel } from "./channel.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each([
  [true, "", "xterm", true],
  [true, "1", "xterm", false],
  [true, "", "dumb", false],
  [false, "", "xterm", false],
])("terminal %s with NO_COLOR=%s and TERM=%s has colour: %s", (isTerminal, noColour, term, expected) => {
  vi.spyOn(Channel.prototype, "isTerminal", "get").mockReturnValue(isTerminal);
  vi.stubEnv("NO_COLOR", noColour);
  vi.stubEnv("TERM", term);
  expect(new Channel(1).hasColour).toBe(expected);
});
