import { statfsSync } from 'node:fs';
import { isOnShare } from '../../paths/drives.ts';
import { parentOf } from '../../paths/local-path.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';

/** Linux's numbers for NFS, SMB, CIFS and SMB2. */
const NETWORK_FILE_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42];

/** SQLite's log needs memory that all users of the file share, which a network cannot give. */
export function storeOnShareWarning(path: string): string | null {
  return isRemote(path)
    ? `The store ${path} is on a network share. It is slow there, and is damaged if two machines open it at once. ` +
        'Name one on a local disk with --store, and share it with `scenetrace serve`.'
    : null;
}

function isRemote(path: string): boolean {
  if (process.platform === 'win32') return isOnShare(path, machineDrives());
  try {
    return (
      process.platform === 'linux' && NETWORK_FILE_SYSTEMS.includes(statfsSync(parentOf(path)).type)
    );
  } catch {
    // Some file systems do not answer, which is no reason to stop a command.
    return false;
  }
}
