export * from "@solvkit/readers/rpm-md";
