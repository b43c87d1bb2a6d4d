/** What the package managers need beyond the public API. Nothing here is stable. */
export { alternativesOf, conflictVictims, providersFor } from "./deps/multi-arch.js";
export type { Breadth } from "./rules/reach.js";
export type { Bar, Course, Guide } from "./search/guide.js";
export { guideSolves } from "./solver.js";
