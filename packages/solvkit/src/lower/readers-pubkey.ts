export * from "@solvkit/readers/pubkey";
