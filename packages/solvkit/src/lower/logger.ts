export * from "@solvkit/logger";
