import { calibrateCamera } from '../../../calibrate/camera/calibrate-camera.js';
import { camerasText } from '../../../formats/cameras-file.js';
import { readCorners } from '../../../formats/corners-file.js';
import type { CameraOptions } from '../../../model/camera-calibration.js';
import { cameraReport, summarizeCamera } from '../../../report/camera-report.js';
import { type DeliveryOptions, deliver, progress } from '../../messages.js';
import { warningLog } from '../../warning-log.js';

export async function run(file: string, options: CameraOptions & DeliveryOptions): Promise<void> {
  const log = warningLog();
  const found = calibrateCamera(await readCorners(file, { warn: log.warn }), { ...options, onProgress: progress });
  const calibration = log.adopt(found);
  const { camera, views, coverage: _coverage, ...figures } = calibration;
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
