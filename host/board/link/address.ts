import { InputError } from '../../errors.js';

export interface Address {
  host: string;
  port: number;
}

const HIGHEST_PORT = 65535;

/** Reads `HOST:PORT`, with an IPv6 host in brackets. `prefix` is what the user wrote before it. */
export function parseAddress(text: string, prefix: string): Address {
  const [, bracketed, plain, digits] = /^(?:\[([^\]]+)\]|([^:/\s]+)):(\d+)$/.exec(text) ?? [];
  const port = Number(digits);
  if (port >= 1 && port <= HIGHEST_PORT) return { host: bracketed ?? plain, port };
  throw new InputError(
    `${prefix}${text} is not an address. Give a host and a port from 1 to ${HIGHEST_PORT}, as in ${prefix}127.0.0.1:4242.`,
  );
}
