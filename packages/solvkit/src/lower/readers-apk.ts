export * from "@solvkit/readers/apk";
