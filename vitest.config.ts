import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,tools}/*/src/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Sibling packages are tested as built: Node.js loads them itself.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
