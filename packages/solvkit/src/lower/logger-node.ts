export * from "@solvkit/logger/node";
