import { capitalized, type Judged } from '../solve/verdict/verdict.js';
import { heading, note, renderReport } from './page.js';

/** The page of a calibration that has no result. */
export const failureReport = (title: string, { verdict, reasons }: Judged): string =>
  renderReport(title, [heading(`Verdict: ${verdict}`), ...reasons.map(({ message }) => note(capitalized(message)))]);
