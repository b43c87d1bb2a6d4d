/** How an .rpm file starts. */
export const LEAD_MAGIC = "\xed\xab\xee\xdb";

/** How each of its headers starts. */
export const HEADER_MAGIC = "\x8e\xad\xe8\x01";
