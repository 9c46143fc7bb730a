import { stringify } from 'csv-stringify/sync';
import { printable, visibleJson } from './text.ts';
import { withSystemSlashes } from './windows-paths.ts';

export type Cell = string | number | boolean | null | undefined;

/** A plain string has its paths printed as the system writes them. */
export type Line = string | { asWritten: string };

/** Columns with what a scene or a person wrote. */
const AS_WRITTEN = ['storedPath', 'from', 'to', 'comment'];

/** One result in each of the forms that a command offers. */
export interface Result {
  json: unknown;
  csv?: { columns: string[]; rows: Cell[][] };
  /** Lines. Control codes in them are made visible. */
  text(): Line[];
}

/** Results go to standard output; progress and warnings to standard error. */
export class Output {
  readonly format: 'text' | 'json' | 'csv';
  readonly #csvStart: string;

  /** Excel reads CSV as UTF-8 only after a byte-order mark. */
  constructor(format: Output['format'], { bom = false } = {}) {
    this.#csvStart = bom ? '\ufeff' : '';
    this.format = format;
  }

  result({ json, csv, text }: Result): void {
    if (this.format === 'json') this.json(json);
    else if (this.format === 'csv' && csv)
      process.stdout.write(this.#csvStart + toCsv(csv.columns, csv.rows));
    else process.stdout.write(lines(text()));
  }

  json(value: unknown): void {
    process.stdout.write(`${visibleJson(value)}\n`);
  }

  note(...text: string[]): void {
    process.stderr.write(lines(text));
  }

  /** Why a list may be wrong. JSON carries them as data as well. */
  caveats(heading: string, caveats: readonly { message: string }[]): void {
    if (caveats.length > 0)
      this.note('', heading, ...caveats.map(({ message }) => `  - ${message}`));
  }
}

function lines(text: readonly Line[]): string {
  return text
    .map((line) => (typeof line === 'string' ? withSystemSlashes(line) : line.asWritten))
    .map((line) => `${printable(line)}\n`)
    .join('');
}

/** A cell that a spreadsheet would run as a formula gets an apostrophe in front. */
function toCsv(columns: string[], rows: Cell[][]): string {
  const cell = (text: string, { index }: { index: number }) =>
    printable(AS_WRITTEN.includes(columns[index] ?? '') ? text : withSystemSlashes(text)).replace(
      /^(?=\s*[=+\-@＝＋－＠])/,
      "'",
    );
  // Quoting these keeps a cell whole where a spreadsheet divides at semicolons.
  return stringify(rows, {
    header: true,
    columns,
    quoted_match: ';',
    cast: { string: cell, boolean: String },
  });
}
