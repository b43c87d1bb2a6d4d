import { expect, test } from "vitest";
import { ensureSameAnswer, median } from "./race.js";

test("the median is the middle by value, or the mean of the two there", () => {
  expect([median([10, 2, 9]), median([4, 1, 30, 2]), median([7])]).toEqual([9, 3, 7]);
});

test("answers may differ in order only", () => {
  expect(() => ensureSameAnswer(["b", "a"], ["a", "b"])).not.toThrow();
  expect(() => ensureSameAnswer(["a", "b"], ["a", "c"])).toThrow("one has b where the other has c");
  expect(() => ensureSameAnswer(["a"], ["a", "c"])).toThrow("one has nothing more where the other has c");
  expect(() => ensureSameAnswer([], [])).toThrow("There is no answer to compare");
});
