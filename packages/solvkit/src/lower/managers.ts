export * from "@solvkit/managers";
