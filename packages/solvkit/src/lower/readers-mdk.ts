export * from "@solvkit/readers/mdk";
