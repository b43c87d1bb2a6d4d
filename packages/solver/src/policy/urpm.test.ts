import { describe, expect, it } from "vitest";
import { plan } from "../testing/world.js";

describe("urpmReorder", () => {
  it("prefers English to a locale that is missing", () => {
    const available = [
      "dict-de 1; provides: dict; requires: locales-de",
      "dict-en 1; provides: dict; requires: locales-en",
      "locales-de 1",
      "locales-en 1",
    ];
    expect(plan({ available }, ["install ~dict"])).toBe("+dict-de-1 +locales-de-1");
    expect(plan({ available }, ["install ~dict"], { urpmReorder: true })).toBe("+dict-en-1 +locales-en-1");
  });

  it("prefers the headers of the installed kernel", () => {
    const system = {
      installed: ["kernel-server-6 1"],
      available: ["kernel-desktop-devel-6 1; provides: headers", "kernel-server-devel-6 1; provides: headers"],
    };
    expect(plan(system, ["install ~headers"], { urpmReorder: true })).toBe("+kernel-server-devel-6-1");
  });

  it("prefers the module for the installed kernel", () => {
    const system = {
      installed: ["kernel-server-6.1-2 1"],
      available: ["gpu-kernel-6.1-desktop-2 1; provides: gpu", "gpu-kernel-6.1-server-2 1; provides: gpu"],
    };
    expect(plan(system, ["install ~gpu"], { urpmReorder: true })).toBe("+gpu-kernel-6.1-server-2-1");
  });
});
