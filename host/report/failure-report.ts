import type { Judged } from '../solve/verdict/verdict.js';
import { note, renderReport, verdict } from './page.js';

/** The page of a calibration that has no result. */
export const failureReport = (title: string, judged: Judged): string =>
  renderReport(title, [verdict(judged), note('No result was written.')]);
