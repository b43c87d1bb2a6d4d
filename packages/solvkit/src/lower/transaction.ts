export * from "@solvkit/transaction";
