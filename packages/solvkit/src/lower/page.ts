export * from "@solvkit/page";
