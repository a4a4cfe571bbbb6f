import { readBeacons } from '../../formats/beacons-file.js';
import { readCameras } from '../../formats/cameras-file.js';
import type { Warn } from '../../formats/io/warnings.js';
import { readSightings } from '../../formats/sightings-file.js';
import type { Camera } from '../../solve/resection/camera.js';
import type { Beacon, Sightings } from '../../solve/resection/survey.js';
import { progress } from '../messages.js';

export interface SurveyOptions {
  cameras: string;
  beacons: string;
}

export async function readSurvey(
  file: string,
  options: SurveyOptions,
  warn: Warn,
): Promise<[Sightings, Camera[], Beacon[]]> {
  const cameras = await readCameras(options.cameras, { warn });
  const beacons = await readBeacons(options.beacons, { warn });
  progress('reading the sightings');
  return [await readSightings(file, { warn }), cameras, beacons];
}
