export * from "@solvkit/core";
