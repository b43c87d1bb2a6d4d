export * from "@solvkit/readers/susetags";
