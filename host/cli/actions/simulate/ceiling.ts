import { beaconsText } from '../../../formats/beacons-file.js';
import { unitsText } from '../../../formats/cameras-file.js';
import { writeFolder } from '../../../formats/io/output.js';
import { truthText } from '../../../formats/resection-writer.js';
import { sightingsBytes } from '../../../formats/sightings-file.js';
import { type CeilingOptions, simulateCeiling } from '../../../simulate/ceiling/simulate-ceiling.js';
import { deliver, progress } from '../../messages.js';

export async function run({ out, json, ...options }: CeilingOptions & { out: string; json?: boolean }): Promise<void> {
  progress('simulating');
  const { units, beacons, anchors, sightings, truth } = simulateCeiling(options);
  const files = {
    'sightings.csv': sightingsBytes(sightings),
    'cameras.json': unitsText(units),
    'beacons.csv': beaconsText(beacons),
    'anchors.csv': beaconsText(anchors),
    'truth_beacons.csv': beaconsText(truth.beacons),
    'truth.csv': truthText(truth.poses),
  };
  await writeFolder(out, files);
  const inputs = `${out}/sightings.csv --cameras ${out}/cameras.json --beacons ${out}/beacons.csv`;
  const text = `Wrote ${Object.keys(files).join(', ')} to ${out}. Try:\n  pharos calibrate beacons ${inputs} --out ${out}/found.csv --report ${out}/report.html`;
  const counts = { observations: truth.poses.length, sightings: sightings.frame.length, beacons: beacons.length };
  await deliver({ json }, { summary: { files: Object.keys(files), ...counts }, text });
}
