export * from "@solvkit/fetcher";
