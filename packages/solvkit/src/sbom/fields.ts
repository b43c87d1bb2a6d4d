// How the free text of package metadata fits the fields that both formats have.

import parseExpression from "spdx-expression-parse";

/** The licence as an SPDX expression; undefined if it is none, like the older `GPLv2+`. */
export function spdxExpressionOf(license: string): string | undefined {
  const text = license.trim().replace(/\s+/g, " ");
  const expression = text.replace(/(?<=[ )])(and|or|with)(?=[ (])/gi, (word) => word.toUpperCase());
  // It would point into a document that is not there.
  if (expression.includes("DocumentRef-")) return undefined;
  try {
    parseExpression(expression);
    return expression;
  } catch {
    return undefined;
  }
}

/** Splits `Name <address>`. What stands in the brackets may also be a URL, as with SUSE. */
export function parseSupplier(supplier: string): { readonly name: string; readonly email: string | undefined } {
  const text = supplier.trim().replace(/\s+/g, " ");
  const [, name, address = ""] = /^([^<>]+) <([^<>]*)>$/.exec(text) ?? [];
  return {
    name: name ?? text,
    email: /^[\w+-]+(\.[\w+-]+)*@[a-z\d-]+(\.[a-z\d-]+)+$/i.test(address) ? address : undefined,
  };
}

/** Splits `type:hex`, with the type in upper case. */
export function parseChecksum(checksum: string): { readonly type: string; readonly hex: string } {
  const [type, hex] = checksum.split(":");
  return { type: type.toUpperCase(), hex: hex.toLowerCase() };
}
