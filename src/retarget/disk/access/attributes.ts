import { messageOf } from '../../../errors.ts';
import { Refusal } from '../../types.ts';

export type Attributes = ReadonlyMap<string, Buffer>;

/** What a system keeps with a file besides the owner and mode that Node can reach. */
export interface AttributeSystem {
  /** Empty on a disk that has none. In the order in which they can be set. */
  read(path: string): Promise<Attributes>;
  /** Null removes it. */
  write(path: string, name: string, value: Buffer | null): Promise<void>;
  areEqual(a: Buffer, b: Buffer): boolean;
}

let loaded: Promise<AttributeSystem> | undefined;

/** Loaded on first use, so that a machine without the binary can still index and answer. */
export function attributeSystem(): Promise<AttributeSystem> {
  return (loaded ??= load().catch((error: unknown) => {
    throw new Refusal(`Access lists cannot be read on this machine: ${messageOf(error)}`);
  }));
}

async function load(): Promise<AttributeSystem> {
  if (process.platform !== 'win32') return (await import('./extended-attributes.ts')).system;
  const { securityDescriptors } = await import('./security-descriptors.ts');
  return securityDescriptors((await import('./advapi32.ts')).calls);
}
