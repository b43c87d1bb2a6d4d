export * from "@solvkit/commit/plugin";
