export * from "@solvkit/readers/autopattern";
