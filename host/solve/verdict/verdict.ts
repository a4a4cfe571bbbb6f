// How far a result can be trusted. Each check gives a reason, and the worst reason is the verdict.
import { NoAnswerError } from '../../errors.js';

const WORST_FIRST = ['failed', 'doubtful', 'good'] as const;
export type Verdict = (typeof WORST_FIRST)[number];

export interface Reason {
  /** For programs, such as `residual`, `pattern`, `parts` or `mistake`. */
  code: string;
  /** What this reason alone would make of the result. */
  verdict: Verdict;
  /** Whole sentences: what was found, and for a fault its remedy. */
  message: string;
}

export interface Judged {
  verdict: Verdict;
  /** The worst first. */
  reasons: Reason[];
}

export const good = (code: string, message: string): Reason => ({ code, verdict: 'good', message });
export const doubtful = (code: string, message: string): Reason => ({ code, verdict: 'doubtful', message });
export const failed = (code: string, message: string): Reason => ({ code, verdict: 'failed', message });

/** Names an error that cannot show in the data, such as that of a measured length. */
export const leftOut = (what: string): Reason => good('left-out', `the stated uncertainty leaves out ${what}.`);

const messagesOf = (reasons: readonly Reason[], wanted: Verdict): string[] =>
  reasons.filter(({ verdict }) => verdict === wanted).map(({ message }) => message);

/** What belongs in a result's `warnings`. */
export const doubtsOf = ({ reasons = [] }: Partial<Judged>): string[] => messagesOf(reasons, 'doubtful');

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A failed verdict has no result to stand in, so it is thrown. */
export class FailedVerdictError extends NoAnswerError {
  constructor(readonly reasons: Reason[]) {
    const [first, ...rest] = messagesOf(reasons, 'failed');
    super([first, ...rest.map(capitalized)].join(' '));
  }
}

/** Checks that found nothing to say may stand in the list. Throws FailedVerdictError when any reason fails. */
export function conclude(checks: readonly (Reason | undefined | false)[]): Judged {
  const reasons = WORST_FIRST.flatMap((wanted) =>
    checks.filter((one): one is Reason => !!one && one.verdict === wanted),
  );
  const verdict = reasons[0]?.verdict ?? 'good';
  if (verdict === 'failed') throw new FailedVerdictError(reasons);
  return { verdict, reasons };
}

/** Any input that has no answer has failed, whether or not it came as far as the checks. */
export const failureOf = (error: NoAnswerError): Judged => ({
  verdict: 'failed',
  reasons: error instanceof FailedVerdictError ? error.reasons : [failed('no-answer', error.message)],
});
