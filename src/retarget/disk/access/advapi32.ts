import { toNamespacedPath } from 'node:path';
import ffi from 'ffi-rs';
import type { SecurityCalls } from './security-descriptors.ts';

const library = 'advapi32';
ffi.open({ library, path: 'advapi32.dll' });

// SetNamedSecurityInfo is newer, but it would add what the folder hands down to the list.
export const calls: SecurityCalls = {
  get: (path, part, descriptor, needed) =>
    call('GetFileSecurityW', wide(path), part, descriptor, descriptor.length, needed),
  set: (path, part, descriptor) => call('SetFileSecurityW', wide(path), part, descriptor),
};

function call(funcName: string, ...paramsValue: (Buffer | number)[]): number | null {
  const { I32, U8Array } = ffi.DataType;
  const paramsType = paramsValue.map((value) => (typeof value === 'number' ? I32 : U8Array));
  const { value, errnoCode } = ffi.load({
    library,
    funcName,
    retType: I32,
    paramsType,
    paramsValue,
    errno: true as const,
  });
  return value === 0 ? errnoCode : null;
}

/** With the prefix that lifts the limit of 259 characters. */
function wide(path: string): Buffer {
  return Buffer.from(`${toNamespacedPath(path)}\0`, 'utf16le');
}
