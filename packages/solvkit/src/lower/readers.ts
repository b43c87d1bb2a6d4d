export * from "@solvkit/readers";
