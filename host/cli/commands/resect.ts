import type { Command } from 'commander';
import { checkWritable } from '../../formats/output.js';
import { resectionText } from '../../formats/resection-writer.js';
import { median } from '../../math/statistics.js';
import { display } from '../../report/html.js';
import { explainRefusals } from '../../solve/resection/refusals.js';
import { resect } from '../../solve/resection/resect.js';
import { type DeliveryOptions, deliver, progress } from '../messages.js';
import { jsonOption, outOption, positiveNumber } from '../options.js';
import { addSurveyOptions, readSurvey, type SurveyOptions } from '../survey-options.js';
import { warningLog } from '../warning-log.js';

interface Options extends SurveyOptions, DeliveryOptions {
  noise?: number;
  cold?: boolean;
  euler?: boolean;
}

async function run(file: string, options: Options): Promise<void> {
  await checkWritable(options.out, [file, options.cameras, options.beacons]);
  const log = warningLog();
  const survey = await readSurvey(file, options, log.warn);
  const { poses, refused, noise, warnings } = resect(...survey, { ...options, onProgress: progress });
  warnings.forEach(log.warn);
  const summary = {
    frames: poses.length + refused.length,
    poses: poses.length,
    rms: median(poses.map(({ rms }) => rms)),
    condition: median(poses.map(({ condition }) => condition)),
    noise,
    rejected: poses.reduce((sum, { rejected }) => sum + rejected, 0),
    refused,
    warnings: log.warnings,
  };
  const text = [
    `Solved ${poses.length} of ${summary.frames} frames, and rejected ${summary.rejected} wild sightings.`,
    `Median image error ${display(summary.rms)}, median condition number ${display(summary.condition)}.`,
    ...explainRefusals(refused).map((sentence) => `No pose in ${sentence}`),
  ].join('\n');
  await deliver(options, { result: resectionText(poses, options), summary, text });
}

export function define(command: Command): void {
  addSurveyOptions(command, 'their known positions')
    .option('--noise <sigma>', 'the standard deviation of u and of v; estimated unless given', positiveNumber)
    .option('--cold', 'solve every frame from nothing, as for unrelated photographs')
    .option('--euler', 'add the columns omega, alpha and kappa, where R = Rz(kappa) Ry(alpha) Rx(omega)')
    .addOption(outOption('the poses'))
    .addOption(jsonOption())
    .action(run);
}
