import type { Problem } from '../../../maxfile/problem.ts';
import type { SceneContents } from './contents.ts';

/** What the bytes of one file say. Plain data: it crosses threads and knows nothing of the disk. */
export type SceneReading =
  | { outcome: 'read'; facts: SceneFacts }
  /** No dependency could be established. `retry` when the cause lies outside the bytes. */
  | { outcome: 'unreadable'; problem: Problem; retry: boolean }
  /** A `.mat` or `.chr` of another program: an ordinary asset. */
  | { outcome: 'foreign' };

export interface SceneFacts {
  /** 3ds Max release x 1000; null where the file does not say. */
  release: number | null;
  /** As users say it: 2024, 9. */
  maxVersion: string | null;
  compression: 'gzip' | 'zstd' | null;
  hasAssetTable: boolean;
  /** Whether `assets` is known to be all that the scene declares. If not, a problem says why. */
  complete: boolean;
  /** The asset table's records in order, then paths outside it. Other facts name one by position. */
  assets: AssetFact[];
  /** All other text that looks like a file's name. */
  mentions: MentionFact[];
  /** Whether all that could name a file was read, so that `assets` and `mentions` hold every name. */
  searchedForNames: boolean;
  /** In dialog order. */
  xrefScenes: XRefSceneFact[];
  contents: SceneContents;
  problems: Problem[];
}

export interface AssetFact {
  /** The record's 16 bytes in hex; null outside an asset table. */
  assetId: string | null;
  type: string;
  storedPath: string;
  lastFoundPath: string | null;
  /** `INLINE` lies outside the scene's asset table; the last two are of scenes without one. */
  origin: 'ASSET_TABLE' | 'INLINE' | 'SCENE_DATA' | 'SUMMARY';
  /** Whether the scene only writes the file. The type alone does not say. */
  isOutput: boolean;
  /** Whether the scene is known to load without the file. */
  isOptional: boolean;
  /** True only when XRef scene entries are known to be its sole holders, so their flags rule it. */
  onlyXRefScenes: boolean;
}

/** Text that may name a file. It can hold placeholders, and begin with words that are no part of it. */
export interface MentionFact {
  text: string;
  source: 'PARAMETER' | 'USER_PROPERTIES' | 'SCRIPT' | 'SUMMARY' | 'SHADER' | 'SCENE_DATA';
}

export interface XRefFlags {
  autoUpdate: boolean;
  boxDisplay: boolean;
  hidden: boolean;
  disabled: boolean;
  overlay: boolean;
  ignoreLights: boolean;
  ignoreCameras: boolean;
  ignoreShapes: boolean;
  ignoreHelpers: boolean;
  ignoreAnimation: boolean;
}

export interface XRefSceneFact extends XRefFlags {
  /** 1-based, as scripts count it. */
  index: number;
  asset: number;
  /** The key of the node that it is bound to (inferred layout). */
  parent: number | null;
}
