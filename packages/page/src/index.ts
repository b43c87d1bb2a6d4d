export type * from "./data.js";
export { formatPage } from "./format.js";
