export * from "@solvkit/readers/arch";
