import { describe, expect, it } from "vitest";
import { plan, world } from "../../testing/world.js";

const mixed = (available, jobs) =>
  plan(Object.assign(world({ dist: "deb", available }), { archPolicy: "amd64:i386" }), jobs);

describe("among Debian's providers", () => {
  it("an Essential one beats a higher Priority", () => {
    const available = [
      "app 1; requires: awk",
      "gawk 1; provides: awk; priority: required",
      "mawk 1; provides: awk; priority: optional; essential: yes",
      "nawk 1; provides: awk; priority: required",
    ];
    expect(plan({ dist: "deb", available }, ["install app"])).toBe("+app-1 +mawk-1");
  });

  it("the real package beats an Essential one", () => {
    const available = ["app 1; requires: awk", "awk 1", "mawk 1; provides: awk; essential: yes"];
    expect(plan({ dist: "deb", available }, ["install app"])).toBe("+app-1 +awk-1");
  });

  it("the machine's own architecture beats a higher Priority", () => {
    const available = [
      "app 1 amd64; requires: awk",
      "gawk 1 amd64; provides: awk; priority: extra",
      "mawk 1 i386; provides: awk; priority: required; multiArch: foreign",
    ];
    expect(mixed(available, ["install app"])).toBe("+app-1 +gawk-1");
  });

  it("the last one listed wins a tie", () => {
    const available = [
      "app 1; requires: awk",
      "gawk 1; provides: awk",
      "nawk 1; provides: awk",
      "mawk 1; provides: awk",
    ];
    expect(plan({ dist: "deb", available }, ["install app"])).toBe("+app-1 +mawk-1");
  });
});
