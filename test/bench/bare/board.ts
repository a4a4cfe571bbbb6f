// Version 2 on bare receivers, with the real interpreter on the emulated chip at estimated cycles.
import { buildFirmware } from '../../../host/board/flash/script.js';
import { rotationOf } from '../../../host/math/pose.js';
import { angleBetween } from '../../../host/math/quaternion.js';
import { mean, median, rms } from '../../../host/math/statistics.js';
import { DEGREE } from '../../../host/math/units.js';
import { simulateSweeps } from '../../../host/simulate/lighthouse/light.js';
import { SLOT_LOST_SYNCS, SLOT_SYNCS } from '../../../shared/lighthouse/light-counters.js';
import { HERTZ } from '../../board/chip/clock.js';
import { CodedTrial, codedScene, playCapture } from '../../board/coded-trial.js';
import { measure } from '../../board/measures.js';
import { CAPTURES, capturedEdges, compare, referenceHits } from '../../shared/lighthouse/coded/captures.js';
import { figure } from '../figure.js';

const KB = 1024;
const READY_SECONDS = 1.6;

function using(firmware, work) {
  const trial = new CodedTrial({ firmware });
  try {
    return work(trial.askForFrames().runTo(READY_SECONDS));
  } finally {
    trial.close();
  }
}

export function capturesOnThePins() {
  const runs = CAPTURES.map((name, at) =>
    using({}, (trial) => {
      const run = compare(playCapture(trial, capturedEdges(name), 2 + (at % 2)), referenceHits(name));
      const channels = trial.next('status').status.stations.map(({ key }) => key + 1);
      figure(`${name} on B${14 + (at % 2)}: channel`, Number(channels.join('')), '', { atLeast: 7, atMost: 7 });
      figure('  hits decoded once locked', (100 * run.read) / run.locked, '%');
      figure('  wrong bits or starts', run.wrong, '', { atMost: 0 });
      return run.lags;
    }),
  );
  const constant = mean(runs.flat());
  figure('start of a turn against the reference: the constant', constant * 1e9, 'ns');
  const spreads = runs.map((lags) => rms(lags.map((lag) => lag - constant)));
  figure('  about it, in the worst capture', Math.max(...spreads) * 1e9, 'ns RMS', { atMost: 30 });
}

function steady(stationCount, { poses: posesTarget, turns: turnsTarget, clock }) {
  const scene = codedScene({ stationCount });
  using({ stations: scene.stations }, (trial) => {
    const name = `${stationCount} station${stationCount > 1 ? 's' : ''}`;
    const turnsOf = ({ status }) =>
      [SLOT_SYNCS, SLOT_LOST_SYNCS].map((at) => status.counters.slots.reduce((sum, row) => sum + row[at], 0));
    const [seen, lost] = turnsOf(trial.simulate(scene).run(1).next('status'));
    const from = trial.seconds - trial.lightStart;
    const { poses, millions } = measure(trial, 8);
    const [seenLater, lostLater] = turnsOf(trial.next('status'));
    const isInside = (time) => time > from && time < from + 7.9;
    const sweeps = [...simulateSweeps(scene, { seconds: from + 8 })].filter(({ hits }) => isInside(hits.at(-1).time));
    const count = poses.filter(({ instant }) => isInside(instant - trial.lightStart)).length;
    figure(`${name}: poses a second`, count / 7.9, '');
    figure('  as a share of the sweeps', (100 * count) / sweeps.length, '%', posesTarget);
    figure('  turns whose OOTX bit is read', 100 / (1 + (lostLater - lost) / (seenLater - seen)), '%', turnsTarget);
    figure('  share of the clock', (100 * millions * 1e6) / HERTZ, '%', clock);
    figure(
      '  age of a pose on arrival, median',
      median(poses.map(({ arrived, instant }) => arrived - instant)) * 1000,
      'ms',
    );
    const errors = poses.map((pose) => trial.errorOf(pose) * 1000);
    const truthOf = ({ instant }) => rotationOf(scene.motion(instant - trial.lightStart));
    figure('  position error', rms(errors), 'mm RMS');
    figure('  worst', Math.max(...errors), 'mm');
    figure(
      '  orientation error',
      rms(poses.map((pose) => angleBetween(rotationOf(pose.pose.pose), truthOf(pose)))) / DEGREE,
      'degrees RMS',
    );
    figure('  flash', buildFirmware({ ...trial.plan }).flashBytes / KB, 'KB', { atMost: 36 });
    figure('  RAM', trial.usedBytes() / KB, 'KB', { atMost: 56 });
  });
}

