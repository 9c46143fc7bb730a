import type { Problem } from './problem.ts';

const LFS_POINTER = /^(\xef\xbb\xbf)?version https:\/\/(git-lfs|hawser)\.github\.com\/spec\//;

/** From a file's first bytes: why it only stands in for one that is yet to come. */
export function standInProblem(head: Buffer): Problem | null {
  if (head.length === 0) return { code: 'EMPTY_FILE', message: 'The file is empty.' };
  return LFS_POINTER.test(head.toString('latin1', 0, 64))
    ? { code: 'GIT_LFS_POINTER', message: 'The file is a Git LFS pointer. Run "git lfs pull".' }
    : null;
}
