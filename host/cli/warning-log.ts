import type { Warn } from '../formats/io/warnings.js';
import { warn } from './messages.js';

/** Prints each warning as it comes, and keeps them all for the summary and the report. */
export function warningLog(): { warn: Warn; warnings: string[] } {
  const warnings: string[] = [];
  return {
    warnings,
    warn(text) {
      warnings.push(text);
      warn(text);
    },
  };
}
