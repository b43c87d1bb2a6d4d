/** How deep XML elements may nest. Real metadata stays below 10. */
export const MAX_XML_DEPTH = 100;

/** The largest XML document that is read as a whole tree, in characters. Real ones stay below 5 million. */
export const MAX_SMALL_XML_SIZE = 64 * 1024 * 1024;

/** The most text that the entities of one XML document may expand to, in characters. Real metadata declares none. */
export const MAX_ENTITY_EXPANSION = 1024 * 1024;

/** The largest single stanza, XML tag or XML text, in bytes. Real ones stay below 1 MiB. */
export const MAX_RECORD_SIZE = 256 * 1024 * 1024;
