import type { Command } from 'commander';
import { calibrateCamera } from '../../calibrate/camera/calibrate-camera.js';
import type { CameraOptions } from '../../calibrate/camera/types.js';
import { camerasText } from '../../formats/cameras-file.js';
import { readCorners } from '../../formats/corners-file.js';
import { checkWritable } from '../../formats/output.js';
import { cameraReport, summarizeCamera } from '../../report/camera-report.js';
import { type DeliveryOptions, deliver, progress } from '../messages.js';
import { jsonOption, outOption, reportOption } from '../options.js';
import { warningLog } from '../warning-log.js';

async function run(file: string, options: CameraOptions & DeliveryOptions): Promise<void> {
  for (const path of [options.out, options.report]) await checkWritable(path, [file]);
  const log = warningLog();
  const found = calibrateCamera(await readCorners(file, { warn: log.warn }), { ...options, onProgress: progress });
  found.warnings.forEach(log.warn);
  const calibration = { ...found, warnings: log.warnings };
  const { camera, views, ...figures } = calibration;
  const { rigFromCamera: _, ...intrinsics } = camera;
  await deliver(options, {
    result: camerasText([camera]),
    report: () => cameraReport(calibration),
    summary: {
      ...intrinsics,
      ...figures,
      views: views.map(({ corners, ...view }) => ({ ...view, corners: corners.length })),
    },
    text: summarizeCamera(calibration),
  });
}

export function define(command: Command): void {
  command
    .argument('<corners>', 'view,point,x,y,z,u,v: points of a flat target, and where each view shows them')
    .option('--name <camera>', "the camera's name in the result", '0')
    .option('--no-skew', 'hold the skew at 0')
    .addOption(outOption('the camera, as a cameras file,'))
    .addOption(reportOption())
    .addOption(jsonOption())
    .action(run);
}
