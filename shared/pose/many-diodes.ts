/** A board has four diodes, so a native build swaps this file for a constant false, and drops what only more need. */
export const MANY_DIODES: boolean = true;
