import { gzipSync } from 'node:zlib';
import { compress, init } from '@bokuweb/zstd-wasm';
import { sceneStreams, storedFrame, u16, u32 } from '../../../examples/sample/builder/index.ts';
import { HARBOR_MANIFEST, MARKET_MANIFEST } from '../../../examples/sample/project/manifests.ts';
import { setScenes } from '../../../examples/sample/project/sets.ts';
import { writeContainer } from '../../maxfile/compound/write-container.ts';
import type { Random } from '../harness/random.ts';
import type { Target } from '../harness/target.ts';
import { mutateBytes } from '../mutate/bytes.ts';
import { mutateChunks } from '../mutate/chunks.ts';
import { mutatedContainer } from '../mutate/container.ts';
import { mutateJson, mutateText, saved } from '../mutate/text.ts';
import { checkReading, type Files } from './reading.ts';
import { DEFINITION, SCENES } from './seeds.ts';

await init();

const CHUNK_STREAMS = /^(Scene|MatLib|ClassDirectory3|DllDirectory|Config|ScriptedCust|VideoPost)/;
const SCRIPT_WORDS = ['attributes ', 'parameters p (', ' type:', '@"', '#(', ' attribID:'];

export const packed = (streams): Files => ({ 'a.max': writeContainer(streams, { version: 3 }) });

const zstd = (random: Random, bytes: Buffer) =>
  random.oneIn(3) ? storedFrame(bytes) : Buffer.from(compress(bytes, 1 + random.below(9)));

const MANIFESTS = [
  { spec: setScenes()['sets/harbor.max'], manifest: HARBOR_MANIFEST },
  { spec: setScenes()['sets/market.max'], manifest: MARKET_MANIFEST },
].map(({ spec, manifest }) => ({
  manifest,
  streams: sceneStreams({ ...spec, padding: 0, thumbnail: undefined, customStreams: {} }),
}));

export const sceneTargets: Target<Files>[] = [
  target('container', (random) => ({ 'a.max': mutatedContainer(random, random.pick(SCENES)) })),
  ofStream('chunks', CHUNK_STREAMS, mutateBytes),
  { ...ofStream('objects', /^(Scene|MatLib)$/, mutateChunks), quickRuns: 300 },
  ofStream('class-tables', /Directory/, mutateChunks),
  ofStream('asset-table', /^FileAssetMetaData/, mutateBytes),
  ofStream('property-sets', /SummaryInformation/, mutateBytes),
  ofStream('config', /^(Config|ScriptedCust|VideoPost)/, mutateChunks),
  ofStream('custom-streams', /^CustomFileStream/, mutateBytes),
  ofStream(
    'gzip',
    CHUNK_STREAMS,
    compressed((_, bytes) => gzipSync(bytes)),
  ),
  // The largest window that a frame may ask for.
  { ...target('zstd', zstdSave), allocationMiB: 129 },
  target('attribute-text', (random) => {
    const source = mutateText(random, DEFINITION, SCRIPT_WORDS);
    const attributes = [{ name: 'Rig', names: 'source' as const, source, values: { speed: 2 } }];
    return packed(sceneStreams({ attributes, release: random.pick([14000, 26000]) }));
  }),
  target('manifest', withManifest),
];

function target(name: string, make: (random: Random) => Files): Target<Files> {
  return { name, quickRuns: 80, make, check: checkReading };
}

/** A sound container around one changed stream. */
function ofStream(
  name: string,
  pattern: RegExp,
  mutate: (random: Random, bytes: Buffer) => Buffer,
) {
  const pathsIn = (streams) => Object.keys(streams).filter((path) => pattern.test(path));
  const seeds = SCENES.filter((streams) => pathsIn(streams).length > 0);
  return target(name, (random) => {
    const streams = random.pick(seeds);
    const path = random.pick(pathsIn(streams));
    return packed({ ...streams, [path]: mutate(random, streams[path]) });
  });
}

/** Damage before or after packing, in one part or in two. */
function compressed(pack: (random: Random, bytes: Buffer) => Buffer) {
  return (random: Random, bytes: Buffer) => {
    if (random.oneIn(3)) return pack(random, mutateBytes(random, bytes));
    const cut = random.below(bytes.length);
    const parts = random.oneIn(3) ? [bytes.subarray(0, cut), bytes.subarray(cut)] : [bytes];
    return mutateBytes(random, Buffer.concat(parts.map((part) => pack(random, part))));
  };
}

/** One stream as 3ds Max 2023 compresses it, with damage. */
function zstdSave(random: Random): Files {
  const streams = random.pick(SCENES);
  const name = random.pick(Object.keys(streams).filter((path) => CHUNK_STREAMS.test(path)));
  const parts = /^(Scene|MatLib)$/.test(name)
    ? [u16(0x2029), u32(1), Buffer.alloc(8, 0xff), streams[name].subarray(6)]
    : [u16(0x2206), u32(0xffffffff), streams[name]];
  const others = Object.entries(streams).filter(([other]) => other !== name);
  const path = `${name.replace('ScriptedCustAttribDefs', 'Scripted_CA_Defs')}_Compressed`;
  return packed({
    ...Object.fromEntries(others),
    [path]: Buffer.concat([u16(0xffff), compressed(zstd)(random, Buffer.concat(parts))]),
  });
}

function withManifest(random: Random): Files {
  const { streams, manifest } = random.pick(MANIFESTS);
  const json = structuredClone(manifest);
  if (random.oneIn(8)) json.file = { size: 1, modifiedAt: '2024-02-29T10:00:00+01:00' };
  for (let left = random.below(3); left > 0; left--) mutateJson(random, json);
  const text = random.oneIn(4) ? mutateText(random, JSON.stringify(json)) : JSON.stringify(json);
  if (random.oneIn(2)) return { ...packed(streams), 'a.max.scenetrace.json': saved(random, text) };
  const customStreams = { 'scenetrace.manifest': text };
  return packed({ ...sceneStreams({ customStreams, summary: false }), ...streams });
}
