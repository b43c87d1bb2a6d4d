export * from "@solvkit/ini-parser/node";
