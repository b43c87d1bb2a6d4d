import { expect, test } from "vitest";
import { runTestcase } from "../index.js";

const SYSTEM = "repo system 0 empty\nsystem i686 rpm system\n";

test.each([
  ["genid operators", `genid lit a\n${"genid lit b\ngenid op &\n".repeat(1001)}`, 2005],
  ["comparisons in a row", `job install provides a${" = 1".repeat(1001)}\n`, 3],
  ["parentheses", `job install provides ${"(".repeat(1001)}a${")".repeat(1001)}\n`, 3],
])("%s past the nesting limit are refused, with their line", (_, lines, line) => {
  const message = `t:${line}: a dependency is nested more than 1000 levels deep`;
  expect(() => [...runTestcase(SYSTEM + lines, { file: "t" })]).toThrow(
    expect.objectContaining({ code: "LIMIT_EXCEEDED", message }),
  );
});
