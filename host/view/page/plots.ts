import uPlot from 'uplot';
import { ROW } from '../feed.js';
import { byId, clockText, colour, element } from './dom.js';
import { type Session, STALE_SECONDS } from './session.js';

const WINDOW_SECONDS = 12;
const RATE_STEP = 0.1;

type Column = (number | null)[];

class Plot {
  private readonly chart: uPlot;
  private readonly playhead = element('div', 'playhead');

  constructor(id: string, colours: string[], fromZero: boolean) {
    const box = byId(id);
    const axis: uPlot.Axis = {
      stroke: colour('faint'),
      grid: { stroke: colour('rule'), width: 1 },
      ticks: { show: false },
      font: '11px system-ui, sans-serif',
    };
    const options: uPlot.Options = {
      width: box.clientWidth,
      height: box.clientHeight,
      legend: { show: false },
      cursor: { show: false },
      padding: [10, 12, 0, 0],
      scales: {
        x: { time: false },
        y: fromZero ? { range: (_, __, most) => uPlot.rangeNum(0, most || 1, 0.15, true) } : {},
      },
      axes: [
        {
          ...axis,
          size: 28,
          space: 56,
          incrs: [1, 2, 5],
          values: (_, ticks) => ticks.map((tick) => clockText(tick, 0)),
        },
        { ...axis, size: 46, space: 24 },
      ],
      series: [
        {},
        ...colours.map((name) => ({
          stroke: colour(name),
          width: 1.5,
          fill: fromZero ? `${colour(name)}1c` : undefined,
          points: { show: false },
        })),
      ],
    };
    this.chart = new uPlot(options, [[], ...colours.map(() => [])], box);
    this.chart.over.append(this.playhead);
    new ResizeObserver(() => this.chart.setSize({ width: box.clientWidth, height: box.clientHeight })).observe(box);
  }

  show(times: number[], columns: Column[], from: number, seconds: number): void {
    this.chart.setData([times, ...columns], false);
    this.chart.setScale('x', { min: from, max: from + WINDOW_SECONDS });
    this.playhead.style.left = `${((seconds - from) / WINDOW_SECONDS) * 100}%`;
  }
}

/** Position, sigma, residual and rate around the time on show. */
export class Plots {
  private readonly position = new Plot('position', ['x', 'y', 'z'], false);
  private readonly sigma = new Plot('sigma', ['ink'], true);
  private readonly residual = new Plot('residual', ['lamp'], true);
  private readonly rate = new Plot('rate', ['trail'], true);

  show(session: Session, seconds: number): void {
    const from = Math.max(session.start, Math.min(seconds + WINDOW_SECONDS / 4, session.end) - WINDOW_SECONDS);
    const to = Math.min(from + WINDOW_SECONDS, session.end);
    const { times, columns } = posesBetween(session, from, to);
    this.position.show(times, columns.slice(0, 3), from, seconds);
    this.residual.show(times, columns.slice(3, 4), from, seconds);
    this.sigma.show(times, columns.slice(4), from, seconds);
    const steps: number[] = [];
    for (let step = Math.ceil(from / RATE_STEP); step * RATE_STEP <= to; step++) steps.push(step * RATE_STEP);
    this.rate.show(steps, [steps.map((time) => session.rateAt(time))], from, seconds);
  }
}

/** x, y, z, the residual in microradians and sigma in millimetres. A null breaks the lines where there was no fix. */
function posesBetween(session: Session, from: number, to: number): { times: number[]; columns: Column[] } {
  const times: number[] = [];
  const columns: Column[] = [[], [], [], [], []];
  for (let index = session.posesUpTo(from), end = session.posesUpTo(to); index < end; index++) {
    const time = session.seconds(index);
    if (time - (times.at(-1) ?? time) > STALE_SECONDS) {
      times.push(time - STALE_SECONDS);
      for (const column of columns) column.push(null);
    }
    times.push(time);
    for (let axis = 0; axis < 3; axis++) columns[axis].push(session.value(index, ROW.pose + axis));
    columns[3].push(session.value(index, ROW.rms) * 1e6);
    columns[4].push(session.value(index, ROW.sigma) * 1e3 || null);
  }
  return { times, columns };
}
