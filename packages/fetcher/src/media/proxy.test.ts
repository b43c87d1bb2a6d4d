import { expect, it } from "vitest";
import { proxyFor } from "./proxy.js";

it.each([
  ["*", "http://a.example", true],
  ["example", "http://a.example", true],
  ["x, .Example", "http://example", true],
  ["*.example", "http://a.b.example.", true],
  ["ample", "http://a.example", false],
  ["a.example:80", "http://a.example", true],
  ["a.example:81", "http://a.example", false],
  ["192.0.2.0/24", "http://192.0.2.7", true],
  ["192.0.2.0/30", "http://192.0.2.7", false],
  ["2.7 192.0.2.0/99", "http://192.0.2.7", false],
  ["2001:db8::1", "http://[2001:db8::1]", true],
  ["[2001:db8::1]:8080", "http://[2001:db8::1]:8080", true],
  [",", "http://a.example", false],
])("no_proxy=%s exempts %s: %s", (no_proxy, url, exempt) => {
  expect(proxyFor(new URL(url), undefined, { all_proxy: "gate.example:3128", no_proxy })?.href).toBe(
    exempt ? undefined : "http://gate.example:3128/",
  );
});

it("prefers the option to the lower-case variable, that to the upper-case one, and that to all_proxy", () => {
  const choose = (option: string | false | undefined, env: Record<string, string>) =>
    proxyFor(new URL("https://a.example"), option, env)?.host;
  const upper = { HTTPS_PROXY: "upper", ALL_PROXY: "all", http_proxy: "other" };
  const lower = { ...upper, https_proxy: "lower" };
  expect([choose(false, lower), choose("option", lower), choose(undefined, lower), choose(undefined, upper)]).toEqual([
    undefined,
    "option",
    "lower",
    "upper",
  ]);
});
