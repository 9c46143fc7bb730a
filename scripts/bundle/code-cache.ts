import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { Script, type ScriptOptions } from 'node:vm';
import { crc32 } from 'node:zlib';

/** A worker is ended without notice, and a server may be, so they cannot wait for their exit. */
const SAVE_AFTER_MS = 1000;
const KEPT_MS = 30 * 24 * 60 * 60 * 1000;
const USAGE_ERROR = 2;

/**
 * V8's compiled code for one command, kept from run to run in the user's cache folder. It only saves
 * time: whatever goes wrong with it, the source is compiled.
 */
export class CodeCache {
  readonly #folder = cacheFolder();
  readonly #digest: string;
  readonly #name: string;
  readonly #stored: Map<string, Buffer>;
  readonly #scripts = new Map<string, Script>();
  #timer: NodeJS.Timeout | undefined;

  /** `digest` tells this source from any other, which V8 does by its length alone. */
  constructor(digest: string, command: string) {
    this.#digest = digest;
    this.#name = [digest, process.version, process.arch, command].join('-');
    const folder = this.#folder;
    this.#stored = (folder && attempt(() => read(join(folder, this.#name)))) || new Map();
    process.once('exit', (code) => code !== USAGE_ERROR && this.#save());
  }

  compile(name: string, source: string, options: ScriptOptions): Script {
    const cachedData = this.#stored.get(name);
    const script = new Script(source, { ...options, cachedData });
    this.#scripts.set(name, script);
    if (!cachedData || script.cachedDataRejected)
      this.#timer ??= setTimeout(() => this.#save(), SAVE_AFTER_MS).unref();
    return script;
  }

  #save(): void {
    const folder = this.#folder;
    if (!this.#timer || !folder) return;
    this.#timer = undefined;
    attempt(() => {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      for (const [name, script] of this.#scripts) this.#stored.set(name, script.createCachedData());
      write(join(folder, this.#name), this.#stored);
      removeOthers(folder, this.#digest);
    });
  }
}

function cacheFolder(): string | null {
  const { NODE_DISABLE_COMPILE_CACHE, LOCALAPPDATA, XDG_CACHE_HOME, HOME } = process.env;
  const root =
    process.platform === 'win32' ? LOCALAPPDATA : XDG_CACHE_HOME || (HOME && join(HOME, '.cache'));
  if (NODE_DISABLE_COMPILE_CACHE || !root || !isAbsolute(root)) return null;
  return join(root, 'scenetrace', 'code-cache');
}

/** A checksum of the rest, a line of JSON with each chunk's name and length, and then their code. */
function write(path: string, chunks: Map<string, Buffer>): void {
  const lengths = [...chunks].map(([name, { length }]) => [name, length]);
  const head = Buffer.from(`____${JSON.stringify(lengths)}\n`);
  const bytes = Buffer.concat([head, ...chunks.values()]);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)));
  // Others may be reading it, or writing it too.
  const temporary = `${path}.${Math.random().toString(36).slice(2)}`;
  try {
    writeFileSync(temporary, bytes, { mode: 0o600 });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function read(path: string): Map<string, Buffer> | null {
  // Under sudo the folder may be another user's, whose code this process must not run.
  if (process.geteuid && statSync(path).uid !== process.geteuid()) return null;
  const bytes = readFileSync(path);
  // V8 would crash on damaged code.
  if (bytes.readUInt32LE() !== crc32(bytes.subarray(4))) return null;
  let at = bytes.indexOf('\n', 4) + 1;
  const lengths = JSON.parse(bytes.toString('utf8', 4, at)) as [string, number][];
  return new Map(lengths.map(([name, length]) => [name, bytes.subarray(at, (at += length))]));
}

/** Not at once, since two versions may be in use side by side. */
function removeOthers(folder: string, digest: string): void {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    if (!name.startsWith(digest) && statSync(path).mtimeMs < Date.now() - KEPT_MS) rmSync(path);
  }
}

function attempt<T>(work: () => T): T | null {
  try {
    return work();
  } catch {
    return null;
  }
}
