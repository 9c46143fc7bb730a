// The machine that scripts/wine/test.ts sets up: R: is \\nas\art, and J: is \\nas\art\job.
import { readdirSync, rmSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { callWindows, wideText } from '../../src/paths/windows/calls.ts';
import { libraryOn } from '../support/library.ts';
import { testStore } from '../support/stores.ts';
import { writeFiles, type Files } from '../support/temp.ts';

export const SHARE = '//nas/art';

/** The share holds just these files, and `folder` is indexed. */
export async function libraryAt(folder: string, files: Files, options = {}) {
  for (const place of [`${SHARE}/job`, SHARE]) {
    for (const name of readdirSync(`${place}/`).filter((each) => each !== 'job'))
      rmSync(`${place}/${name}`, { recursive: true });
  }
  writeFiles(SHARE, files);
  const library = libraryOn(await testStore(), folder);
  onTestFinished(() => library.indexer.close());
  await library.index(options);
  return library;
}

export async function verdictOf(library, path: string): Promise<string> {
  const source = 'query ($path: String!) { file(path: $path) { verdict } }';
  return (await library.query(source, { path })).file?.verdict;
}

const REMOVE_DEFINITION = 2;
const realNow = performance.now.bind(performance);
let skippedMs = 0;

/** What `subst` does, until the test ends. Wine's own subst.exe does nothing. */
export function subst(letter: string, target: string): void {
  const define = (flags: number) => {
    callWindows(
      'kernel32',
      'DefineDosDeviceW',
      flags,
      wideText(letter),
      flags === 0 ? wideText(target) : 0n,
    );
    // The table of drives is kept for a few seconds.
    skippedMs += 60_000;
    vi.spyOn(performance, 'now').mockImplementation(() => realNow() + skippedMs);
  };
  // Wine does not replace a definition.
  define(REMOVE_DEFINITION);
  define(0);
  onTestFinished(() => define(REMOVE_DEFINITION));
}
