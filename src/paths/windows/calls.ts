// Windows functions that Node does not offer. The library is loaded at the first call.
import { createRequire } from 'node:module';
import { toNamespacedPath } from 'node:path';
import type * as Ffi from 'ffi-rs';

/** A number is 32 bits wide, a bigint is a handle or a null pointer, and a buffer is a pointer. */
type Argument = number | bigint | Buffer;

export interface Returned {
  /** The low 32 bits, which is all that counts of a handle too. */
  value: number;
  /** GetLastError. It means something only after a failure. */
  error: number;
}

const opened = new Set<string>();
let loaded: typeof Ffi | undefined;

export function callWindows(library: string, name: string, ...values: Argument[]): Returned {
  const { ffi, call } = prepare(library, name, values);
  const { value, errnoCode } = ffi.load(call);
  return { value, error: errnoCode };
}

/** For a call that may wait for a file server. */
export async function callWindowsInThread(
  library: string,
  name: string,
  ...values: Argument[]
): Promise<Returned> {
  const { ffi, call } = prepare(library, name, values);
  const { value, errnoCode } = await ffi.load({ ...call, runInNewThread: true as const });
  return { value, error: errnoCode };
}

export function wideText(text: string): Buffer {
  return Buffer.from(`${text}\0`, 'utf16le');
}

/** With the prefix that lifts the limit of 259 characters. */
export function widePath(path: string): Buffer {
  return wideText(toNamespacedPath(path));
}

/** Throws where the library's binary is missing or does not load. */
export function openLibrary(library: string): typeof Ffi {
  const ffi = (loaded ??= createRequire(import.meta.url)('ffi-rs') as typeof Ffi);
  if (!opened.has(library)) ffi.open({ library, path: `${library}.dll` });
  opened.add(library);
  return ffi;
}

function prepare(library: string, funcName: string, values: Argument[]) {
  const ffi = openLibrary(library);
  const { I32, I64, U8Array } = ffi.DataType;
  const call = {
    library,
    funcName,
    retType: I32 as Ffi.DataType.I32,
    paramsType: values.map((value) =>
      typeof value === 'number' ? I32 : typeof value === 'bigint' ? I64 : U8Array,
    ),
    paramsValue: values.map((value) => (typeof value === 'bigint' ? Number(value) : value)),
    errno: true as const,
  };
  return { ffi, call };
}
