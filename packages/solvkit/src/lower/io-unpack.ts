export * from "@solvkit/io/unpack";
