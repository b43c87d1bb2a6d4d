export { type Deb822Field, Deb822Stanza, parseDeb822 } from "./deb822.js";
export { readDebPackages, streamDebPackages } from "./packages.js";
export { parseRelease, type Release, type ReleaseFile } from "./release.js";
