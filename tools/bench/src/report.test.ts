import { expect, test } from "vitest";
import { table } from "./report.js";

test("the table judges each figure by its targets", () => {
  const targets = { unit: "×", mustReach: 1.25, aim: 0.75 } as const;
  const text = table([
    { title: "Fast", own: "1 s", peer: "2 s", value: 0.5, ...targets },
    { title: "Level", value: 1.25, ...targets },
    { title: "Large", value: 201.2, unit: " MB", mustReach: 200 },
  ]);
  expect(text).toBe(`| Job | solvkit | Peer | Figure | Must reach | Aim | Verdict |
| --- | --- | --- | --- | --- | --- | --- |
| Fast | 1 s | 2 s | 0.50× | 1.25× | 0.75× | aim reached |
| Level |  |  | 1.25× | 1.25× | 0.75× | reached |
| Large |  |  | 201 MB | 200 MB |  | **missed** |`);
});
