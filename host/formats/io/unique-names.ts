import type { InputError } from '../../errors.js';
import { quoted } from './faults.js';

export function checkUniqueNames(
  what: string,
  names: readonly string[],
  fault: (row: number, cause: string) => InputError,
): void {
  const seen = new Set<string>();
  for (const [row, name] of names.entries()) {
    if (seen.has(name)) throw fault(row, `${what} ${quoted(name)} comes twice. Remove or rename one.`);
    seen.add(name);
  }
}
