// On Windows `fs.access` sees the read-only attribute and no access list.
import { callWindowsInThread, widePath } from '../../../paths/windows/calls.ts';

const [WRITE_DATA, ADD_FILE, ADD_SUBDIRECTORY, DELETE] = [0x2, 0x2, 0x4, 0x10000];

const RIGHTS = {
  /** Replacing a file and moving it both take its name away. */
  changeFile: WRITE_DATA | DELETE,
  /** A new file comes from a lock folder beside it. */
  addFile: ADD_FILE | ADD_SUBDIRECTORY,
  /** All that most users may do in `C:\`. */
  addFolder: ADD_SUBDIRECTORY,
};

export type Right = keyof typeof RIGHTS;

const SHARE_ALL = 0x7;
const OPEN_EXISTING = 3;
/** FILE_FLAG_BACKUP_SEMANTICS opens folders, and FILE_FLAG_OPEN_NO_RECALL fetches no data. */
const FLAGS = 0x0200_0000 | 0x0010_0000;
const INVALID_HANDLE = -1;
/** ERROR_ACCESS_DENIED, ERROR_WRITE_PROTECT and ERROR_NETWORK_ACCESS_DENIED. */
const DENIED = [5, 19, 65];

/** The native library does not load. A denial then shows when the plan is applied. */
const NO_ANSWER = { value: INVALID_HANDLE, error: 0 };

/** Opens it with this right and closes it again, so that the file's own server decides. */
export async function isDeniedOnWindows(path: string, right: Right): Promise<boolean> {
  const values = [widePath(path), RIGHTS[right], SHARE_ALL, 0n, OPEN_EXISTING, FLAGS, 0n];
  const { value: handle, error } = await callWindowsInThread(
    'kernel32',
    'CreateFileW',
    ...values,
  ).catch(() => NO_ANSWER);
  // Any other failure, as of a file that is in use, may have passed when the plan is applied.
  if (handle === INVALID_HANDLE) return DENIED.includes(error);
  await callWindowsInThread('kernel32', 'CloseHandle', BigInt(handle));
  return false;
}
