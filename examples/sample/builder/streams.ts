import { gzipSync } from 'node:zlib';
import CFB from 'cfb';
import { type Chunk, container, encodeChunks, u16, u32, utf16 } from './chunks.ts';
import { documentSummary, summaryInformation } from './property-sets.ts';
import { videoPostChunks } from './rendering.ts';
import { draftScene } from './scene.ts';
import { scriptConfig } from './scripted.ts';
import type { CustomStreamSpec, SceneSpec } from './spec.ts';
import { summaryGroups } from './summary.ts';
import { zstdStream } from './zstd.ts';

/** The scene container's id grows with the release: the first release that was seen with each. */
const SCENE_IDS = [
  [26000, 0x2029],
  [22000, 0x2025],
  [17000, 0x2020],
  [15000, 0x2017],
  [12000, 0x2012],
  [9000, 0x200e],
] as const;

/** The streams as the file stores them, by path: compressed already, where the spec asks for it. */
export function sceneStreams(spec: SceneSpec = {}): Record<string, Buffer> {
  const { draft, nodes } = draftScene(spec);
  const sceneId = SCENE_IDS.find(([first]) => (draft.release ?? 0) >= first)?.[1] ?? 0x2004;

  const chunkStreams: Record<string, Chunk[]> = {
    [spec.library ? 'MatLib' : 'Scene']: [container(sceneId, draft.objects)],
    ClassDirectory3: draft.directories.classChunks(),
    DllDirectory: draft.directories.dllChunks(draft.release),
    Config: [scriptConfig(draft, spec)],
    ScriptedCustAttribDefs: [...draft.sources.values()],
    ...(spec.videoPost && { VideoPostQueue: videoPostChunks(draft, spec.videoPost) }),
  };
  const streams = Object.fromEntries(
    Object.entries(chunkStreams).map(([name, chunks]) =>
      compress(name, encodeChunks(chunks, spec), spec),
    ),
  );
  if (draft.assetTable !== 'none') {
    streams[`FileAssetMetaData${draft.assetTable}`] = draft.assets.encode(draft.assetTable);
  }
  if (spec.summary !== false && !spec.library) {
    streams['\x05DocumentSummaryInformation'] = documentSummary(summaryGroups(spec, draft, nodes));
    streams['\x05SummaryInformation'] = summaryInformation(spec.thumbnail);
  }
  for (const [name, given] of Object.entries(spec.customStreams ?? {})) {
    const stream = typeof given === 'string' || Array.isArray(given) ? { content: given } : given;
    streams[`${stream.storage ?? 'CustomFileStreamDataStorage'}/${name}`] = customStream(stream);
  }
  return streams;
}

/** A version 3 compound file. `cfb` adds one small stream of its own, `\x01Sh33tJ5`. */
export function packStreams(streams: Record<string, Uint8Array>): Buffer {
  const file = CFB.utils.cfb_new();
  for (const [path, bytes] of Object.entries(streams)) {
    CFB.utils.cfb_add(file, `/${path}`, asBuffer(bytes), { unsafe: true });
  }
  // `cfb` dates a new storage in local time, which would make the bytes depend on the time zone.
  CFB.utils.cfb_gc(file);
  for (const entry of file.FileIndex) entry.ct = entry.mt = undefined;
  return CFB.write(file, { type: 'buffer' }) as Buffer;
}

function compress(name: string, stream: Buffer, { compression }: SceneSpec): [string, Buffer] {
  if (!compression) return [name, stream];
  if (compression === 'gzip') return [name, gzipSync(stream, { level: 1 })];
  if (typeof compression === 'function') return [name, asBuffer(compression(stream))];
  return zstdStream(name, stream, compression === 'zstd' ? undefined : compression.zstd);
}

function customStream(stream: CustomStreamSpec): Buffer {
  const { content, privateFlags = 1, publicFlags = 0, padded } = stream;
  const text = typeof content === 'string' ? content : content.map((item) => `${item}\0`).join('');
  return Buffer.concat([padded ? u16(1, 0) : u16(1), u32(privateFlags, publicFlags), utf16(text)]);
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
