export * from "@solvkit/solver";
