export * from "@solvkit/ini-parser/plain";
