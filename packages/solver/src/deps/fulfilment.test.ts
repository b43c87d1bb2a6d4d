import { describe, expect, it } from "vitest";
import { find, plan, world } from "../testing/world.js";

describe("a conditional supplements", () => {
  const after = (supplements, names) =>
    plan(
      { available: ["a 1", "b 1", "c 1", `extra 1; supplements: ${supplements}`] },
      names.map((name) => `install ${name}`),
    );

  it("with unless holds only while the condition is absent", () => {
    expect(after("(a unless b)", ["a"])).toBe("+a-1 +extra-1");
    expect(after("(a unless b)", ["a", "b"])).toBe("+a-1 +b-1");
    expect(after("(a unless b)", ["c"])).toBe("+c-1");
  });

  it("with if holds when both sides are new", () => {
    expect(after("(a if b)", ["a", "b"])).toBe("+a-1 +b-1 +extra-1");
    expect(after("(a if b)", ["b"])).toBe("+b-1");
  });

  it("with if and else follows the branch that the condition picks", () => {
    expect(after("(a if b else c)", ["a", "b"])).toBe("+a-1 +b-1 +extra-1");
    expect(after("(a if b else c)", ["c"])).toBe("+c-1 +extra-1");
    expect(after("(a if b else c)", ["a"])).toBe("+a-1");
    expect(after("(a if b else c)", ["b", "c"])).toBe("+b-1 +c-1");
  });

  it("with unless and else follows the other branch", () => {
    expect(after("(a unless b else c)", ["a"])).toBe("+a-1 +extra-1");
    expect(after("(a unless b else c)", ["b", "c"])).toBe("+b-1 +c-1 +extra-1");
    expect(after("(a unless b else c)", ["a", "b"])).toBe("+a-1 +b-1");
    expect(after("(a unless b else c)", ["c"])).toBe("+c-1");
  });
});

describe("a package that took over a file of tools", () => {
  function split(available, jobs) {
    const pool = world({ installed: ["tools 2; files: /usr/bin/odd"], available: ["odd 1", ...available] });
    const moved = pool.dep("namespace:splitprovides").rel("namespace", pool.parseDep("(tools with /usr/bin/odd)"));
    find(pool, "odd-1").addDep("solvable:supplements", moved);
    return plan(pool, jobs, { splitProvides: true });
  }

  it("is added when tools is renamed", () => {
    expect(split(["kit 3; obsoletes: tools"], ["update *"])).toBe("-tools-2 +kit-3 +odd-1");
  });

  it("is not added when tools is kept, downgraded or erased", () => {
    expect(split(["tools 3"], [])).toBe("");
    expect(split(["tools 1"], ["distUpgrade *"])).toBe("-tools-2 +tools-1");
    expect(split(["kit 3; obsoletes: tools", "other 1"], ["erase tools", "install other"])).toBe("-tools-2 +other-1");
  });
});
