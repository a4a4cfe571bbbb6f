import { stationName } from '../calibrate/lighthouse/walk.js';
import type { StationsCalibration, StationsSummary } from '../calibrate/stations/calibrate-stations.js';
import { positionOf, rotationOf } from '../math/pose.js';
import { rotate } from '../math/quaternion.js';
import { DEGREE, MILLIMETRE } from '../math/units.js';
import type { Html } from './html.js';
import { describeFit, fitBlocks } from './lighthouse-fit.js';
import { map } from './map.js';
import { heading, note, renderReport, table, verdict } from './page.js';

const ARROW_LENGTH = 0.6;
const FRAME_TEXTS = {
  file: 'The origin and axes are as near to those of the old file as can be.',
  tilt: "The origin is where the rig began, and z is up by the stations' tilt readings.",
  rig: "The origin and axes are the rig's at the start.",
};

function describeFrame({ baseline, sigmaBaseline = 0, scaleFrom, frameFrom }: StationsSummary): string {
  if (baseline === undefined) return FRAME_TEXTS[frameFrom];
  const source =
    scaleFrom === 'baseline'
      ? 'as given'
      : `+- ${(sigmaBaseline / MILLIMETRE).toFixed(0)} mm by the spacing of the diodes. To do better, measure the distance with a tape and give it as --baseline`;
  return `The first two stations are ${baseline.toFixed(3)} m apart, ${source}.\n${FRAME_TEXTS[frameFrom]}`;
}

export function describeStations({ summary }: StationsCalibration): string {
  const lines = summary.stations.map((station) => {
    const { worldFromStation, sigmaPosition, sigmaRotation, moved, turned = 0 } = station;
    const size = (length: number, angle: number): string =>
      `${(length / MILLIMETRE).toFixed(1)} mm and ${(angle / DEGREE).toFixed(2)} degrees`;
    const place = positionOf(worldFromStation).map((part) => part.toFixed(3));
    const change = moved === undefined ? '' : `; moved by ${size(moved, turned)}`;
    return `Station ${stationName(station)}: ${place.join(', ')} m, +- ${size(sigmaPosition, sigmaRotation)}${change}.`;
  });
  return [...lines, describeFrame(summary), describeFit(summary)].join('\n');
}

function roomMap({ summary, path }: StationsCalibration, title: string, upwards: 1 | 2): Html {
  const stations = summary.stations.map((station) => {
    const pose = station.worldFromStation;
    const ahead = rotate(rotationOf(pose), [0, 0, -ARROW_LENGTH]);
    return {
      x: pose[0],
      y: pose[upwards],
      label: stationName(station),
      arrow: [ahead[0], ahead[upwards]] as [number, number],
    };
  });
  const layers = [
    { label: 'rig', points: path.map(({ pose }) => ({ x: pose[0], y: pose[upwards] })) },
    { label: 'stations', points: stations },
  ];
  return map({ title, xLabel: 'x (m)', yLabel: `${'xyz'[upwards]} (m)`, layers });
}

export function stationsReport(calibration: StationsCalibration): string {
  const { summary, residuals } = calibration;
  const rows = summary.stations.map((station) => [
    stationName(station),
    ...positionOf(station.worldFromStation),
    station.sigmaPosition / MILLIMETRE,
    station.sigmaRotation / DEGREE,
    station.moved === undefined ? 'new' : station.moved / MILLIMETRE,
    station.hits,
    station.rms * 1e6,
  ]);
  const columns = ['station', 'x (m)', 'y (m)', 'z (m)', '± mm', '± degrees', 'moved (mm)', 'hits', 'RMS (µrad)'];
  return renderReport('Station calibration', [
    verdict(summary),
    note(describeFrame(summary)),
    table('Stations', columns, rows),
    heading('Coverage'),
    note('The dots are the places that were used. Poses are best among them: walk again through any gap that matters.'),
    roomMap(calibration, 'From above', 1),
    roomMap(calibration, 'From the side', 2),
    ...fitBlocks(summary, residuals),
  ]);
}
