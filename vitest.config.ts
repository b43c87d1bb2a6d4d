import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,tools}/*/src/**/*.test.ts"],
    // By default vitest leaves a core idle, which is half of a small CI machine.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Sibling packages are tested as built: Node.js loads them itself.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
