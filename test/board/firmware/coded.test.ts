import { describe, expect, test } from 'vitest';
import { selfTest } from '../../../host/board/self-test/self-test.js';
import { findProblems } from '../../../host/findings/findings.js';
import { makeScene, simulateEdges } from '../../../host/simulate/lighthouse/index.js';
import { TOTAL_SLIPS } from '../../../shared/lighthouse/light-counters.js';
import { capturedEdges, compare, referenceHits } from '../../shared/lighthouse/coded/captures.js';
import { lacksData } from '../../support/needs.js';
import { CodedTrial, codedScene, playCapture } from '../coded-trial.js';
import { shine } from '../parts/light.js';
import { serve } from '../serve.js';
import { forThisTest, lacksPico } from '../support.js';

const READY_SECONDS = 1.6;
const started = (firmware) => forThisTest(new CodedTrial({ firmware })).runTo(READY_SECONDS);
const codesOf = ({ status }) => findProblems(status).map(({ code }) => code);

describe.skipIf(lacksPico())('version 2 light on bare receivers', () => {
  test.skipIf(lacksData())("a real capture on the pins gives its channel and the reference's starts", () => {
    const trial = started();
    const { locked, read, wrong } = compare(
      playCapture(trial, capturedEdges('about_4m'), 3),
      referenceHits('about_4m'),
    );
    expect([locked > 90, read / locked > 0.95, wrong]).toEqual([true, true, 0]);
    expect(trial.said('status').at(-1).status.stations).toMatchObject([{ version: 2, key: 6 }]);
  });

  test('two stations are tracked through a covered diode, a lost frame and a stall', () => {
    const scene = codedScene({ stationCount: 2 });
    const trial = started({ stations: scene.stations }).askForFrames().simulate(scene).run(0.5);
    const { spi2 } = trial.chip.peripherals;
    const expectTracking = () => {
      const poses = trial.run(0.5).said('pose', trial.seconds - 0.25);
      expect(poses.length).toBeGreaterThan(40);
      expect(Math.max(...poses.map((pose) => trial.errorOf(pose)))).toBeLessThan(0.005);
    };
    expectTracking();
    const { input } = spi2.stream;
    scene.hidden = (_, sensor) => sensor === (input === spi2.miso ? 2 : 3);
    expectTracking();
    expect(spi2.stream.input).not.toBe(input);
    spi2.framesToLose = 1;
    trial.run(0.005);
    trial.evaluate('(function(){for(var t=getTime()+0.1;getTime()<t;);})()');
    expectTracking();
    expect(trial.next('status').status.counters.totals[TOTAL_SLIPS]).toBe(1);
    trial.evaluate('require("pharos").stop(),0');
    expect(spi2.running).toBe(false);
  });

  test('gaps between frames give a diagnosis, and no station', () => {
    const trial = started();
    trial.chip.peripherals.spi2.gapCycles = 2;
    const report = trial.simulate(codedScene()).run(0.4).next('status');
    expect([codesOf(report), report.status.stations]).toEqual([['sampling-gaps'], []]);
  });

  test('version 1 light gives the command that mends it', () => {
    const trial = started();
    shine(trial.clock, trial.frontEnds, simulateEdges(makeScene()));
    const [problem] = findProblems(trial.run(0.4).next('status').status);
    expect(problem.message).toContain('pharos flash --front-end ts4231 --lighthouse 1');
  });

  test.each([
    ['B15', 0, { 'start-up': true, sampling: true, 'data line': true }],
    [undefined, 2, { 'start-up': true, sampling: false, capture: false, 'data line': false }],
  ])('the self-test with a jumper to %s, and gaps of %i cycles', async (pin, gapCycles, verdicts) => {
    const trial = started();
    trial.chip.peripherals.spi2.gapCycles = gapCycles;
    if (pin) trial.wire('B4').join(trial.wire(pin));
    const server = await serve(trial);
    const results = await selfTest({ port: server.port }).finally(() => server.close());
    expect(Object.fromEntries(results.map(({ name, passed }) => [name, passed]))).toEqual(verdicts);
  });
});
