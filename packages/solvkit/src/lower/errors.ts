export * from "@solvkit/errors";
