import type { Command } from 'commander';
import { calibrateImu, type ImuOptions } from '../../calibrate/imu/calibrate-imu.js';
import { DEFAULT_CUTOFF_HZ, IMU_METHODS } from '../../calibrate/imu/types.js';
import { orientationsFile, readHead, readImu } from '../../formats/imu.js';
import { checkWritable } from '../../formats/output.js';
import { readPositions } from '../../formats/pose-stream.js';
import { describeAlignment, imuReport } from '../../report/imu-report.js';
import { type DeliveryOptions, deliver } from '../messages.js';
import { choiceOption, finiteNumber, jsonOption, outOption, positiveNumber, reportOption } from '../options.js';
import { warningLog } from '../warning-log.js';

interface Options extends Pick<ImuOptions, 'method' | 'timeOffset'>, DeliveryOptions {
  imu: string;
  optical: string;
  head?: string;
  cutoff: number;
  memory?: number;
}

async function run(options: Options): Promise<void> {
  for (const path of [options.out, options.report])
    await checkWritable(path, [options.imu, options.optical, options.head]);
  const log = warningLog();
  const streams = {
    imu: await readImu(options.imu, log),
    optical: await readPositions(options.optical, log),
    head: options.head === undefined ? undefined : await readHead(options.head, log),
  };
  const found = calibrateImu(streams, { ...options, cutoffHz: options.cutoff, memorySeconds: options.memory });
  found.warnings.forEach(log.warn);
  const calibration = { ...found, warnings: log.warnings };
  const { history: _, orientations, ...summary } = calibration;
  await deliver(options, {
    result: options.out && orientationsFile(orientations()),
    report: () => imuReport(calibration),
    summary,
    text: describeAlignment(calibration),
  });
}

export function define(command: Command): void {
  command
    .requiredOption('--imu <file>', 't,gx,gy,gz,ax,ay,az with gravity included, and optionally qw,qx,qy,qz')
    .requiredOption('--optical <file>', 'positions t,x,y,z of the same device, as CSV or TUM text')
    .option('--head <file>', 'the IMU file or pose stream of a moving camera, in whose frame the positions are')
    .addOption(choiceOption('--method <method>', 'a pure rotation, or any matrix and its polar factor', IMU_METHODS))
    .option('--time-offset <seconds>', 'optical time minus IMU time, if known', finiteNumber)
    .option('--cutoff <hz>', 'of the DC-blocking filters', positiveNumber, DEFAULT_CUTOFF_HZ)
    .option('--memory <seconds>', 'time constant of the forgetting (default: what fits best)', positiveNumber)
    .addOption(outOption('the corrected orientation over time'))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(run);
}
