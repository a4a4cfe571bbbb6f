import type { Warn } from '../formats/io/warnings.js';
import { doubtsOf, type Judged } from '../solve/verdict/verdict.js';
import { warn } from './messages.js';

export interface WarningLog {
  warn: Warn;
  warnings: string[];
  /** The result with the readers' warnings and its doubts among its own. The doubts wait for the verdict to print them. */
  adopt<Result extends { warnings: string[] } & Partial<Judged>>(result: Result): Result;
}

/** Prints each warning as it comes, and keeps them all for the summary and the report. */
export function warningLog(): WarningLog {
  const warnings: string[] = [];
  const log = (text: string): void => {
    warnings.push(text);
    warn(text);
  };
  return {
    warnings,
    warn: log,
    adopt(result) {
      const doubts = doubtsOf(result);
      for (const text of result.warnings) if (!doubts.includes(text)) log(text);
      warnings.push(...doubts);
      return { ...result, warnings };
    },
  };
}
