export * from "@solvkit/commit";
