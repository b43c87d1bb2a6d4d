import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { resolve } from "../index.js";
import { folderWith } from "../testing/repositories.js";

/** Each package is `NAME VERSION`, then `; LETTER:VALUE` for each further field. */
const index = (packages: string[]) =>
  packages
    .map((line) => `${line.replace(/^(\S+) ([^;]+)/, "P:$1\nV:$2\nA:x86_64").replaceAll("; ", "\n")}\n\n`)
    .join("");

function system(available: string[], installed: string[], world?: string, more = {}) {
  const root = folderWith({
    main: index(available),
    "etc/apk/arch": "x86_64\n",
    "lib/apk/db/installed": index(installed),
    ...(world !== undefined && { "etc/apk/world": world }),
    ...more,
  });
  return { root, repos: [join(root, "main")], cache: false };
}

async function answer(options) {
  const result = await resolve(options);
  if (!result.ok) return result.problems.map((problem) => problem.explain()).join("\n");
  const steps = result.steps.map((step) => `${step.action} ${step.package.name} ${step.package.evr}`);
  return { steps, world: result.toJSON().world, notes: result.notes };
}

describe("the world", () => {
  const loom = () =>
    system(["loom 1", "loom 2", "loom-oil 1", "shawl 1; D:loom"], ["loom 2", "shawl 1; D:loom"], "loom>1\nshawl\n");

  test.each([
    [{ install: ["loom"] }, [], ["loom"], ["loom>1"]],
    [{ install: ["!moth"] }, [], ["!moth"], []],
    [{ install: ["loom-*"] }, ["install loom-oil 1"], ["loom-oil"], []],
    [{ install: ["loom < 2"] }, ["downgrade loom 1"], ["loom<2"], ["loom>1"]],
    [{ downgrade: ["loom"] }, ["downgrade loom 1"], ["loom=1"], ["loom>1"]],
    [{ remove: ["shawl"] }, ["erase shawl 1"], [], ["shawl"]],
  ])("shows what %j changes", async (request, steps, added, removed) => {
    expect(await answer({ ...loom(), ...request })).toEqual({ steps, world: { added, removed }, notes: [] });
  });

  test("is not mentioned if it stays as it is", async () => {
    expect(await answer({ ...loom(), update: "all" })).toEqual({ steps: [], world: undefined, notes: [] });
  });

  test("loses the entry of a package that has to stay, and a note says why", async () => {
    expect(await answer({ ...loom(), remove: ["loom"] })).toEqual({
      steps: [],
      world: { added: [], removed: ["loom>1"] },
      notes: ["loom stays, because it is needed by shawl"],
    });
  });

  test("is named in a note where it stands in the way", async () => {
    const { ok, notes } = await resolve({
      ...system(["loom 2", "shawl 1; D:loom>1"], ["loom 1"], "loom=1"),
      install: ["shawl"],
    });
    expect({ ok, notes }).toEqual({ ok: false, notes: ["the world has loom=1; to give one up, remove it"] });
  });

  test("gains a package that is updated by name and that nothing needs", async () => {
    expect(await answer({ ...system(["loom 2"], ["loom 1"], ""), update: ["loom"] })).toEqual({
      steps: ["upgrade loom 2"],
      world: { added: ["loom"], removed: [] },
      notes: [],
    });
  });

  test("is all that is installed where there is no file", async () => {
    const options = system(["dye 1"], ["loom 1", "shawl 1; D:wool", "wool 1"]);
    expect((await answer({ ...options, install: ["dye"] })).steps).toEqual(["install dye 1"]);
    expect((await answer({ ...options, remove: ["shawl"] })).steps).toEqual(["erase shawl 1"]);
    expect((await answer({ ...options, remove: ["shawl"], cleanDeps: true })).steps).toEqual([
      "erase shawl 1",
      "erase wool 1",
    ]);
  });

  test("is refused with its line if an entry is malformed", async () => {
    await expect(resolve({ ...system(["loom 1"], [], "loom\nshawl>=\n"), update: "all" })).rejects.toMatchObject({
      code: "INVALID_CONFIG",
      message: expect.stringMatching(/etc\/apk\/world:2: "shawl>=" is not of the form \[!]name\[@tag]\[OP version]$/),
    });
  });

  test("cannot have a tag that no repository has", async () => {
    expect(await answer({ ...system(["loom 2"], ["loom 1"], "loom@edge"), update: "all" })).toBe(
      `Cannot meet loom@edge: no repository has the tag @edge.
Ways out:
  1. Add a repository as "@edge URL".
  2. Install loom without the tag.`,
    );
  });
});