export function steadyLight() {
  steady(1, { poses: { atLeast: 99 }, clock: { atMost: 45 } });
  steady(2, { poses: { atLeast: 99 }, turns: { atLeast: 98 }, clock: { atMost: 45 } });
  steady(4, { turns: { atLeast: 95 } });
}

/** From the first light to the first pose, once with receivers that have yet to be set up, and once after a darkness. */
export function coldStarts() {
  for (const [name, options, limit] of [
    ['one station', {}, 0.2],
    ['two stations', { stationCount: 2 }, 0.2],
    ['one station at 6.2 m', { range: 6.2, motion: 'still' }, 0.5],
  ]) {
    const runs = [1, 2, 3].map((seed) => {
      const scene = codedScene({ ...options, seed });
      const firstPose = (trial) => {
        const firstLight = simulateSweeps(scene).next().value.hits[0].time;
        return trial.simulate(scene).next('pose').arrived - trial.lightStart - firstLight;
      };
      const firmware = { stations: scene.stations.length > 1 ? scene.stations : [] };
      const setUp = (trial) => {
        for (const lit of [true, false]) for (const receiver of trial.run(0.001).frontEnds) receiver.light(lit);
        return trial.run(0.3);
      };
      return [using(firmware, firstPose), using(firmware, (trial) => firstPose(setUp(trial)))];
    });
    figure(`${name}: first pose from a cold start, worst`, Math.max(...runs.map((run) => run[1])), 's', {
      atMost: limit,
    });
    figure("  with the receivers' handshake", Math.max(...runs.map((run) => run[0])), 's', { atMost: limit });
  }
  using({}, (trial) => {
    const isCalibrated = ({ pose }) => !pose.flags.includes('uncalibrated');
    const { arrived } = trial
      .simulate(codedScene())
      .runUntil(() => trial.said('pose', trial.seconds - 0.01).find(isCalibrated), 20);
    figure('first calibrated pose', arrived - trial.lightStart, 's', { atMost: 10 });
  });
}

/** The longest time without a new pose, from the fault's start or from its end. */
export function recoveries() {
  const gapAfter = (trial, since) => {
    const arrivals = trial
      .run(0.6)
      .said('pose', since)
      .filter(({ instant }) => instant > since)
      .map(({ arrived }) => arrived);
    return Math.max(...[...arrivals, trial.seconds].map((time, at) => time - (arrivals[at - 1] ?? since)));
  };
  const faults = {
    'the sampled diode is covered': (trial) => {
      const sampled = trial.chip.peripherals.spi2.stream.input === trial.chip.peripherals.spi2.miso ? 2 : 3;
      trial.scene.hidden = (_, sensor) => sensor === sampled;
    },
    'a stall of 100 ms': (trial) => trial.evaluate('(function(){for(var t=getTime()+0.1;getTime()<t;);})()'),
    'SPI2 loses a frame': (trial) => {
      trial.chip.peripherals.spi2.framesToLose = 1;
    },
  };
  for (const stationCount of [1, 2]) {
    const scene = codedScene({ stationCount });
    using({ stations: scene.stations }, (trial) => {
      trial.simulate(scene);
      for (const [name, inflict] of Object.entries(faults)) {
        const gaps = [0.5, 0.507, 0.513].map((seconds) => {
          trial.scene.hidden = undefined;
          inflict(trial.run(seconds));
          return gapAfter(trial, trial.seconds);
        });
        figure(`${stationCount}, ${name}: longest wait for a pose`, Math.max(...gaps), 's', { atMost: 0.1 });
      }
      const quiet = trial.said('pose').filter(({ pose }) => pose.flags.length === 0);
      figure('  worst pose with no flag', Math.max(...quiet.map((pose) => trial.errorOf(pose))) * 1000, 'mm');
    });
  }
}
