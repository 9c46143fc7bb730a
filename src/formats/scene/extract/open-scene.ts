import { findAssetTable } from '../../../maxfile/asset-table.ts';
import { LONG_HEADER } from '../../../maxfile/chunks.ts';
import {
  type ClassEntry,
  type DllTable,
  decodeClassTable,
  decodeDllTable,
} from '../../../maxfile/class-table.ts';
import type { CompoundFile } from '../../../maxfile/compound/types.ts';
import { type Compression, chunkCompression, inflate } from '../../../maxfile/compression.ts';
import { limits } from '../../../maxfile/limits.ts';
import { readRange } from '../../../maxfile/read-range.ts';
import { feedByInflating, feedBySeeking } from '../../../maxfile/scene/feed.ts';
import { SceneItems } from '../../../maxfile/scene/items.ts';
import { keepPolicies } from '../../../maxfile/scene/keep.ts';
import { SceneScanner } from '../../../maxfile/scene/scanner.ts';
import { SUMMARY_STREAM, type Summary, decodeSummary } from '../../../maxfile/summary.ts';
import type { Problems } from './problems.ts';

/** What the extractors work from. */
export interface OpenedScene extends DllTable {
  file: CompoundFile;
  problems: Problems;
  items: SceneItems;
  /** Whether `items` is all of the stream. If not, it is those before the damage. */
  isWhole: boolean;
  isLibrary: boolean;
  compression: Compression;
  summary: Summary | undefined;
  codePage: number | null;
}

export const CLASS_STREAMS = ['ClassDirectory3', 'ClassDirectory2', 'ClassDirectory'];

export async function openScene(file: CompoundFile, problems: Problems): Promise<OpenedScene> {
  const classes = readClasses(file, problems);
  const policies = keepPolicies(classes ?? [], findAssetTable(file) !== null);
  const scanner = new SceneScanner(policies);
  const { compression, isWhole } = await scan(file, scanner, problems);
  const dllTable = problems.stream(file, 'DllDirectory', decodeDllTable);
  const summary = problems.attempt('The summary', () => {
    const stream = file.stream(SUMMARY_STREAM);
    return stream && decodeSummary(stream.readAll(limits.streamBytes));
  });
  return {
    file,
    problems,
    release: dllTable?.release ?? null,
    dlls: dllTable?.dlls ?? [],
    // Without their classes the items mean nothing.
    items: new SceneItems(classes ? scanner : new SceneScanner(policies), classes ?? []),
    isWhole: isWhole && classes !== undefined,
    isLibrary: !file.stream('Scene'),
    compression,
    summary,
    codePage: summary?.codePage ?? null,
  };
}

function readClasses(file: CompoundFile, problems: Problems): ClassEntry[] | undefined {
  const name = CLASS_STREAMS.find((candidate) => file.stream(candidate));
  if (name) return problems.stream(file, name, decodeClassTable);
  return void problems.add('MISSING_STREAM', 'The file has no class table.');
}

async function scan(file: CompoundFile, scanner: SceneScanner, problems: Problems) {
  const result = { compression: null as Compression, isWhole: false };
  const stream = file.stream('Scene') ?? file.stream('MatLib');
  if (!stream) {
    problems.add('MISSING_STREAM', 'The file has no Scene stream.');
    return result;
  }
  try {
    result.compression = chunkCompression(readRange(stream, 0, LONG_HEADER), stream.size);
    if (!result.compression) feedBySeeking(scanner, stream);
    else await feedByInflating(scanner, inflate(stream, result.compression), stream.size);
    result.isWhole = true;
  } catch (error) {
    problems.note(`The stream ${stream.path}`, error);
    scanner.dropUnfinishedItem();
  }
  return result;
}
