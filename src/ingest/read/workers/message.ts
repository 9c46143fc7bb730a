// How a reading crosses from a worker to the main thread. Copying row objects between threads
// costs more than storing them, and most are shared rows that scene after scene repeats.
import type { AnyRow } from '../../../graph/query/kind.ts';
import { contentShared } from '../../../graph/model/contents/index.ts';
import type { Reading } from '../reading.ts';

export interface WorkerMessage {
  /** Without the rows that follow. */
  reading: Reading;

  /** By kind: a row the first time, and then only its number. */
  shared: Record<string, (AnyRow | number)[]>;
  /** Both sides forget their shared rows after this message, so that memory stays flat. */
  forget: boolean;
}

const REMEMBERED_CHARACTERS = 4_000_000;

const SHARED = new Set(contentShared.map(({ kind }) => kind.name));

/** Its messages must all go to one `MessageDecoder`, in order. */
export class MessageEncoder {
  readonly #numbers = new Map<string, number>();
  #characters = 0;

  encode(reading: Reading): WorkerMessage {
    const message: WorkerMessage = { reading, shared: {}, forget: false };
    if (reading.outcome !== 'read') return message;

    const others: Record<string, AnyRow[]> = {};
    for (const [kind, rows] of Object.entries(reading.rows)) {
      if (SHARED.has(kind)) message.shared[kind] = rows.map((row) => this.#once(kind, row));
      else others[kind] = rows;
    }
    const forget = this.#characters > REMEMBERED_CHARACTERS;
    if (forget) {
      this.#numbers.clear();
      this.#characters = 0;
    }
    return { ...message, reading: { ...reading, rows: others }, forget };
  }

  #once(kind: string, row: AnyRow): AnyRow | number {
    const key = `${kind} ${row.id}`;
    const number = this.#numbers.get(key);
    if (number !== undefined) return number;
    this.#numbers.set(key, this.#numbers.size);
    this.#characters += Object.values(row).reduce<number>(
      (sum, value) => sum + String(value).length,
      0,
    );
    return row;
  }
}

export class MessageDecoder {
  #known: AnyRow[] = [];

  decode({ reading, shared, forget }: WorkerMessage): Reading {
    if (reading.outcome !== 'read') return reading;

    for (const [kind, entries] of Object.entries(shared)) {
      reading.rows[kind] = entries.map((entry) => {
        if (typeof entry === 'number') return this.#known[entry] as AnyRow;
        this.#known.push(entry);
        return entry;
      });
    }
    if (forget) this.#known = [];
    return reading;
  }
}
