import { expect, it, vi } from "vitest";
import { get, serve } from "../testing/servers.js";

const waits = vi.hoisted((): number[] => []);
vi.mock("node:timers/promises", () => ({ setTimeout: async (delay: number) => waits.push(delay) }));

it("doubles the wait up to its limit, and waits longer where Retry-After says so", async () => {
  vi.spyOn(Math, "random").mockReturnValue(0);
  const { url } = await serve((_, response, count) =>
    response.writeHead(count < 6 ? 503 : 200, count === 2 ? { "retry-after": "5" } : {}).end("at last"),
  );
  expect(await get(url, { retries: 5, retryDelay: 500, maxRetryDelay: 6000 })).toBe("at last");
  expect(waits).toEqual([500, 5000, 2000, 4000, 6000]);
});
