export { addAutoPatterns } from "./add.js";
