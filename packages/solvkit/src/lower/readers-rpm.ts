export * from "@solvkit/readers/rpm";
