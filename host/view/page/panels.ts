// The side of the page: all that is words and numbers.
import { rotationOf } from '../../math/pose.js';
import { flagNames } from '../../model/core.js';
import { type Moment, ROW, type StationView } from '../feed.js';
import { byId, element, setText } from './dom.js';
import type { Session } from './session.js';

const MOST_DIODES_IN_FULL = 8;

const numberText = (value: number, decimals: number): string => value.toFixed(decimals).replace('-', '−');
const percent = (share: number): string => `${Math.round(share * 100)} %`;

function figure(label: string, value: number | undefined, decimals: number): HTMLElement {
  return element(
    'div',
    '',
    element('dt', '', label),
    element('dd', '', value === undefined ? '–' : numberText(value, decimals)),
  );
}

export function showPose(session: Session, seconds: number): void {
  const fix = session.fixAt(seconds);
  const value = (column: number, scale: number): number | undefined =>
    fix === undefined ? fix : session.value(fix, column) * scale;
  byId('readout').replaceChildren(
    ...['x', 'y', 'z'].map((name, axis) => figure(`${name}, mm`, value(ROW.pose + axis, 1000), 1)),
    figure('residual, µrad', value(ROW.rms, 1e6), 0),
    figure('angles', value(ROW.hits, 1), 0),
    figure('poses a second', session.rateAt(seconds), 0),
  );
  const rotation = fix === undefined ? ['–'] : rotationOf(session.pose(fix)).map((part) => numberText(part, 3));
  setText('rotation', `quaternion  ${rotation.join('  ')}`);
  setText('flags', flagNames(value(ROW.flags, 1) ?? 0).join(', '));
}

export function showState(text: string, good: boolean): void {
  setText('state', text);
  byId('state').classList.toggle('good', good);
}

function stationBlock({ name, version, calibrated, worldFromStation, sight }: StationView): HTMLElement {
  const facts = [
    `version ${version}`,
    calibrated ? 'calibrated' : 'uncalibrated',
    ...(worldFromStation ? [] : ['not placed']),
  ];
  const many = (sight?.length ?? 0) > MOST_DIODES_IN_FULL;
  const diodes = (sight ?? []).map((share, diode) => {
    const cell = element('span', '', many ? `${diode}` : `${diode}: ${percent(share)}`);
    cell.title = `Diode ${diode} is hit by ${percent(share)} of the sweeps`;
    cell.style.setProperty('--share', String(share));
    return cell;
  });
  const title = element('p', '', `Station ${name}`, element('small', '', facts.join(', ')));
  return element('div', '', title, element('div', many ? 'diodes many' : 'diodes', ...diodes));
}

/** For a gap that the doctor has nothing to say about. */
function whyNoFix(moment: Moment | undefined): string {
  if (!moment) return 'Waiting for the first report.';
  const seeing = moment.stations.filter(({ sight }) => sight?.some((share) => share > 0));
  if (seeing.length > 0 && !seeing.some(({ worldFromStation }) => worldFromStation))
    return 'Only a station with no place in the world frame sees the board. A stations file lets it count: run pharos calibrate stations.';
  return 'Too little light reaches the diodes just now.';
}

export function showMoment(moment: Moment | undefined, tracking: boolean): void {
  const { stations = [], findings = [], losses, coverage } = moment ?? {};
  const items = [...findings.map(({ message }) => message), ...(losses ? [`Lost so far: ${losses}.`] : [])];
  const calm = tracking ? element('li', 'good', 'Nothing is wrong.') : element('li', '', whyNoFix(moment));
  byId('findings').replaceChildren(...(items.length > 0 ? items.map((text) => element('li', '', text)) : [calm]));
  byId('sight').replaceChildren(
    ...(stations.length > 0 ? stations.map(stationBlock) : [element('small', '', 'No station is in sight.')]),
  );
  byId<HTMLProgressElement>('coverage').value = coverage?.share ?? 0;
  setText('covered', coverage ? percent(coverage.share) : '');
  setText('advice', coverage?.advice ?? 'This starts with the first fix.');
}
