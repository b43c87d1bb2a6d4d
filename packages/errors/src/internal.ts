/** Helpers for solvkit's own packages. Nothing here is stable. */
export * from "./printable.js";
export * from "./thrown.js";
