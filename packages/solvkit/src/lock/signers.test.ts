import { expect, test } from "vitest";
import { withPinnedSigners } from "./signers.js";

const target = (signedBy?: string[], url = "https://vendor.example/el9") =>
  ({ sources: [{ name: "vendor", kind: "rpm-md", url, trust: "index", signedBy }], packages: [] }) as const;

test("a source keeps its recorded keys while one of them vouches, or while the system's own tool has checked it", () => {
  expect(withPinnedSigners(target(["AA", "CC"]), target(["AA", "BB"]))).toEqual(target(["AA", "BB"]));
  expect(withPinnedSigners(target(), target(["AA"]))).toEqual(target(["AA"]));
});

test("a first lock, a lock without keys and a source at another address take the present keys", () => {
  for (const before of [undefined, target(), target(["AA"], "https://other.example")]) {
    expect(withPinnedSigners(target(["CC"]), before)).toEqual(target(["CC"]));
  }
});

test("another key stops the lock", () => {
  expect(() => withPinnedSigners(target(["CC"]), target(["AA"]))).toThrow(
    'https://vendor.example/el9: the lock has the key AA for "vendor", but now it has CC; ' +
      "if the vendor has changed keys, allow the source to change",
  );
});