test("providers with neither version nor priority are the ways out", async () => {
  const options = system(["shawl 1; D:red", "madder 1; p:red", "kermes 1; p:red"], [], "");
  expect(await answer({ ...options, install: ["shawl"] })).toBe(
    `Cannot choose a provider of red, which is needed by shawl: apk takes none that has neither a version nor a priority.
Ways out:
  1. Install kermes as well.
  2. Install madder as well.`,
  );
});

test("a default option that would change apk's plan is named in a warning", async () => {
  const warnings = [];
  const options = system(["loom 1"], [], "", { "etc/apk/config": "no-progress\nforce-broken-world\n" });
  await resolve({ ...options, install: ["loom"], onWarning: (text) => warnings.push(text.replace(options.root, "")) });
  expect(warnings).toEqual(['/etc/apk/config:2: solvkit does not honour "force-broken-world"']);
});

test("a plan is found exactly if some set meets the world, and it is such a set", async () => {
  let seed = 7;
  const below = (limit: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const names = ["a", "b", "c", "d", "e"];
  const dep = () => `${below(6) ? "" : "!"}${names[below(5)]}${["", "", "=1", "=2", ">1"][below(5)]}`;
  const isMet = (text, held) => {
    const [, ban, name, operator, version] = /^(!?)(\w)([=>]?)(\d?)$/.exec(text);
    const has = held.get(name);
    return (has !== undefined && (operator === "" || (operator === "=" ? has === +version : has > +version))) !== !!ban;
  };
  const isValid = (set, world) => {
    const holdings = set.flatMap(({ holds }) => holds);
    const held = new Map(holdings);
    return (
      held.size === holdings.length && [...world, ...set.flatMap(({ deps }) => deps)].every((one) => isMet(one, held))
    );
  };
  let plans = 0;
  for (let round = 0; round < 150; round++) {
    const packages = names.flatMap((name, at) =>
      [1, 2].map((version) => {
        const holds = [[name, version], ...(below(5) ? [] : [[names[(at + 1 + below(4)) % 5], 1 + below(3)]])];
        const deps = Array.from({ length: below(3) }, dep).filter((one) => !holds.some(([own]) => one.includes(own)));
        const provides = holds.slice(1).map((pair) => pair.join("="));
        const line = `${name} ${version}; D:${deps.join(" ")}; p:${provides}; i:${below(6) ? "" : `${dep()} ${dep()}`}`;
        return { name, version, holds, deps, line };
      }),
    );
    const world = [dep(), dep(), dep()];
    const installed = packages.filter((_, at) => at % 2 === round % 2 && below(2));
    const options = system(
      packages.map(({ line }) => line),
      installed.map(({ line }) => line),
      world.join("\n"),
    );
    const result = await resolve({ ...options, [round % 3 ? "update" : "verify"]: "all" });
    const subsets = names.reduce(
      (sets, name) =>
        sets.flatMap((set) => [set, ...packages.filter((one) => one.name === name).map((one) => [...set, one])]),
      [[]],
    );
    expect(result.ok, `round ${round}`).toBe(subsets.some((set) => isValid(set, world)));
    if (!result.ok) continue;
    plans++;
    const after = result.transaction.installedResult();
    const chosen = packages.filter((one) => after.some(({ name, evr }) => name === one.name && +evr === one.version));
    expect(isValid(chosen, world), `round ${round}`).toBe(true);
  }
  expect(plans).toBeGreaterThan(40);
});
