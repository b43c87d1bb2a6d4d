export { readSolv, readSolvUserData, type SolvOptions, type SolvResult } from "./read-solv.js";
export { type WriteSolvOptions, writeSolv } from "./write-solv.js";
