import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../../errors.ts';

/** The folder of the scenes that one start of 3ds Max works on. */
export type Step = 'built' | 'retargeted';

const reportSchema = z.object({
  /** What 3ds Max reports of each, by its path in the case's folder. */
  scenes: z.record(z.string(), z.record(z.string(), z.unknown())).default({}),
  failures: z.array(z.string()).default([]),
  withPlugin: z.boolean().default(false),
});

export type Report = z.infer<typeof reportSchema>;

/** What 3ds Max has written down so far, by case. */
export function readReports(folder: string, step: Step) {
  const place = join(folder, 'reports', step);
  const names = existsSync(place) ? readdirSync(place).sort() : [];
  const reports = names
    .filter((name) => name.endsWith('.json'))
    .map((name) => [basename(name, '.json'), readReport(join(place, name))] as const);
  return { reports: new Map(reports), isDone: names.includes('done') };
}

function readReport(path: string): Report {
  try {
    return reportSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch (error) {
    const cause = messageOf(error).replace(/\s+/g, ' ');
    return reportSchema.parse({ failures: [`${path} cannot be read: ${cause}`] });
  }
}
