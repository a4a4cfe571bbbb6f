/** Joins a producer that cannot wait to a consumer that may be slow. When it is full, the oldest item makes room. */
export class DroppingQueue<T> {
  private readonly items: T[] = [];
  private ended = false;
  private wake?: () => void;

  constructor(
    private readonly capacity: number,
    private readonly onDrop: () => void,
  ) {}

  push(item: T): void {
    if (this.items.push(item) > this.capacity) {
      this.items.shift();
      this.onDrop();
    }
    this.wake?.();
  }

  /** The consumer still gets what is waiting. */
  end(): void {
    this.ended = true;
    this.wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    while (this.items.length > 0 || !this.ended) {
      if (this.items.length > 0) yield this.items.shift() as T;
      else
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
    }
  }
}
