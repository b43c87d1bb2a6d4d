export * from "@solvkit/testcase";
