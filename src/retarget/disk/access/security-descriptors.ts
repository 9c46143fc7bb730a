// Windows copies a file's extended attributes and other streams with it, but not its security.
import { Failure, Refusal } from '../../types.ts';
import type { AttributeSystem } from './attributes.ts';

/** GetFileSecurityW and SetFileSecurityW. Each gives null, or the error's number if it failed. */
export interface SecurityCalls {
  get(path: string, part: number, descriptor: Buffer, needed: Buffer): number | null;
  set(path: string, part: number, descriptor: Buffer): number | null;
}

/** With their SECURITY_INFORMATION. The owner is first, as the list may forbid changing it. */
const PARTS: Record<string, number> = { owner: 0x1, 'access list': 0x4 };

/** ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED: the disk has no security. */
const UNSUPPORTED = [1, 50];
/** ERROR_ACCESS_DENIED, ERROR_INVALID_OWNER and ERROR_PRIVILEGE_NOT_HELD. */
const DENIED = [5, 1307, 1314];

// A self-relative descriptor has its control bits at 2, then the offsets of its parts.
const CONTROL = 2;
const OWNER_OFFSET = 4;
const DACL_OFFSET = 16;
const HEADER_BYTES = 20;
const SE_DACL_AUTO_INHERIT_REQ = 0x100;
const SE_DACL_AUTO_INHERITED = 0x400;
const SE_DACL_PROTECTED = 0x1000;
/** An access list's size is a 16-bit number. */
const MAX_DESCRIPTOR_BYTES = HEADER_BYTES + 2 ** 16;

/** The owner and the access list as attributes: each is a descriptor with only that part. */
export function securityDescriptors(calls: SecurityCalls): AttributeSystem {
  const room = Buffer.alloc(MAX_DESCRIPTOR_BYTES);
  return {
    async read(path) {
      const attributes = new Map<string, Buffer>();
      for (const [name, part] of Object.entries(PARTS)) {
        const needed = Buffer.alloc(4);
        const error = calls.get(path, part, room.fill(0), needed);
        if (error !== null && UNSUPPORTED.includes(error)) continue;
        const size = needed.readUInt32LE();
        if (error !== null || size < HEADER_BYTES || size > room.length) {
          throw new Refusal(`The file's ${name} cannot be read (Windows error ${error ?? 0}).`);
        }
        attributes.set(name, Buffer.from(room.subarray(0, size)));
      }
      return attributes;
    },

    async write(path, name, value) {
      const part = PARTS[name];
      if (!value || !part) return;
      const descriptor = Buffer.from(value);
      const control = descriptor.readUInt16LE(CONTROL);
      // Windows drops the mark of a list that follows its folder, unless asked to keep it.
      if (control & SE_DACL_AUTO_INHERITED) {
        descriptor.writeUInt16LE(control | SE_DACL_AUTO_INHERIT_REQ, CONTROL);
      }
      const error = calls.set(path, part, descriptor);
      // What was denied shows when the copy is read back.
      if (error === null || [...DENIED, ...UNSUPPORTED].includes(error)) return;
      throw new Failure(`The file's ${name} could not be set (Windows error ${error}).`);
    },

    areEqual: (a, b) => meaningOf(a) === meaningOf(b),
  };
}

/** Without the layout and the spare room, which differ between equal descriptors. */
function meaningOf(descriptor: Buffer): string {
  const owner = descriptor.readUInt32LE(OWNER_OFFSET);
  const list = descriptor.readUInt32LE(DACL_OFFSET);
  const sid =
    owner && descriptor.toString('hex', owner, owner + 8 + 4 * descriptor.readUInt8(owner + 1));
  // No list lets everyone in, and an empty one nobody.
  if (!list) return `${sid}`;
  let end = list + 8;
  for (let left = descriptor.readUInt16LE(list + 4); left > 0; left--) {
    end += descriptor.readUInt16LE(end + 2);
  }
  const isProtected = descriptor.readUInt16LE(CONTROL) & SE_DACL_PROTECTED;
  return `${sid} ${isProtected} ${descriptor.toString('hex', list + 8, end)}`;
}
