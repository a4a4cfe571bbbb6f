import { calibrateImu, type ImuOptions } from '../../../calibrate/imu/calibrate-imu.js';
import { orientationsFile, readHead, readImu } from '../../../formats/imu.js';
import { readPositions } from '../../../formats/pose-stream.js';
import { describeAlignment, imuReport } from '../../../report/imu-report.js';
import { type DeliveryOptions, deliver } from '../../messages.js';
import { warningLog } from '../../warning-log.js';

interface Options extends Pick<ImuOptions, 'method' | 'timeOffset'>, DeliveryOptions {
  imu: string;
  optical: string;
  head?: string;
  cutoff: number;
  memory?: number;
}

export async function run(options: Options): Promise<void> {
  const log = warningLog();
  const streams = {
    imu: await readImu(options.imu, log),
    optical: await readPositions(options.optical, log),
    head: options.head === undefined ? undefined : await readHead(options.head, log),
  };
  const found = calibrateImu(streams, { ...options, cutoffHz: options.cutoff, memorySeconds: options.memory });
  const calibration = log.adopt(found);
  const { history: _, orientations, ...summary } = calibration;
  await deliver(options, {
    result: options.out && orientationsFile(orientations()),
    report: () => imuReport(calibration),
    summary,
    text: describeAlignment(calibration),
  });
}
