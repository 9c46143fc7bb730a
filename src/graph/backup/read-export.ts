import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { createGunzip } from 'node:zlib';
import { messageOf, ScenetraceError } from '../../errors.ts';
import { isPacked } from '../model/contents/pack/layout.ts';
import { kinds } from '../model/index.ts';
import type { AnyRow, Kind } from '../query/kind.ts';
import { nullRow } from '../query/null-row.ts';
import { FORMAT_VERSION } from '../store/format.ts';
import { decoded, EXPORT_VERSION, SIGNATURE, type Header } from './file-format.ts';
import { countRows, emptySummary, type ExportSummary } from './summary.ts';

/** Room for the largest row, which is a replaced stream of 256 MiB in base64. */
const MAX_LINE_BYTES = 480 * 2 ** 20;
const NEWLINE = 10;
const FOREIGN = 'is not a file that `scenetrace store export` wrote';
const CUT_OFF = 'is cut off: its end is missing';

export type Entry =
  | { kind: Kind<unknown>; rows: AnyRow[] }
  /** The rows of packed kinds that follow are this scene's. */
  | { sceneId: string }
  /** The last one. Only now is it known that the file is sound. */
  | { summary: ExportSummary };

/** What is wrong with the file, as the rest of a sentence that begins with its name. */
class Flaw extends Error {
  code = 'EXPORT_INVALID';
}

const damaged = (cause: string) => new Flaw(`is damaged: ${cause}`);

export async function* readExport(path: string): AsyncGenerator<Entry> {
  try {
    yield* entriesOf(linesOf(path));
  } catch (cause) {
    const flaw = flawOf(cause);
    throw flaw ? new ScenetraceError(flaw.code, `${path} ${flaw.message}.`, { cause }) : cause;
  }
}

function flawOf(error: unknown): Flaw | null {
  if (error instanceof Flaw) return error;
  if (error instanceof SyntaxError) return damaged('a line is not JSON');
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT') return new Flaw('does not exist');
  if (syscall) return new Flaw(`cannot be read: ${messageOf(error).split(', ')[0]}`);
  if (code === 'Z_BUF_ERROR') return new Flaw(CUT_OFF);
  if (!code?.startsWith('Z_')) return null;
  return message === 'incorrect header check' ? new Flaw(FOREIGN) : damaged(message);
}

async function* linesOf(path: string): AsyncGenerator<string> {
  // A failure of either stream ends the loop below with it.
  const chunks = pipeline(createReadStream(path), createGunzip({ chunkSize: 2 ** 18 }), () => {});
  let [pieces, length]: [Buffer[], number] = [[], 0];
  let start = '';
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    start += chunk.toString('latin1', 0, SIGNATURE.length - start.length);
    if (!SIGNATURE.startsWith(start)) throw new Flaw(FOREIGN);
    let from = 0;
    for (let end; (end = chunk.indexOf(NEWLINE, from)) >= 0; from = end + 1) {
      yield Buffer.concat([...pieces, chunk.subarray(from, end)]).toString();
      [pieces, length] = [[], 0];
    }
    pieces.push(chunk.subarray(from));
    if ((length += chunk.length - from) > MAX_LINE_BYTES) throw damaged('a line has no end');
  }
  if (length > 0) throw new Flaw(CUT_OFF);
}

async function* entriesOf(lines: AsyncIterable<string>): AsyncGenerator<Entry> {
  let start: { summary: ExportSummary; decoders: Map<unknown, Decoder> } | undefined;
  let stated: unknown;
  let isInScene = false;
  for await (const line of lines) {
    const value = JSON.parse(line) as unknown[] | { scene?: unknown; rows?: unknown } | null;
    if (stated) throw damaged('it goes on after its end');
    if (!start) {
      const header = value as unknown as Header;
      start = { decoders: decodersOf(header), summary: emptySummary(String(header.exportedAt)) };
    } else if (Array.isArray(value)) {
      const { kind, decode } = start.decoders.get(value[0]) ?? {};
      if (!kind || !decode) throw damaged('it has rows of an unknown kind');
      if (!isPacked(kind)) isInScene = false;
      else if (!isInScene) throw damaged(`it has ${kind.name} rows outside a scene`);
      const rows = value.slice(1).map(decode);
      countRows(start.summary, kind, rows);
      yield { kind, rows };
    } else if (typeof value?.scene === 'string') {
      isInScene = true;
      yield { sceneId: value.scene };
    } else if (!(stated = value?.rows)) throw damaged('it has a line of an unknown kind');
  }
  if (!start || !stated) throw new Flaw(CUT_OFF);
  if (!isDeepStrictEqual(stated, start.summary.rows)) throw damaged('its rows do not add up');
  yield { summary: start.summary };
}

interface Decoder {
  kind: Kind<unknown>;
  decode(values: unknown): AnyRow;
}

function decodersOf({ version, format, fields }: Header): Map<unknown, Decoder> {
  if (version > EXPORT_VERSION || format > FORMAT_VERSION) {
    throw tooNew(
      `it has version ${version} and store format ${format}, and this one reads up to ` +
        `${EXPORT_VERSION} and ${FORMAT_VERSION}`,
    );
  }
  // Exports began with store format 2. A later format must go on reading those here.
  if (version !== EXPORT_VERSION || format !== FORMAT_VERSION || !fields)
    throw damaged('its first line has no known version');
  return new Map(Object.entries(fields).map(([name, names]) => [name, decoderOf(name, names)]));
}

/** An optional field that the file lacks is null. One that only the file has would be lost. */
function decoderOf(kindName: string, names: string[]): Decoder {
  const kind = kinds.find(({ name }) => name === kindName);
  if (!kind) throw tooNew(`this one does not know ${kindName}`);
  if (!Array.isArray(names)) throw damaged(`it does not list the fields of ${kindName}`);
  const unknown = names.find((name) => !Object.hasOwn(kind.fields, name));
  if (unknown !== undefined) throw tooNew(`this one does not know ${kindName}.${unknown}`);

  const columns = Object.entries(kind.fields).map(([name, field]) => ({
    name,
    field,
    at: names.indexOf(name),
  }));
  const blank = nullRow(kind);
  const decode = (values: unknown) => {
    if (!Array.isArray(values) || values.length !== names.length)
      throw damaged(`a ${kindName} row has the wrong length`);
    const row = { ...blank };
    for (const { name, field, at } of columns) {
      const value = decoded(field, at < 0 ? null : values[at]);
      if (value === undefined) throw damaged(`a value of ${kindName}.${name} is not ${field.type}`);
      row[name] = value;
    }
    return row;
  };
  return { kind, decode };
}

function tooNew(reason: string): Flaw {
  const flaw = new Flaw(`was written by a newer scenetrace: ${reason}. Upgrade scenetrace`);
  return Object.assign(flaw, { code: 'EXPORT_TOO_NEW' });
}
