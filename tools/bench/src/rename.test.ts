import { expect, test } from "vitest";
import { renamed } from "./rename.js";

test("a copy renames packages wherever they are named, and nothing else", () => {
  const original = `Package: shop
Depends: libdb (>= 5), mailer | relay:any
Provides: till
Description: Sells, and | or buys
`;
  expect(renamed(original, "c1-")).toBe(`Package: c1-shop
Depends: c1-libdb (>= 5), c1-mailer | c1-relay:any
Provides: c1-till
Description: Sells, and | or buys
`);
});
