export { type ProductOptions, readProduct } from "./read.js";
