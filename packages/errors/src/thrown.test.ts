import { expect, test } from "vitest";
import { SolvkitError } from "./solvkit-error.js";
import { codeOf, messageOf } from "./thrown.js";

test("reads the code of anything that was thrown, if it is text", () => {
  const thrown = [new SolvkitError("OFFLINE", "no"), { code: "ENOENT" }, { code: 550 }, new Error("no"), "no", null];
  expect(thrown.map(codeOf)).toEqual(["OFFLINE", "ENOENT", "", "", "", ""]);
});

test("reads the message of anything that was thrown", () => {
  expect([new Error("no"), "text", undefined].map(messageOf)).toEqual(["no", "text", "undefined"]);
});
