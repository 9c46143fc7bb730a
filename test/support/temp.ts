import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onFileFinished } from './file-cleanup.ts';

export type Files = Record<string, string | Uint8Array>;

const FOLDERS_PER_PARENT = 16;

let parent: { path: string; folders: number } | undefined;

/** An index lists the folders above its own, so those are kept small, and apart from other test files'. */
function parentOfNext(): string {
  if (!parent || parent.folders === FOLDERS_PER_PARENT) {
    const path = mkdtempSync(join(tmpdir(), 'scenetrace-'));
    // Some tests work as another user.
    chmodSync(path, 0o755);
    parent = { path, folders: 0 };
    onFileFinished(() => {
      parent = undefined;
      rmSync(path, { recursive: true, force: true });
    });
  }
  parent.folders++;
  return parent.path;
}

/** A folder with these files, removed after the test file. Its path has forward slashes. */
export function tempFolder(files: Files = {}): string {
  const folder = realpathSync(mkdtempSync(join(parentOfNext(), 'scenetrace-'))).replaceAll(
    '\\',
    '/',
  );

  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}
