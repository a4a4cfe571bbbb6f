/** A line whose checksum is right and whose fields are not. The parser counts it as damaged. */
export class MalformedLine extends Error {}

const DECIMAL = /^-?\d{1,12}(\.\d*)?(e-\d+)?$/;
const WHOLE = /^-?\d{1,10}$/;

export function ensure(condition: boolean): asserts condition {
  if (!condition) throw new MalformedLine();
}

export function decimal(text = ''): number {
  ensure(DECIMAL.test(text));
  return Number(text);
}

/** Read modulo 2^32, as the board counts. */
export function unsigned(text = ''): number {
  ensure(WHOLE.test(text));
  return Number(text) >>> 0;
}

/** The `key=value,value` fields of a line. A key may come more than once, and a row may have grown. */
export class KeyedFields {
  private readonly values = new Map<string, string[]>();

  constructor(fields: string[]) {
    for (const field of fields) {
      const [key, value = ''] = field.split('=');
      const earlier = this.values.get(key);
      if (earlier) earlier.push(value);
      else this.values.set(key, [value]);
    }
  }

  text(key: string): string | undefined {
    return this.values.get(key)?.[0];
  }

  count(key: string): number | undefined {
    return this.rows(key, unsigned)[0]?.[0];
  }

  rows(key: string, read: (text: string) => number, leastWidth = 1): number[][] {
    const rows = (this.values.get(key) ?? []).map((row) => row.split(',').map((text) => read(text)));
    ensure(rows.every((row) => row.length >= leastWidth));
    return rows;
  }
}
