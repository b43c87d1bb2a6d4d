export { readMediaInfo, streamMediaInfo } from "./media-info.js";
export { readSynthesis, streamSynthesis } from "./synthesis.js";
