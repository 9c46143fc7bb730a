import { findAssetTable } from '../../../maxfile/asset-table.ts';
import {
  type ClassEntry,
  type DllTable,
  decodeClassTable,
  decodeDllTable,
} from '../../../maxfile/class-table.ts';
import type { CompoundFile } from '../../../maxfile/compound/types.ts';
import {
  type Compression,
  chunkCompression,
  inflate,
  readChunkStream,
} from '../../../maxfile/compression.ts';
import { limits } from '../../../maxfile/limits.ts';
import { feedByInflating, feedBySeeking } from '../../../maxfile/scene/feed.ts';
import { SceneItems } from '../../../maxfile/scene/items.ts';
import { keepPolicies } from '../../../maxfile/scene/keep.ts';
import { SceneScanner } from '../../../maxfile/scene/scanner.ts';
import { findChunkStream, findSceneStream } from '../../../maxfile/streams.ts';
import { SUMMARY_STREAM, type Summary, decodeSummary } from '../../../maxfile/summary.ts';
import { Problems } from './problems.ts';
import { type SideStreams, readSideStreams } from './side-streams.ts';

/** What the extractors work from. */
export interface OpenedScene extends DllTable {
  file: CompoundFile;
  problems: Problems;
  items: SceneItems;
  /** Whether `items` is all of the stream. If not, it is those before the damage. */
  isWhole: boolean;
  isLibrary: boolean;
  compression: Compression;
  streams: SideStreams;
  summary: Summary | undefined;
  codePage: number | null;
}

export const CLASS_STREAMS = ['ClassDirectory3', 'ClassDirectory2', 'ClassDirectory'];

export async function openScene(file: CompoundFile, problems: Problems): Promise<OpenedScene> {
  const classes = await readClasses(file, problems);
  // Its code page is needed first, but its faults matter least, and the first fault names the cause.
  const summaryProblems = new Problems();
  const summary = summaryProblems.attempt('The summary', () => {
    const stream = file.stream(SUMMARY_STREAM);
    return stream && decodeSummary(stream.readAll(limits.streamBytes));
  });
  const codePage = summary?.codePage ?? null;
  const policies = keepPolicies(classes ?? [], findAssetTable(file) !== null);
  const scanner = new SceneScanner(policies, codePage);
  const { compression, isWhole } = await scan(file, scanner, problems);
  const dllTable = await readTable(file, problems, 'DllDirectory', decodeDllTable);
  for (const { code, message } of summaryProblems.list) problems.add(code, message);
  return {
    file,
    problems,
    release: dllTable?.release ?? null,
    dlls: dllTable?.dlls ?? [],
    // Without their classes the items mean nothing.
    items: new SceneItems((classes ? scanner : new SceneScanner(policies)).kept, classes ?? []),
    isWhole: isWhole && classes !== undefined,
    isLibrary: !findChunkStream(file, 'Scene'),
    compression,
    streams: await readSideStreams(file, problems),
    summary,
    codePage,
  };
}

async function readClasses(
  file: CompoundFile,
  problems: Problems,
): Promise<ClassEntry[] | undefined> {
  const name = CLASS_STREAMS.find((candidate) => findChunkStream(file, candidate));
  if (name) return readTable(file, problems, name, decodeClassTable);
  return void problems.add('MISSING_STREAM', 'The file has no class table.');
}

function readTable<T>(
  file: CompoundFile,
  problems: Problems,
  name: string,
  decode: (bytes: Buffer) => T,
) {
  const stream = findChunkStream(file, name);
  return problems.attemptAsync(
    `The stream ${name}`,
    async () => stream && decode(await readChunkStream(stream, limits.streamBytes)),
  );
}

async function scan(file: CompoundFile, scanner: SceneScanner, problems: Problems) {
  const result = { compression: null as Compression, isWhole: false };
  const stream = findSceneStream(file);
  if (!stream) {
    problems.add('MISSING_STREAM', 'The file has no Scene stream.');
    return result;
  }
  try {
    result.compression = chunkCompression(stream);
    if (!result.compression) await feedBySeeking(scanner, stream);
    else await feedByInflating(scanner, inflate(stream, result.compression), stream.size);
    result.isWhole = true;
  } catch (error) {
    problems.note(`The stream ${stream.path}`, error);
    scanner.kept.dropUnfinishedItem();
  }
  return result;
}
