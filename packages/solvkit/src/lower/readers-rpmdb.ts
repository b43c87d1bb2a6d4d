export * from "@solvkit/readers/rpmdb";
