// The one way in for JSON and YAML. YAML 1.2 contains JSON, so one parser reads both and gives lines for messages.
import { type Document, isNode, isScalar, Lexer, LineCounter, Parser, parseDocument, visit } from 'yaml';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { fold } from '../table/units.js';
import { lineFault, quoted } from './faults.js';
import { type Input, openInput, type Source } from './input.js';
import { LIMITS } from './limits.js';
import { parseNumber } from './number-text.js';
import { headText, refuseKnownKind, streamLines } from './text.js';
import type { ReadOptions } from './warnings.js';

export interface SettingsOptions extends ReadOptions {
  /** For messages, such as "a rig file". */
  kind: string;
  /** Mends the text of a program that writes neither JSON nor YAML exactly. Every line must stay where it is. */
  mend?(text: string): string;
}

/** A finite number, in quotes or not. */
export const decimal = z.preprocess(
  (value) => (typeof value === 'string' ? (parseNumber(value)?.value ?? value) : value),
  z.number(),
);

export const vector = z.tuple([decimal, decimal, decimal]);

const JSON_START = /^(\s|(\/\/|#|```)[^\r\n]*[\r\n]|\/\*([^*]|\*(?!\/))*\*\/)*(\{|\[\s*[[{\]])/;
const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

export const looksLikeJson = (input: Input): boolean => JSON_START.test(headText(input));

export async function readSettings<T>(source: Source, schema: z.ZodType<T>, options: SettingsOptions): Promise<T> {
  const input = await openInput(source);
  try {
    const text = await wholeText(input, options);
    return parseSettings(input.name, options.mend?.(text) ?? text, schema, options.kind);
  } catch (error) {
    refuseKnownKind(input, options.kind);
    throw error;
  }
}

async function wholeText(input: Input, options: SettingsOptions): Promise<string> {
  let text = '';
  for await (const { lines } of streamLines(input, options)) {
    text += lines.map((line) => `${line}\n`).join('');
    if (text.length > LIMITS.settingsBytes) {
      const cause = `is larger than the limit of ${LIMITS.settingsBytes} bytes for ${options.kind}`;
      throw new InputError(`${input.name} ${cause}. Check that it is the right file.`);
    }
  }
  return text;
}

/** For settings that are part of another file. */
export function parseSettings<T>(name: string, text: string, schema: z.ZodType<T>, kind: string): T {
  const tidy = tidied(text);
  checkSize(name, tidy);
  const lineCounter = new LineCounter();
  const document = parseDocument(tidy, { lineCounter, prettyErrors: false, uniqueKeys: false, logLevel: 'error' });
  const fault = (offset: number, cause: string): InputError => lineFault(name, lineCounter.linePos(offset).line, cause);
  const [error] = document.errors;
  if (error) throw fault(error.pos[0], `${error.message.slice(0, 200)}. Correct it: ${kind} is JSON or YAML.`);
  respellKeys(document, schema, fault);
  const result = schema.safeParse(contentOf(name, document), { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw fault(offsetOf(document, issue.path), describeIssue(issue, kind));
}

/** Blanks what comes with text copied from a page, and JSON's comments. Every line stays where it was. */
function tidied(text: string): string {
  const plain = text
    .normalize('NFC')
    .replace(/^```.*/gm, '')
    .replaceAll('\u00a0', ' ')
    .replace(/^%YAML:.*/, '');
  if (!JSON_START.test(plain.slice(0, 10_000))) return plain;
  return plain.replace(STRING_OR_COMMENT, (found) => (found.startsWith('"') ? found : found.replace(/[^\n]/g, ' ')));
}

/** Before the parse proper, which recurses and is slow. */
function checkSize(name: string, text: string): void {
  const parser = new Parser();
  let tokens = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++tokens > LIMITS.settingsTokens)
      throw new InputError(
        `${name} has more than the limit of ${LIMITS.settingsTokens} tokens. Leave some entries out.`,
      );
    Array.from(parser.next(lexeme));
    // The stack also holds the document and the value being read.
    if (parser.stack.length <= LIMITS.nesting + 2) continue;
    const line = text.slice(0, parser.offset).split('\n').length;
    throw lineFault(name, line, `the nesting is deeper than the limit of ${LIMITS.nesting}. Check the brackets.`);
  }
}

/** Gives keys the schema's spelling, whatever their letter case, and refuses a key that comes twice. */
function respellKeys(document: Document, schema: z.ZodType, fault: (at: number, cause: string) => InputError): void {
  const spellings = new Map<string, string>();
  z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    override: ({ jsonSchema }) => {
      for (const key of Object.keys(jsonSchema.properties ?? {})) spellings.set(fold(key), key);
    },
  });
  const exact = new Set(spellings.values());
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (!isScalar(key)) continue;
        const written = String(key.value);
        const spelled = exact.has(written) ? written : (spellings.get(fold(written)) ?? written);
        if (seen.has(spelled)) throw fault(key.range?.[0] ?? 0, `the key ${quoted(written)} comes twice. Remove one.`);
        seen.add(spelled);
        if (spelled !== written) key.value = spelled;
      }
    },
  });
}

function contentOf(name: string, document: Document): unknown {
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError(`${name} has a YAML alias that cannot be expanded (${error}). Write the values out.`);
  }
}

/** Where the value at `path` stands, or the nearest thing around it. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  const steps = path.map((step) => (typeof step === 'string' && /^\d+$/.test(step) ? Number(step) : step));
  const node = document.getIn(steps, true);
  if (isNode(node) && node.range) return node.range[0];
  return path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0;
}

function describeIssue(issue: z.core.$ZodIssue, kind: string): string {
  const place = z.core.toDotPath(issue.path).replace(/\p{Cc}/gu, '?');
  const remedy = `docs/formats.md gives the form of ${kind}.`;
  if (place === '' && issue.code === 'invalid_type') return `this is not ${kind}. ${remedy}`;
  if (issue.code !== 'invalid_type') return `${place || 'the content'}: ${issue.message.replace(/\.$/, '')}. ${remedy}`;
  if (issue.input === undefined || issue.input === null) return `${place} has no value. ${remedy}`;
  const found = typeof issue.input === 'object' ? 'of another kind' : quoted(String(issue.input));
  const wanted = { tuple: 'list', array: 'list', object: 'set of keys', record: 'set of keys' }[
    issue.expected as string
  ];
  return `${place} is ${found}, where a ${wanted ?? issue.expected} belongs. ${remedy}`;
}
