/** As in Gottschalk and Hughes. */
export const CEILING_DEFAULTS = { observations: 25_000, noise: 12e-6 };
