/** Markup that is safe to insert as it is. `html` escapes all else, so names from users' files stay text. */
class Html {
  constructor(readonly markup: string) {}
}

export type { Html };

type Content = Html | string | number | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  return String(content ?? '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes every inserted value, other than its own results. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, i) => part + markupOf(contents[i])).join(''));
}

/** For a library's markup, in which the library has escaped all text. */
export const trusted = (markup: string): Html => new Html(markup);

/** Text as it is, whole numbers in full and other numbers to four digits. */
export function display(value: number | string): string {
  if (typeof value === 'string') return value;
  if (!Number.isFinite(value)) return '–';
  if (Number.isInteger(value) || Math.abs(value) >= 1000) return value.toFixed(0);
  return Math.abs(value) < 1e-4 ? value.toExponential(2) : String(Number(value.toPrecision(4)));
}
