// What the self-test runs on the board. It is sent when needed, so it takes none of the board's flash.
import { streamRegisters } from '../../../firmware/espruino/inputs/dma.js';
import { DMA_SxM0AR, DMA_SxNDTR } from '../../../firmware/registers.js';
import { TRACKER } from '../flash/recall.js';
import type { Repl } from '../flash/repl.js';

export const TEST_EDGES = 14;
export const EDGE_MILLISECONDS = 2;

/** Espruino times these by TIM5. The call with a length of 0 waits for the end. */
const pulses = (pin: string): string =>
  `digitalWrite(${pin},0);digitalPulse(${pin},1,[${Array(TEST_EDGES - 1).fill(EDGE_MILLISECONDS)}]);digitalPulse(${pin},1,0);`;

export const pause = (seconds: number): string => `for(var t=getTime()+${seconds};getTime()<t;);`;

/** By stream, the words that it copies while `action` runs. The firmware cannot read them meanwhile. */
export function wordsDuring(repl: Repl, streams: number[], ringWords: number, action: string): Promise<number[][]> {
  const end = `${ringWords}-peek32(s+${DMA_SxNDTR})`;
  return repl.evaluate(
    `(function(){var S=[${streams.map(streamRegisters)}],A=S.map(s=>${end});${action}` +
      `return S.map((s,n)=>{for(var w=[],i=A[n],e=${end};i!=e&&w.length<64;i=(i+1)%${ringWords})` +
      `w.push(peek32(peek32(s+${DMA_SxM0AR})+i*4));return w})})()`,
  );
}

export async function withPinLow<T>(repl: Repl, pin: string, work: (action: string) => Promise<T>): Promise<T> {
  await repl.evaluate(`[pinMode(${pin},"output"),digitalWrite(${pin},0)]`);
  const result = await work(pulses(pin));
  await repl.evaluate(`pinMode(${pin},"input")`);
  return result;
}

/** By pin, the times in seconds of the edges that setWatch reports while `action` runs. */
export async function watchedDuring(repl: Repl, pins: string[], action: string): Promise<number[][]> {
  await repl.evaluate(
    `(function(){${TRACKER}.stop();global.pharosTest=[${pins}].map(p=>{var e=[];` +
      `return{e:e,w:setWatch(x=>e.length<64&&e.push(x.time),p,{edge:"both",repeat:true})}});${action}})()`,
  );
  const edges = await repl.evaluate<number[][]>(`pharosTest.map(t=>(clearWatch(t.w),t.e))`);
  await repl.evaluate(`[delete global.pharosTest,!${TRACKER}.start()]`);
  return edges;
}
