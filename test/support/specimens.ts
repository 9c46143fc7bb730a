import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe } from 'vitest';
import { corpusFolder, describeCorpus, expectedScenes } from './corpus.ts';

const given = resolve(process.env.SCENETRACE_SPECIMENS ?? `${corpusFolder}/../specimens`);

/** Real scenes that each show a layout which the corpus lacks. */
export const specimensFolder = (existsSync(given) ? realpathSync(given) : given).replaceAll(
  '\\',
  '/',
);

const hasSpecimens = existsSync(`${specimensFolder}/expected.json`);

if (!hasSpecimens) {
  const notice = `No specimens of real scenes at ${specimensFolder}`;
  if (process.env.CI) throw new Error(`${notice}, and CI needs them.`);
  console.warn(`${notice}: their tests are skipped.`);
}

/** What an independent reader found, by the scene's path inside the folder. */
export const expectedSpecimens: Record<string, any> = hasSpecimens
  ? JSON.parse(readFileSync(`${specimensFolder}/expected.json`, 'utf8'))
  : {};

export const describeSpecimens = describe.skipIf(!hasSpecimens);

/** For tests that hold of both sets of real scenes. */
export const realScenes = [
  { name: 'corpus', folder: corpusFolder, expected: expectedScenes, describeSet: describeCorpus },
  {
    name: 'specimens',
    folder: specimensFolder,
    expected: expectedSpecimens,
    describeSet: describeSpecimens,
  },
];
