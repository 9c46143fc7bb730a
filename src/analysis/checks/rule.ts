import type { StoredPath } from '../../paths/stored-path.ts';
import type { LoadedFile, LoadedFiles } from './load/load-scene.ts';

/** Gravest first. */
export const SEVERITIES = ['ERROR', 'WARNING', 'NOTE', 'OFF'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What a studio allows. A rule whose limit is null does not run. */
export interface Policy {
  allowedRoots: readonly StoredPath[] | null;
  /** A year. */
  maxVersion: number | null;
  farm: { year: number; isProvided(fileName: string): boolean } | null;
  maxTexturePixels: number | null;
  maxTextureBytes: number | null;
}

/** What a rule has to say of one file. */
export interface Fault {
  /** Tells it from the rule's other faults in the file, in the same way on every machine. */
  subject: string;
  message: string;
  line?: number | null;
  objects?: readonly string[];
}

export interface Rule {
  /** Stable: configurations and baselines name it. */
  code: string;
  severity: Severity;
  fix: string;
  /** Absent where it needs no limit to be set. */
  applies?(policy: Policy): boolean;
  /** Called for each file that a checked scene loads, and for the scene itself. */
  check(file: LoadedFile, loaded: LoadedFiles, policy: Policy): Fault[];
}
