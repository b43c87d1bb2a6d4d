import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { openCatalog } from "../index.js";

// More than the solver gives up one by one, and than a summary tells link by link.
const COUNT = 300;
const names = Array.from({ length: COUNT }, (_, n) => `link${n}`);
const stanza = (name, rest = "") => `Package: ${name}\nVersion: 1\nArchitecture: all\n${rest}\n`;
const chain = (rest = "") => names.map((name, n) => stanza(name, `${rest}Depends: link${n + 1}\n`)).join("");
const INSTALLED = "Status: install ok installed\n";

function open(available, installed, policy) {
  const folder = mkdtempSync(join(tmpdir(), "solvkit-large-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "Packages"), available);
  writeFileSync(join(folder, "status"), installed);
  const sources = { repos: [join(folder, "Packages")], installed: join(folder, "status") };
  return openCatalog({ ...sources, arch: "amd64", cache: false, policy });
}

test("every link of a broken chain has the missing one as its root cause", async () => {
  const { broken } = await (await open(chain(), stanza("base", INSTALLED), "native")).check();
  expect([broken.length, broken[0].summary, new Set(broken.map(({ rootCause }) => rootCause))]).toEqual([
    COUNT,
    "needs link1; further down, link299 1 needs link300, which nothing provides",
    new Set(["a package needs link300, which nothing provides"]),
  ]);
});

describe.each(["native", "libsolv"])("under the %s policy", (policy) => {
  const system = chain(INSTALLED) + stanza("link300", INSTALLED) + stanza("bystander", INSTALLED);

  test("erasing a chain from the bottom takes the chain and nothing else", async () => {
    const plan = await (await open(stanza("other"), system, policy)).resolve({
      remove: ["link300"],
      allowErasing: true,
    });
    expect(plan.steps.map((step) => step.package.name)).toEqual([...names, "link300"]);
  });

  test("each of many requests that cannot be met has its own problem", async () => {
    const available = names.map((name) => stanza(name, "Depends: gone\n")).join("");
    const { problems } = await (await open(available, stanza("base", INSTALLED), policy)).resolve({ install: names });
    expect(problems.map((problem) => problem.explanation().solutions)).toEqual(
      names.map((name) => [`Do not install ${name}.`, "Add a repository that provides gone."]),
    );
  });
});
