import { resectionText } from '../../formats/resection-writer.js';
import { median } from '../../math/statistics.js';
import { display } from '../../report/html.js';
import { explainRefusals } from '../../solve/resection/refusals.js';
import { resect } from '../../solve/resection/resect.js';
import { type DeliveryOptions, deliver, progress } from '../messages.js';
import { warningLog } from '../warning-log.js';
import { readSurvey, type SurveyOptions } from './survey.js';

interface Options extends SurveyOptions, DeliveryOptions {
  noise?: number;
  cold?: boolean;
  euler?: boolean;
}

export async function run(file: string, options: Options): Promise<void> {
  const log = warningLog();
  const survey = await readSurvey(file, options, log.warn);
  const { poses, refused, noise, ...judged } = log.adopt(resect(...survey, { ...options, onProgress: progress }));
  const summary = {
    frames: poses.length + refused.length,
    poses: poses.length,
    rms: median(poses.map(({ rms }) => rms)),
    condition: median(poses.map(({ condition }) => condition)),
    noise,
    rejected: poses.reduce((sum, { rejected }) => sum + rejected, 0),
    refused,
    ...judged,
  };
  const text = [
    `Solved ${poses.length} of ${summary.frames} frames, and rejected ${summary.rejected} outliers.`,
    `Median image error ${display(summary.rms)}, median condition number ${display(summary.condition)}.`,
    ...explainRefusals(refused).map((sentence) => `No pose in ${sentence}`),
  ].join('\n');
  await deliver(options, { result: resectionText(poses, options), summary, text });
}
