export * from "@solvkit/readers/solv";
