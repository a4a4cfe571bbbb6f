import { ImuWalkCollector } from '../calibrate/rig/imu-collector.js';
import type { PulseSample } from '../findings/pulses/pulse-sample.js';
import { tallyOf } from '../findings/tally.js';
import { findUnused } from '../findings/unused.js';
import { quantile } from '../math/statistics.js';
import { trackedPose } from '../model/core.js';
import type { Diagnosis, DiodeReport } from '../model/diagnosis.js';
import type { Recording } from '../track/recording.js';
import { Review } from '../track/shortfall.js';
import { makeSolver } from '../track/track.js';
import { withImuCause } from './imu-cause.js';
import { JitterMeter } from './jitter.js';
import { summarise } from './summary.js';

function withWidths(diodes: DiodeReport[], sample: PulseSample, clockHz: number): DiodeReport[] {
  const groups = sample.byDiode();
  return diodes.map((report) => {
    const widths = groups.get(report.diode)?.map(([, , width]) => width / clockHz);
    return { ...report, widths: widths && [0.05, 0.5, 0.95].map((share) => quantile(widths, share)) };
  });
}

/** Plays a recording through the tracker and diagnoses it. `sample` must be the recording's tap. */
export async function examine(recording: Recording, sample: PulseSample): Promise<Diagnosis> {
  const { name, kind, rig, clockHz, placed } = recording;
  const meter = new JitterMeter();
  const solver = makeSolver(recording, 'tracked', {
    onFix(fix) {
      meter.onFix(fix);
      review.onPose(trackedPose(fix));
    },
  });
  const review = new Review(recording, solver, sample);
  const collector = new ImuWalkCollector(recording, true);
  await recording.play({
    onSweep(sweep) {
      collector.onSweep(sweep);
      review.onSweep(sweep);
    },
    onImu(reading) {
      collector.onImu(reading);
      review.onImu?.(reading);
    },
  });

  const tally = tallyOf(review.reading());
  const { fits, problems } = review.examine();
  const summary = summarise(tally);
  const diodes = summary.diodes.filter(({ diode, pulses }) => diode < rig.sensors.length || pulses > 0);
  return {
    source: name,
    kind,
    ...summary,
    diodes: withWidths(diodes, sample, clockHz),
    stations: summary.stations.map((report, at) => ({ ...report, ...fits[tally.stations[at].station.slot] })),
    jitter: meter.jitter,
    unused: findUnused(tally, placed),
    problems: withImuCause(problems, () => collector.finish()),
  };
}
