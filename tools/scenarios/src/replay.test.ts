import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { MANAGERS, ownAnswer, parseScenario, rootFiles, verdictOf, writeFiles } from "./index.js";

const HOME = fileURLToPath(new URL("../../../packages/managers/src", import.meta.url));

for (const manager of MANAGERS) {
  const folder = join(HOME, manager, "scenarios");
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".scenario")) : [];

  test(`${manager} has scenarios`, () => {
    expect(names).not.toEqual([]);
  });

  for (const name of names) {
    test(`${manager}: ${name}`, async () => {
      const scenario = parseScenario(readFileSync(join(folder, name), "utf8"), name);
      const root = mkdtempSync(join(tmpdir(), "solvkit-scenario-"));
      onTestFinished(() => rmSync(root, { recursive: true }));
      writeFiles(await rootFiles(scenario, root), root);
      const remarks = [];
      const answer = await ownAnswer(scenario, root, (text) => remarks.push(text));

      expect(scenario.manager).toBe(manager);
      expect(scenario.answer, "the tool's answer").toBeDefined();
      const reason = [answer.refused, ...remarks].filter(Boolean).join("\n");
      expect(verdictOf(answer), reason).toEqual(verdictOf(scenario.meant?.answer ?? scenario.answer));
    });
  }
}
