export { answerLines, formatScenario } from "./format.js";
export { parseScenario } from "./parse.js";
export { answerOf, ownAnswer } from "./replay.js";
export { rootFiles, writeFiles } from "./root.js";
export type { RootFiles } from "./roots/writer.js";
export * from "./scenario.js";
