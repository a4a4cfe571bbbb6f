/** An action whose code is loaded only when it runs, so that help and usage errors need none of it. */
export function deferred<Given extends unknown[]>(
  load: () => Promise<{ run(...given: Given): Promise<void> }>,
): (...given: Given) => Promise<void> {
  return async (...given) => (await load()).run(...given);
}
