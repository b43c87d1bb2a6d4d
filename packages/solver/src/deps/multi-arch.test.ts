import { describe, expect, it } from "vitest";
import { addPackage, plan, world } from "../testing/world.js";

function mixed(available, jobs) {
  // The policy comes first, since `:i386` is read as a qualifier only if the pool knows that architecture.
  const pool = Object.assign(world({ dist: "deb" }), { archPolicy: "amd64:i386" });
  const repo = pool.addRepo("main");
  for (const text of available) addPackage(repo, text);
  return plan(pool, jobs);
}

describe("a dependency with an architecture qualifier", () => {
  it("is met by the build that it names", () => {
    const available = [
      "app 1 amd64; requires: lib:i386",
      "lib 1 amd64; multiArch: same",
      "lib 1 i386; multiArch: same",
    ];
    expect(mixed(available, ["install app"])).toBe("+app-1 +lib-1.i386");
  });

  it("is met across architectures if it says :any, also with a version", () => {
    const available = ["app 1 i386; requires: py:any (>= 1)", "py 1 amd64; multiArch: allowed"];
    expect(mixed(available, ["install app"])).toBe("+app-1.i386 +py-1");
  });
});

describe("a conflict", () => {
  it("with :any hits only the versions in its range", () => {
    const beside = (dep) =>
      mixed([`app 1 amd64; conflicts: ${dep}`, "py 1 amd64; multiArch: allowed"], ["install app", "install py"]);
    expect(beside("py:any")).toBe("! package app-1.amd64 conflicts with py:any provided by py-1.amd64");
    expect(beside("py:any (<< 2)")).toBe("! package app-1.amd64 conflicts with py:any << 2 provided by py-1.amd64");
    expect(beside("py:any (<< 1)")).toBe("+app-1 +py-1");
  });

  it("spares the other builds of its owner", () => {
    const available = [
      "lib 1 amd64; multiArch: same; provides: v; conflicts: v",
      "lib 1 i386; multiArch: same; provides: v; conflicts: v",
    ];
    expect(mixed(available, ["install #lib-1", "install #lib-1.i386"])).toBe("+lib-1 +lib-1.i386");
  });
});
