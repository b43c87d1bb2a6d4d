import { existsSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { agreement } from "./check.js";
import { corpusPath } from "./corpus.js";
import { runPeer } from "./peer.js";
import { Random } from "./random.js";
import { runCheck } from "./run-checks.js";

const outcomeOf = (run) => runCheck({ name: "example", run }, { quick: true, seed: 1 });

afterEach(() => vi.unstubAllEnvs());

test("a check passes with its figure, and its scratch folder is removed", async () => {
  let folder = "";
  const outcome = await outcomeOf((context) => {
    folder = context.scratch();
    return agreement(3, [], "pairs agree");
  });
  expect(outcome).toEqual({ passed: true, text: "3 of 3 pairs agree" });
  expect(existsSync(folder)).toBe(false);
});

test("a difference fails, and so does comparing nothing", async () => {
  expect(await outcomeOf(() => agreement(3, ["1 < 2"], "agree"))).toEqual({
    passed: false,
    text: "2 of 3 agree\n1 < 2",
  });
  expect(await outcomeOf(() => agreement(0, [], "agree"))).toEqual({
    passed: false,
    text: "0 of 0 agree: nothing was compared",
  });
});

test("a missing corpus or program is a failure that names it", async () => {
  vi.stubEnv("SOLVKIT_CORPUS", "");
  expect(await outcomeOf(() => corpusPath("arch"))).toEqual({
    passed: false,
    text: "Set SOLVKIT_CORPUS to the folder that holds the corpus",
  });
  expect(await outcomeOf(() => runPeer("no-such-peer", []).stdout)).toEqual({
    passed: false,
    text: "This check needs the program no-such-peer, which is not installed",
  });
});

test("one seed always gives one sample, without repeats", () => {
  const items = [1, 2, 3, 4, 5, 6, 7, 8];
  expect(new Random(7).sample(items, 8)).toEqual(new Random(7).sample(items, 8));
  expect(new Random(7).sample(items, 8)).not.toEqual(new Random(8).sample(items, 8));
  expect(new Random(7).sample(items, 20).sort()).toEqual(items);
});
