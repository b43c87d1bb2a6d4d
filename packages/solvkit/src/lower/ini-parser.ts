export * from "@solvkit/ini-parser";
