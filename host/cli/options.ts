// Options that several commands share, and parsers for option values.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseNumber } from '../formats/io/number-text.js';
import { POSE_FORMATS } from '../formats/pose-writer.js';

function numberParser(wanted: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = parseNumber(text)?.value;
    if (value === undefined || !accepts(value)) throw new InvalidArgumentError(`Give ${wanted}.`);
    return value;
  };
}

export const finiteNumber = numberParser('a number', () => true);
export const positiveNumber = numberParser('a number above 0', (value) => value > 0);
export const nonNegativeNumber = numberParser('a number, 0 or more', (value) => value >= 0);
export const wholeNumber = numberParser('a whole number, 0 or more', (n) => Number.isSafeInteger(n) && n >= 0);
export const positiveInteger = numberParser('a whole number, 1 or more', (n) => Number.isSafeInteger(n) && n >= 1);

/** As eight upper-case hex digits. */
export function stationId(text: string): string {
  const digits = /^(?:0x|LHB-)?([0-9a-f]{1,8})$/i.exec(text.trim())?.[1];
  if (!digits) throw new InvalidArgumentError('Give the id in hex, as `pharos doctor` shows it, such as C33B4DE1.');
  return digits.toUpperCase().padStart(8, '0');
}

/** The first choice is the default. */
export const choiceOption = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices).default(choices[0]);

export const jsonOption = (): Option => new Option('--json', 'print the summary as one JSON object');
export const outOption = (what: string): Option => new Option('--out <file>', `write ${what} to this file`);
export const reportOption = (): Option => new Option('--report <file.html>', 'write a report with plots to this file');

export const seedOption = (): Option =>
  new Option('--seed <n>', 'the same seed gives the same files').argParser(wholeNumber).default(1);

export const rigOption = (): Option =>
  new Option('--rig <rig>', 'vrduino (the default), lighthouse-deck, a rig file or a SteamVR device file');

export const stationsOption = (): Option =>
  new Option('--stations <file>', "a stations file (the Crazyflie client's YAML), which sets the world frame");

export const formatOption = (): Option => choiceOption('--format <format>', 'how poses are written', POSE_FORMATS);

/** The three files of `resect` and `calibrate beacons`. */
export const addSurveyOptions = (command: Command, beaconsAre: string): Command =>
  command
    .argument('<sightings>', 'frame,camera,beacon,u,v and perhaps t')
    .requiredOption('--cameras <file>', 'a table of cameras, or JSON photodiode units')
    .requiredOption('--beacons <file>', `beacon,x,y,z: ${beaconsAre}`);

/** For the commands that serve the viewer. */
export const addViewOptions = (command: Command): Command =>
  command
    .option('--listen <port>', "the page's port on 127.0.0.1 (default: any free one)", wholeNumber)
    .option('--no-open', "print the page's address, but start no browser");
