import { Retarget } from '../model/retargets.ts';
import type { AnyRow, Kind } from '../query/kind.ts';

export interface ExportSummary {
  exportedAt: string;
  /** How many, by the kind's name. */
  rows: Record<string, number>;
  /** The ids of those that were being applied or undone. */
  runningRetargets: string[];
}

export function emptySummary(exportedAt: string): ExportSummary {
  return { exportedAt, rows: {}, runningRetargets: [] };
}

export function countRows(summary: ExportSummary, kind: Kind<unknown>, rows: readonly AnyRow[]) {
  if (rows.length > 0) summary.rows[kind.name] = (summary.rows[kind.name] ?? 0) + rows.length;
  if (kind !== Retarget) return;
  for (const { id, activity } of rows) if (activity) summary.runningRetargets.push(id as string);
}
