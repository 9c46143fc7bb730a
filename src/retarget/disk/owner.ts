import { randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { digest } from '../../text/digest.ts';
import { codeOf } from '../types.ts';

export const HEARTBEAT_MS = 10_000;
/** An owner that has been silent for this long is taken for dead, wherever it runs. */
export const SILENCE_MS = 120_000;

const machine = digest(`${hostname()}\0${processNamespace()}`).slice(0, 10);
const working = new Set<string>();

/** A name for one piece of work, by which others can tell whether it still goes on. */
export function newOwner(): string {
  const owner = `${machine}-${process.pid}-${randomBytes(5).toString('hex')}`;
  working.add(owner);
  return owner;
}

export function retire(owner: string): void {
  working.delete(owner);
}

export function isGone(owner: string, silentMs: number): boolean {
  if (working.has(owner)) return false;
  if (silentMs > SILENCE_MS) return true;
  const [where, pid] = owner.split('-');
  if (where !== machine) return false;
  return Number(pid) === process.pid || !isRunning(Number(pid));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

/** Containers may share a host name, but cannot see each other's processes. */
function processNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}
