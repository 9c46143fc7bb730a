import type { Problem } from '../../maxfile/problem.ts';

/** From this release on a package is known by its UpgradeCode, and before it by its ProductCode. */
export const UPGRADE_CODE_YEAR = 2020;

/** Releases of 3ds Max; null for no bound. */
export interface Years {
  minYear: number | null;
  maxYear: number | null;
}

export interface PackageDescription extends Years {
  name: string | null;
  description: string | null;
  author: string | null;
  company: string | null;
  version: string | null;
  productCode: string | null;
  upgradeCode: string | null;
  upgradeKey: string | null;
  valid: boolean;
  meetsOldRules: boolean;
  meetsNewRules: boolean;
}

export interface DescribedComponent extends Years {
  category: string | null;
  name: string | null;
  version: string | null;
  moduleName: string;
}

export interface PackageFacts {
  /** Null for a file that cannot be understood. */
  description: PackageDescription | null;
  components: DescribedComponent[];
  problems: Problem[];
}
