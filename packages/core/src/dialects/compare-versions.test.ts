import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareVersions } from "./compare-versions.js";

/** `a < b = c`, oldest first. */
function expectOrder(chain, options) {
  const ranks = chain.split(" < ").flatMap((group, rank) => group.split(" = ").map((version) => ({ version, rank })));
  for (const a of ranks) {
    for (const b of ranks)
      expect(compareVersions(a.version, b.version, options), `${a.version} against ${b.version}`).toBe(
        Math.sign(a.rank - b.rank),
      );
  }
}

describe("the order of", () => {
  it.each([
    [
      "rpm",
      "native",
      "3.1~beta < 3.1 = 3_1 = 0:3.01 < 3.1-1 < 3.1-1.el9 < 3.1^git < 3.1b < 3.1.0 < 3.9 < 3.10 < 3.99999999999999999999 < 1:0.1",
    ],
    ["deb", "native", "3~~ < 3~rc < 3 = 3-0 = 0:03 < 3-1~bpo < 3-1 < 3b = 3b0 < 3+dfsg < 3.0 < 10 < 1:0"],
    ["deb", "libsolv", "3~rc < 3 < 3-0 < 3b < 3b0 < 3+dfsg < 3.0"],
    ["arch", "native", "3.1beta < 3.1rc < 3.1 < 3.1.b < 3.1.0 < 3.1.1 < 3.1..0 < 1:1"],
    ["arch", "libsolv", "3.1 < 3.1beta < 3.1.0"],
    [
      "apk",
      "native",
      "3.04 < 3.1_alpha < 3.1_rc2 < 3.1_rc10 < 3.1 < 3.1-r0 < 3.1-r12 < 3.1~ab < 3.1_git5 < 3.1_p1 < 3.1b < 3.1.0 < 3.10",
    ],
  ])("%s under the %s policy", (dist, policy, chain) => expectOrder(chain, { dist, policy }));
});

it.each([
  ["4", "4-2", { mode: "matchRelease" }, -2],
  ["4-2", "4-", { mode: "matchRelease" }, 2],
  ["4", "4-2", { mode: "match" }, 0],
  ["7:4-2", ":4", { mode: "match" }, 0],
  ["4-1", "4-2", { mode: "ignoreRelease" }, 0],
  ["7:4", "4", { promoteEpoch: true }, 0],
  ["4", "7:4", { promoteEpoch: true }, -1],
  ["4-1:2011", "4-1", { haveDistEpoch: true }, 0],
  ["4-1:2011", "4-1:2012", { haveDistEpoch: true }, -1],
  ["4", "4-2", { dist: "arch" }, 0],
  ["4.2.9-r1", "~4.2", { dist: "apk" }, 0],
  ["4.20", "~4.2", { dist: "apk" }, 1],
])("compares %s with %s given %j", (a, b, options, expected) => {
  expect(compareVersions(a, b, options)).toBe(expected);
});

it.each(["rpm", "deb"])("is a total order for %s", (dist) => {
  const version = fc.string({ unit: fc.constantFrom(..."0019ab.~^+-:é"), maxLength: 6 });
  const compare = (a, b) => compareVersions(a, b, { dist });
  const property = fc.property(version, version, version, (a, b, c) => {
    expect(compare(a, b) + compare(b, a)).toBe(0);
    if (compare(a, b) <= 0 && compare(b, c) <= 0) expect(compare(a, c)).toBeLessThanOrEqual(0);
  });
  fc.assert(property, { seed: 7, numRuns: 3000 });
});

it("names an unknown distribution", () => {
  expect(() => compareVersions("1", "2", { dist: "bsd" })).toThrow(
    'Unknown distribution type "bsd"; use one of rpm, deb, arch, apk',
  );
});
