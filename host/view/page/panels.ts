// The side of the page: all that is words and numbers.
import { rotationOf } from '../../math/pose.js';
import { DEGREE } from '../../math/units.js';
import { flagNames } from '../../model/core.js';
import type { PoseFlag } from '../../model/tracking.js';
import { type CoverageView, type Guide, type Moment, ROW, type StationView } from '../feed.js';
import { byId, element, setText } from './dom.js';
import type { Feed, Session } from './session.js';

const MOST_DIODES_IN_FULL = 8;
const POSE_DIODES = 4;

const MEANINGS: Record<PoseFlag, string> = {
  uncalibrated: "The station's factory calibration has not arrived.",
  ambiguous: 'The mirror image of this pose fits the light too.',
  conflict: 'Another station sees the board elsewhere.',
  rough: 'The pose may be off by over 15 mm or 5 degrees, or the light fits it poorly.',
  inertial: 'The IMU alone is carrying the pose.',
};

const numberText = (value: number, decimals: number): string => value.toFixed(decimals).replace('-', '−');
const percent = (share: number): string => `${Math.round(share * 100)} %`;

function figure(label: string, value: number | undefined, decimals: number): HTMLElement {
  return element(
    'div',
    '',
    element('dt', '', label),
    element('dd', '', value === undefined || Number.isNaN(value) ? '–' : numberText(value, decimals)),
  );
}

export function showPose(session: Session, seconds: number): void {
  const fix = session.fixAt(seconds);
  const value = (column: number, scale: number): number | undefined =>
    fix === undefined ? fix : session.value(fix, column) * scale;
  byId('readout').replaceChildren(
    ...['x', 'y', 'z'].map((name, axis) => figure(`${name}, mm`, value(ROW.pose + axis, 1000), 1)),
    figure('sigma, mm', value(ROW.sigma, 1000), 1),
    figure('sigma, degrees', value(ROW.sigmaRotation, 1 / DEGREE), 2),
    figure('residual, µrad', value(ROW.rms, 1e6), 0),
    figure('angles', value(ROW.hits, 1), 0),
    figure('poses a second', session.rateAt(seconds), 0),
  );
  const rotation = fix === undefined ? ['–'] : rotationOf(session.pose(fix)).map((part) => numberText(part, 3));
  setText('rotation', `quaternion  ${rotation.join('  ')}`);
  const flags = flagNames(value(ROW.flags, 1) ?? 0);
  setText('flags', flags.join(', '));
  setText('doubts', flags.map((flag) => MEANINGS[flag]).join(' '));
}

export function showState(text: string, colourName: string): void {
  setText('state', text);
  byId('state').className = colourName;
}

function stationBlock({ name, version, calibrated, worldFromStation, sight }: StationView): HTMLElement {
  const facts = [
    `version ${version}`,
    calibrated ? 'calibrated' : 'uncalibrated',
    ...(worldFromStation ? [] : ['not placed, so not used']),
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

const isLit = ({ sight }: StationView): boolean => (sight ?? []).filter((share) => share > 0).length >= POSE_DIODES;

/** For a gap that the doctor has nothing to say about. */
function whyNoFix(moment: Moment | undefined): string {
  if (!moment) return 'Waiting for the first report.';
  const lit = moment.stations.filter(isLit);
  const unused = lit.find(({ worldFromStation }) => !worldFromStation);
  if (unused)
    return `Station ${unused.name} lights the diodes, but is not used, because it has no place in the world frame. To give it one, run pharos calibrate stations.`;
  return lit.length > 0
    ? 'The diodes were lit for part of this second, but the light gives no pose just now.'
    : 'Too little light reaches the diodes just now.';
}

function adviceOn({ live }: Feed, coverage: CoverageView | undefined): string {
  if (!coverage) return 'This starts with the first fix.';
  if (live) return coverage.advice;
  return `The walk up to here is ${coverage.share < 1 ? 'not yet ' : ''}enough to calibrate the stations.`;
}

/** `state` is that of the pose, if there is one. */
export function showMoment(feed: Feed, moment: Moment | undefined, state?: string): void {
  const { stations = [], findings = [], losses, coverage } = moment ?? {};
  const items = [...findings.map(({ message }) => message), ...(losses ? [`Lost so far: ${losses}.`] : [])];
  const doubt = state ? `No fault is found, but the pose is ${state} just now.` : whyNoFix(moment);
  const calm = state === 'good' ? element('li', 'good', 'Nothing is wrong.') : element('li', '', doubt);
  byId('findings').replaceChildren(...(items.length > 0 ? items.map((text) => element('li', '', text)) : [calm]));
  byId('sight').replaceChildren(
    ...(stations.length > 0 ? stations.map(stationBlock) : [element('small', '', 'No station is in sight.')]),
  );
  byId('walk').hidden = feed.live && !feed.isWalking;
  byId<HTMLProgressElement>('coverage').value = coverage?.share ?? 0;
  setText('covered', coverage ? percent(coverage.share) : '');
  setText('advice', adviceOn(feed, coverage));
}

export function showGuide(guide: Guide | undefined): void {
  byId('guide').hidden = !guide;
  if (!guide) return;
  const stateOf = (at: number): string => (at < guide.step ? 'done' : at === guide.step ? 'current' : '');
  byId('steps').replaceChildren(...guide.steps.map((step, at) => element('li', stateOf(at), step)));
  setText('instruction', guide.text);
}

/** A button for each named board. */
export function showBoards(names: readonly string[], chosen: number, choose: (board: number) => void): void {
  const nav = byId('boards');
  if ([...nav.children].map(({ textContent }) => textContent).join() !== names.join())
    nav.replaceChildren(
      ...names.map((name, at) => Object.assign(element('button', '', name), { onclick: () => choose(at) })),
    );
  for (const [at, button] of [...nav.children].entries()) button.ariaPressed = String(at === chosen);
}
