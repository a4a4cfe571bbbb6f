import { byId, clockText, colour, setText } from './dom.js';
import type { Session } from './session.js';

/** The time on show, and the controls that move it. Playing a live board means keeping up with it. */
export class Player {
  seconds = 0;
  private playing = true;
  private overviewEnd = -1;
  private overviewOf?: Session;
  private readonly scrubber = byId<HTMLInputElement>('scrubber');
  private readonly speed = byId<HTMLSelectElement>('speed');

  constructor() {
    byId('play').addEventListener('click', () => this.toggle());
    this.scrubber.addEventListener('input', () => {
      this.playing = false;
      this.seconds = this.scrubber.valueAsNumber;
    });
    document.addEventListener('keydown', (event) => {
      if (event.key !== ' ' || (event.target as Element).matches('button, select')) return;
      event.preventDefault();
      this.toggle();
    });
  }

  advance(session: Session, elapsed: number): void {
    const { start, end, live, reading } = session.feed;
    if (this.playing && !reading) this.seconds = live ? end : this.seconds + elapsed * Number(this.speed.value);
    if (!live && this.seconds > end) this.playing = false;
    this.seconds = Math.min(Math.max(this.seconds, start), end);
    Object.assign(this.scrubber, { min: start, max: end, value: this.seconds });
    this.speed.hidden = live;
    setText('play', this.playing ? 'Pause' : live ? 'Go live' : 'Play');
    setText('clock', `${clockText(this.seconds)} / ${clockText(end)}`);
    const isOutdated = session !== this.overviewOf || Math.abs(end - this.overviewEnd) > (end - start) / 200;
    if (!reading && isOutdated) this.drawOverview(session);
  }

  private toggle(): void {
    this.playing = !this.playing;
    if (this.playing && this.seconds >= Number(this.scrubber.max) - 1e-6) this.seconds = 0;
  }

  /** Colours the scrubber by where there is a fix, so that a gap can be found in an hour. */
  private drawOverview(session: Session): void {
    const { start, end } = session;
    const canvas = byId<HTMLCanvasElement>('overview');
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    const colours = Object.fromEntries(['trail', 'bad', 'rough', 'inertial'].map((name) => [name, colour(name)]));
    for (let x = 0; x < canvas.width; x++) {
      const fix = session.fixAt(start + ((end - start) * x) / canvas.width);
      context.fillStyle = colours[fix === undefined ? 'bad' : (session.doubtOf(fix) ?? 'trail')];
      context.fillRect(x, 0, 1, 1);
    }
    [this.overviewEnd, this.overviewOf] = [end, session];
  }
}
