import { UPGRADE_CODE_YEAR } from '../../formats/package/facts.ts';
import type { PackageRow } from '../../graph/model/packages.ts';

type Years = Pick<PackageRow, 'minYear' | 'maxYear'>;

export function coversYear({ minYear, maxYear }: Years, year: number): boolean {
  return (minYear ?? year) <= year && year <= (maxYear ?? year);
}

/** Whether it is for that year and meets that year's rules, whatever else is installed. */
export function fitsYear(row: PackageRow, year: number): boolean {
  return (
    coversYear(row, year) && (year < UPGRADE_CODE_YEAR ? row.meetsOldRules : row.meetsNewRules)
  );
}

/** Those that load when all are installed. Of equal versions with one code, the first is taken. */
export function loadedPackages(installed: readonly PackageRow[], year: number): PackageRow[] {
  const fitting = installed.filter((row) => fitsYear(row, year));
  if (year < UPGRADE_CODE_YEAR) return fitting;
  const best = new Map<string | null, PackageRow>();
  for (const row of fitting) {
    const rival = best.get(row.upgradeKey);
    if (!rival || compareVersions(row.version, rival.version) > 0) best.set(row.upgradeKey, row);
  }
  return [...best.values()];
}

/** Part by part and as numbers, so that 1.10.0 is above 1.9.0. */
function compareVersions(a: string | null, b: string | null): number {
  const [left, right] = [(a ?? '').split('.'), (b ?? '').split('.')];
  for (let part = 0; part < Math.max(left.length, right.length); part++) {
    const difference = Number(left[part] ?? 0) - Number(right[part] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}
