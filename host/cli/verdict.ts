// How a verdict reaches the user. A result's own is printed by `deliver`; a failure ends here.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError, type NoAnswerError } from '../errors.js';
import { writeOutputs } from '../formats/io/output.js';
import { failureOf } from '../solve/verdict/verdict.js';
import { nameOf } from './file-guard.js';
import { type DeliveryOptions, warn } from './messages.js';
import { stamped } from './report-origin.js';

const JUDGED_COMMANDS = /^(calibrate |resect$)/;

/** No result is written, and no report that would replace a file. Returns the end of the error's message. */
export async function deliverFailure(command: Command, error: NoAnswerError): Promise<string> {
  if (!JUDGED_COMMANDS.test(nameOf(command))) return '';
  const { json, report } = command.opts<DeliveryOptions>();
  const judged = failureOf(error);
  const outputs = json ? [{ path: '-', content: `${JSON.stringify(judged)}\n` }] : [];
  const kept = report !== undefined && report !== '-' && existsSync(report);
  if (report && !kept) {
    const { failureReport } = await import('../report/failure-report.js');
    outputs.push({ path: report, content: await stamped(failureReport(`pharos ${nameOf(command)}`, judged)) });
  }
  await writeOutputs(outputs).catch((fault) =>
    fault instanceof InputError ? warn(fault.message) : Promise.reject(fault),
  );
  return ` The verdict is failed: no result was written${kept ? `, and ${report} is left as it was` : ''}.`;
}
