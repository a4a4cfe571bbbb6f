import type { Command } from 'commander';
import { beaconsText } from '../../formats/beacons-file.js';
import { unitsText } from '../../formats/cameras-file.js';
import { writeFolder } from '../../formats/output.js';
import { truthText } from '../../formats/resection-writer.js';
import { sightingsBytes } from '../../formats/sightings-file.js';
import { CEILING_DEFAULTS, type CeilingOptions, simulateCeiling } from '../../simulate/ceiling/simulate-ceiling.js';
import { deliver, progress } from '../messages.js';
import { jsonOption, nonNegativeNumber, positiveInteger, seedOption } from '../options.js';

async function run({ out, json, ...options }: CeilingOptions & { out: string; json?: boolean }): Promise<void> {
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

export function define(command: Command): void {
  const { observations, noise } = CEILING_DEFAULTS;
  command
    .requiredOption('--out <folder>', 'write sightings, cameras, beacons as drawn, anchors and the truth here')
    .addOption(seedOption())
    .option('--observations <n>', 'frames, each of 12 to 20 sightings', positiveInteger, observations)
    .option('--noise <metres>', 'on the detector, in u and in v', nonNegativeNumber, noise)
    .option('--wild <share>', 'of the sightings that land anywhere on the detector', nonNegativeNumber, 0)
    .option('--timed', 'light the LEDs 1 ms apart while the head moves, and give each sighting its time')
    .addOption(jsonOption())
    .action(run);
}
