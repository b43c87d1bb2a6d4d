export { readSusetagsContent } from "./content.js";
export { parseSusetagsContent, type SusetagsContent, type SusetagsFile } from "./content-lines.js";
export { readSusetags, type SusetagsOptions, streamSusetags } from "./packages.js";
export { type SusetagsChoice, type SusetagsPart, susetagsParts } from "./parts.js";
