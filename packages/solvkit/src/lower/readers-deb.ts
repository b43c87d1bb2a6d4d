export * from "@solvkit/readers/deb";
