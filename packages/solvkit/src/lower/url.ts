export * from "@solvkit/url";
