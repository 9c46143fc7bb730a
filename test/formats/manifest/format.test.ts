import { readFileSync } from 'node:fs';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, it } from 'vitest';
import { HARBOR_MANIFEST, MARKET_MANIFEST } from '../../../examples/sample/project/manifests.ts';
import { parseManifest } from '../../../src/formats/manifest/parse.ts';
import { MAX_MANIFEST_SIZE } from '../../../src/formats/manifest/size.ts';
import { manifestJsonSchema } from '../../../src/formats/manifest/schema.ts';

const textOf = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const published = textOf('schema/manifest.schema.json');
const isValid = new Ajv2020({ validateFormats: false }).compile(JSON.parse(published));
const documented = JSON.parse(/```json\n(.*?)```/s.exec(textOf('docs/manifest.md'))![1]!);

it('has the JSON Schema current (scripts/print-manifest-schema.ts writes it)', () => {
  expect(published).toBe(manifestJsonSchema());
});

it.each([HARBOR_MANIFEST, MARKET_MANIFEST, documented])('accepts example %#', (manifest) => {
  expect(isValid(manifest)).toBe(true);
  expect(parseManifest(JSON.stringify(manifest))).toEqual(manifest);
});

it.each([
  [{ containers: [] }, 'version'],
  [[], 'top level'],
  [null, 'top level'],
  [{ version: 1, containers: [{ name: 'A', acessType: 'NO_ACCESS' }] }, 'acessType'],
  [{ version: 1, containers: [{ name: 'A', accessType: 3 }] }, 'containers.0.accessType'],
  [{ version: 1, containers: [], file: { modifiedAt: '2024-01-02T03:04:05' } }, 'file.modifiedAt'],
])('refuses %j as the JSON Schema does, and names the place', (manifest, place) => {
  expect(isValid(manifest)).toBe(false);
  expect(() => parseManifest(JSON.stringify(manifest))).toThrow(place);
});

it('refuses a text past the limit unread', () => {
  expect(() => parseManifest('['.repeat(MAX_MANIFEST_SIZE + 1))).toThrow('over 4 MiB');
});
