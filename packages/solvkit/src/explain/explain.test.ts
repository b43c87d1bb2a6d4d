import { expect, test } from "vitest";
import { openCatalog } from "../index.js";
import { debian, fileWith, primary } from "../testing/repositories.js";

const catalogOf = (text: string) => openCatalog({ repos: [fileWith(text)], arch: "amd64", cache: false });

test("why follows requirements before weak dependencies, even if that chain is longer", async () => {
  const catalog = await catalogOf(debian("a 1; Depends: b; Recommends: c, d", "b 1; Depends: c", "c 1", "d 1", "e 1"));
  const chain = async (spec: string) => {
    const result = await catalog.why(spec, { install: ["a"] });
    if (!result.ok) return result.problems[0].explain();
    return [
      result.chains[0].origin,
      ...result.chains[0].links.map(({ from, kind, to }) => `${from.name} ${kind} ${to.name}`),
    ];
  };
  expect(await chain("c")).toEqual(["requested", "a requires b", "b requires c"]);
  expect(await chain("d")).toEqual(["requested", "a recommends d"]);
  expect(await chain("a")).toEqual(["requested"]);
  expect(await chain("e")).toBe("e is not part of the plan.");
});

test("why-not tells a conflict from a lost choice and from no need", async () => {
  const catalog = await catalogOf(debian("a 1; Depends: x | y", "x 1", "x 2", "y 1", "foe 1; Conflicts: a", "idle 1"));
  const whyNot = (spec: string) => catalog.whyNot(spec, { install: ["a"] });
  expect((await whyNot("foe")).ok).toBe(false);
  expect(await whyNot("y")).toEqual({
    ok: true,
    status: "passedOver",
    summary: "y can be installed, but it was not chosen.",
    details: ["a 1 needs x | y, which is met by x 2.", "Asking for it would leave out x 2."],
  });
  expect(await whyNot("x=1")).toMatchObject({
    details: ["x 2 was chosen instead, as it is newer.", expect.any(String)],
  });
  expect(await whyNot("idle")).toMatchObject({ status: "unneeded", details: [] });
  expect(await whyNot("x")).toMatchObject({ status: "planned", summary: "Nothing keeps it out: x 2 is in the plan." });
});

test("a graph has an edge for a conditional dependency only if its condition holds", async () => {
  const catalog = await catalogOf(
    primary("a 1-1; requires: (b if c), (d if ghost)", "b 1-1", "c 1-1", "d 1-1; supplements: a"),
  );
  const plan = await catalog.resolve({ install: ["a", "c"] });
  expect(plan.ok && plan.graph().edges.map(({ from, kind, to }) => `${from.name} ${kind} ${to.name}`)).toEqual([
    "a requires b",
    "a supplementedBy d",
  ]);
});

test("names stay text in DOT and Mermaid", async () => {
  const catalog = await catalogOf(
    primary("a 1-1; recommends: odd", "x&quot;]\\&lt;b&gt;&amp;`#\u009b 1-1; provides: odd"),
  );
  const plan = await catalog.resolve({ install: ["a"] });
  if (!plan.ok) throw new Error("no plan");
  expect(plan.graph().toDot()).toBe(String.raw`digraph plan {
  rankdir=LR;
  node [shape=box];
  p0 [label="x\"]\\<b>&amp;${"`#\ufffd"}\n1-1"];
  p1 [label="a\n1-1", style=bold];
  p1 -> p0 [style=dashed];
}`);
  expect(plan.graph().toMermaid()).toBe(`flowchart LR
  p0["x#34;#93;#92;#60;b#62;#38;#96;#35;#65533; 1-1"]
  p1[["a 1-1"]]
  p1 -.-> p0`);
});

test("check names each broken package with its reason", async () => {
  const catalog = await catalogOf(debian("a 1; Depends: b", "b 1; Depends: ghost", "c 1"));
  const entry = (name: string) => ({
    package: { name, evr: "1", arch: "amd64", repo: "main" },
    summary: expect.stringContaining("ghost"),
    rootCause: "a package needs ghost, which nothing provides",
  });
  expect(JSON.parse(JSON.stringify(await catalog.check()))).toEqual({
    ok: false,
    checked: 3,
    broken: [entry("a"), entry("b")],
  });
  expect(await catalog.check({ specs: ["c"] })).toEqual({ ok: true, checked: 1, broken: [] });
});
