export * from "@solvkit/readers/node";
