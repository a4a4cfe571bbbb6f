// The conversation with the person who sets up a room: in the terminal, and in large letters in the viewer.
import { createInterface, type Interface } from 'node:readline';
import type { Vector } from '../../math/vector.js';
import { capitalized } from '../../solve/verdict/verdict.js';
import type { GuidingViewer } from '../../view/view.js';
import { note, progress } from '../messages.js';

const STEPS = {
  flash: 'Flash the board',
  light: 'Check the light',
  walk: 'Walk round the room',
  marks: 'Mark the floor',
  check: 'Check the result',
};
export type Step = keyof typeof STEPS;

export class Guide {
  /** Gets each line that is typed while it is set. */
  onLine?: (line: string) => void;
  marks: { label: string; position: Vector }[] = [];
  private step: Step = 'flash';
  private readonly keyboard?: Interface;

  /** Without a `keyboard`, nothing is asked. Every wait ends by throwing once `signal` aborts. */
  constructor(
    readonly viewer: GuidingViewer,
    readonly signal: AbortSignal,
    keyboard?: NodeJS.ReadableStream,
  ) {
    if (keyboard) this.keyboard = createInterface(keyboard).on('line', (line) => this.onLine?.(line.trim()));
  }

  get interactive(): boolean {
    return this.keyboard !== undefined;
  }

  begin(step: Step): void {
    this.signal.throwIfAborted();
    this.step = step;
    note(`\nStep ${Object.keys(STEPS).indexOf(step) + 1} of ${Object.keys(STEPS).length}: ${STEPS[step]}`);
  }

  /** What to do now. The bell is for someone who is across the room. `keys` is told only to one who can press them. */
  say(text: string, keys?: string): void {
    note(`${process.stderr.isTTY ? '\x07' : ''}${capitalized(text)}${keys && this.interactive ? ` ${keys}` : ''}`);
    this.show(text);
  }

  /** A passing state, which the next replaces. */
  status(text: string): void {
    progress(capitalized(text));
    this.show(text);
  }

  /** The next line that is typed, or undefined when there is nobody to ask. */
  async ask(question: string): Promise<string | undefined> {
    if (!this.interactive) return undefined;
    this.signal.throwIfAborted();
    this.say(question);
    const answer = await new Promise<string>((resolve) => {
      this.onLine = resolve;
      this.signal.addEventListener('abort', () => resolve(''), { once: true });
    });
    this.onLine = undefined;
    this.signal.throwIfAborted();
    return answer;
  }

  close(): void {
    this.keyboard?.close();
  }

  private show(text: string): void {
    const { step, marks } = this;
    const [steps, number] = [Object.values(STEPS), Object.keys(STEPS).indexOf(step)];
    this.viewer.guide({ steps, step: number, text: capitalized(text), walking: step === 'walk', marks });
  }
}
