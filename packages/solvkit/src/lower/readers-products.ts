export * from "@solvkit/readers/products";
