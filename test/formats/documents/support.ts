import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DocumentFacts, DocumentFormat } from '../../../src/formats/document.ts';
import { otherFormat } from '../../../src/formats/other/index.ts';
import { formatOf } from '../../../src/formats/registry.ts';
import { tempFolder } from '../../support/temp.ts';

export const LFS_POINTER = 'version https://git-lfs.github.com/spec/v1\noid sha256:ab\nsize 9\n';

type Content = string | Uint8Array;

export function saved(name: string, content: Content, codePage: string | null = null) {
  const path = join(tempFolder(), name);
  writeFileSync(path, content);
  return { path, name, codePage };
}

const formatFor = (name: string) => (formatOf(name) ?? otherFormat) as DocumentFormat;

export const read = (name: string, content: Content, codePage?: string) =>
  formatFor(name).read(saved(name, content, codePage));

export const rewrite = (name: string, content: Content, changes: object, codePage?: string) =>
  formatFor(name).rewrite!(saved(name, content, codePage), new Map(Object.entries(changes)));

export const stored = ({ paths }: DocumentFacts) => paths.map(({ storedPath }) => storedPath);
export const roles = ({ paths }: DocumentFacts) => paths.map((p) => `${p.role} ${p.storedPath}`);
export const places = ({ paths }: DocumentFacts) => paths.map((path) => path.places);
export const codes = ({ problems }: DocumentFacts) => problems.map(({ code }) => code);

/** The same bytes each time, with no pattern in them. */
export function noise(length: number): Buffer {
  const words = new Uint32Array(length / 4);
  for (let at = 0, state = 1; at < words.length; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    words[at] = state ^= state << 5;
  }
  return Buffer.from(words.buffer);
}
