import { existsSync, readFileSync, statSync } from 'node:fs';
import { messageOf } from '../../errors.ts';
import { causeOf } from '../../paths/listing.ts';
import { joinPath, parentOf, toLocalPath } from '../../paths/local-path.ts';
import { decodeText } from '../../text/decode.ts';
import { badSetting } from './setting.ts';

export const CONFIG_NAME = 'scenetrace.config.json';
const CONFIG_VERSION = 1;
const MAX_CONFIG_BYTES = 1024 * 1024;

export interface Config {
  path: string;
  /** By `configKey`, with the key as it was written. */
  entries: Map<string, { key: string; value: unknown }>;
}

/** `searchPath`, `search-path` and ` SEARCH_PATH ` are one key. */
export function configKey(name: string): string {
  return name.replace(/[\s_-]/g, '').toLowerCase();
}

/** The nearest thing of this name, in the working folder or above it. */
export function nearest(name: string): string | null {
  for (let folder = toLocalPath('.'); ; folder = parentOf(folder)) {
    if (existsSync(joinPath(folder, name))) return joinPath(folder, name);
    if (folder === parentOf(folder)) return null;
  }
}

export function readConfig(path: string): Config {
  const data = parseJson(path, readText(path));
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    throw badSetting(path, 'must hold one JSON object.');
  }
  const entries: Config['entries'] = new Map();
  for (const [key, value] of Object.entries(data)) {
    if (entries.has(configKey(key))) throw badSetting(path, `"${key}" is given twice.`);
    if (value !== null) entries.set(configKey(key), { key, value });
  }
  const version = entries.get('version')?.value ?? CONFIG_VERSION;
  if (Number(version) !== CONFIG_VERSION) {
    throw badSetting(
      path,
      `has version ${JSON.stringify(version)}, and this scenetrace reads ${CONFIG_VERSION}.`,
    );
  }
  entries.delete('version');
  return { path, entries };
}

/** A small file of settings, however it was saved. */
export function readText(path: string): string {
  let bytes: Buffer | null;
  try {
    bytes = statSync(path).size > MAX_CONFIG_BYTES ? null : readFileSync(path);
  } catch (error) {
    throw badSetting(
      path,
      `cannot be read: ${existsSync(path) ? causeOf(error) : 'it does not exist'}.`,
    );
  }
  if (!bytes) throw badSetting(path, `is larger than ${MAX_CONFIG_BYTES} bytes.`);
  const { text, assumed } = decodeText(bytes);
  // A guessed code page would turn a folder's or a user's name into another without a word.
  if (assumed)
    throw badSetting(
      path,
      'has accents or other letters in an unknown code page. Save it as UTF-8.',
    );
  return text;
}

function parseJson(path: string, text: string): unknown {
  const hint =
    'In JSON a backslash is written twice, as in "P:\\\\maps"; forward slashes work too.';
  // "P:\new" is valid JSON, with a line end in it.
  if (/(?<!\\)(?:\\\\)*\\[bfnrt]/.test(text))
    throw badSetting(path, `has a single backslash. ${hint}`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = messageOf(error).replace(
      /at position (\d+).*/s,
      (_, at: string) => `on line ${text.slice(0, Number(at)).split('\n').length}`,
    );
    throw badSetting(path, `is not JSON: ${cause}.${text.includes('\\') ? ` ${hint}` : ''}`);
  }
}
