/** Bad usage or bad input: exit status 2. The message gives the cause and the remedy. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The input was read but has no answer, such as no fix or nothing observable: exit status 1. */
export class NoAnswerError extends Error {
  override readonly name = 'NoAnswerError';
}
