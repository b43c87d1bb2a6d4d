export * from "@solvkit/io";
