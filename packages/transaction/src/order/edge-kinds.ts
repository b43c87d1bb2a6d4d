/** Why one element waits for another. The numbers are libsolv's, and combine bitwise. */
export const EDGE_CONFLICTS = 0x2;
/** An outgoing package waits for the new providers of its requirement. */
export const EDGE_OLD_REQUIRES = 0x10;
export const EDGE_OLD_PREREQUIRES = 0x20;
/** An outgoing provider waits for the outgoing package that needs it. */
export const EDGE_REQUIRED_BY = 0x40;
export const EDGE_PREREQUIRED_BY = 0x80;
export const EDGE_SUGGESTS = 0x100;
export const EDGE_RECOMMENDS = 0x200;
export const EDGE_REQUIRES = 0x400;
export const EDGE_PREREQUIRES = 0x800;

/** Marks that only the native order sets: a conflict that is Debian's Breaks, a requirement that others meet too. */
export const MARK_BREAKS = 0x1000;
export const MARK_CHOICE = 0x2000;
export const KIND_MASK = 0xfff;
