// An examination takes a tenth of a second, which would hold up a stream of poses. So it is written as generators that
// yield after each small piece of work: a live caller takes one step between poses, and others run them all at once.

export type Steps<Result> = Generator<void, Result, void>;

export function finished<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** `items.map(work)`, with a step for each item. */
export function* stepwise<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Steps<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    results.push(work(item));
    yield;
  }
  return results;
}
