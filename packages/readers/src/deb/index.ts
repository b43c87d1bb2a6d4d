export { readDebPackages, streamDebPackages } from "./packages.js";
