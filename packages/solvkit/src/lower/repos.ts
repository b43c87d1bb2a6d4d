export * from "@solvkit/repos";
