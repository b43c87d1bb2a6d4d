export { SolvkitError } from "./solvkit-error.js";
