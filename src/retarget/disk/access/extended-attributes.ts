// Linux keeps access lists, POSIX and NFSv4 alike, as extended attributes.
import { getSystemErrorName } from 'node:util';
import { getAttribute, listAttributes, removeAttribute, setAttribute } from '@napi-rs/xattr';
import { messageOf } from '../../../errors.ts';
import { codeOf, Refusal } from '../../types.ts';
import type { AttributeSystem } from './attributes.ts';

/** The system works these out for each file, from its bytes or from who made it. */
const DERIVED = ['security.ima', 'security.evm', 'com.apple.provenance'];

export const system: AttributeSystem = {
  async read(path) {
    const attributes = new Map<string, Buffer>();
    for (const name of (await namesOf(path)).sort()) {
      if (DERIVED.includes(name)) continue;
      // The library gives null for every error.
      const value = await getAttribute(path, name);
      if (value === null) throw new Refusal(`The file's attribute ${name} cannot be read.`);
      attributes.set(name, value);
    }
    return attributes;
  },
  write: (path, name, value) =>
    withErrno('setxattr', value ? setAttribute(path, name, value) : removeAttribute(path, name)),
  areEqual: (a, b) => a.equals(b),
};

async function namesOf(path: string): Promise<string[]> {
  try {
    return await withErrno('listxattr', listAttributes(path));
  } catch (error) {
    if (['ENOTSUP', 'ENOSYS'].includes(codeOf(error) ?? '')) return [];
    throw error;
  }
}

/** Gives errors the form of Node's own. The library has the number only in its message. */
async function withErrno<T>(syscall: string, call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    const errno = /\(os error (\d+)\)/.exec(messageOf(error))?.[1];
    const code = errno && getSystemErrorName(-Number(errno));
    throw Object.assign(new Error(messageOf(error)), { code, syscall });
  }
}
