import { MAX_PATH_LENGTH } from '../text-file.ts';
import {
  UPGRADE_CODE_YEAR,
  type DescribedComponent,
  type PackageDescription,
  type Years,
} from './facts.ts';
import { attribute, children, type Element } from './xml.ts';

export interface Description {
  fields: PackageDescription;
  components: DescribedComponent[];
  /** Each way in which it breaks the format. */
  faults: string[];
}

const GUID = /^\{?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\}?$/i;
const VERSION = /^\d{1,9}(?:\.\d{1,9}){0,3}$/;

/** What an `ApplicationPackage` element says, and what is wrong with it. */
export function describePackage(root: Element): Description {
  const faults = [
    ...mustBe(root, 'ApplicationPackage', 'AutodeskProduct', '3ds Max'),
    ...mustBe(root, 'ApplicationPackage', 'ProductType', 'Application'),
  ];
  const [company] = children(root, 'CompanyDetails');
  if (!company) faults.push('ApplicationPackage has no CompanyDetails element.');
  const own = yearsOf(root, 'ApplicationPackage', faults);
  const components = children(root, 'Components').flatMap((element, index) =>
    componentsOf(element, `Components ${index + 1}`, own, faults),
  );
  const years = components.length > 0 ? spanOf(components) : own;

  const oldFaults = mustFit(
    root,
    'ProductCode',
    GUID,
    `a GUID before 3ds Max ${UPGRADE_CODE_YEAR}`,
  );
  const newFaults = [
    ...mustFit(root, 'AppVersion', VERSION, `major.minor.build from 3ds Max ${UPGRADE_CODE_YEAR}`),
    ...mustFit(root, 'UpgradeCode', GUID, `a GUID from 3ds Max ${UPGRADE_CODE_YEAR}`),
  ];
  const all = [
    ...faults,
    ...((years.minYear ?? years.maxYear ?? Infinity) < UPGRADE_CODE_YEAR ? oldFaults : []),
    ...((years.maxYear ?? Infinity) >= UPGRADE_CODE_YEAR ? newFaults : []),
  ];
  const upgradeCode = attribute(root, 'UpgradeCode');
  const fields = {
    name: attribute(root, 'Name'),
    description: attribute(root, 'Description'),
    author: attribute(root, 'Author'),
    company: attribute(company, 'Name'),
    version: attribute(root, 'AppVersion'),
    productCode: attribute(root, 'ProductCode'),
    upgradeCode,
    upgradeKey: GUID.exec(upgradeCode ?? '')?.[1]?.toLowerCase() ?? null,
    ...years,
    valid: all.length === 0,
    meetsOldRules: faults.length + oldFaults.length === 0,
    meetsNewRules: faults.length + newFaults.length === 0,
  };
  return { fields, components, faults: all };
}

function componentsOf(
  element: Element,
  place: string,
  outer: Years,
  faults: string[],
): DescribedComponent[] {
  const category = attribute(element, 'Description');
  if (category === null) faults.push(`${place} has no Description.`);
  if (children(element, 'RuntimeRequirements').length === 0) {
    faults.push(`${place} has no RuntimeRequirements element.`);
  }
  const own = yearsOf(element, place, faults);
  const years = {
    minYear: bound(Math.max, own.minYear, outer.minYear),
    maxYear: bound(Math.min, own.maxYear, outer.maxYear),
  };
  return children(element, 'ComponentEntry').flatMap((entry, index) => {
    const moduleName = attribute(entry, 'ModuleName');
    const [name, version] = [attribute(entry, 'AppName'), attribute(entry, 'Version')];
    if (moduleName !== null && moduleName.length <= MAX_PATH_LENGTH)
      return [{ category, name, version, moduleName, ...years }];
    const cause =
      moduleName === null
        ? 'no ModuleName'
        : `a ModuleName of more than ${MAX_PATH_LENGTH} characters`;
    faults.push(`ComponentEntry ${index + 1} of ${place} has ${cause}.`);
    return [];
  });
}

function yearsOf(parent: Element, owner: string, faults: string[]): Years {
  const [element] = children(parent, 'RuntimeRequirements');
  if (!element) return { minYear: null, maxYear: null };
  const place = `RuntimeRequirements of ${owner}`;
  faults.push(
    ...mustBe(element, place, 'OS', 'Win64'),
    ...mustBe(element, place, 'Platform', '3ds Max'),
  );
  const year = (name: string) => {
    const value = attribute(element, name);
    // An update may follow the year, as in 2024.2.
    const digits = /^(\d{4})(?:\.\d+){0,3}$/.exec(value ?? '')?.[1];
    if (value !== null && !digits)
      faults.push(`${place}: ${name} must be a year, but ${shown(value)}.`);
    return digits ? Number(digits) : null;
  };
  const [minYear, maxYear] = [year('SeriesMin'), year('SeriesMax')];
  if ((minYear ?? 0) > (maxYear ?? Infinity)) {
    faults.push(`${place}: SeriesMin ${minYear} is after SeriesMax ${maxYear}.`);
  }
  return { minYear, maxYear };
}

function bound(pick: (a: number, b: number) => number, a: number | null, b: number | null) {
  return a === null || b === null ? (a ?? b) : pick(a, b);
}

function spanOf(all: readonly Years[]): Years {
  return all.reduce<Years>(
    (a, b) => ({
      minYear: a.minYear === null || b.minYear === null ? null : Math.min(a.minYear, b.minYear),
      maxYear: a.maxYear === null || b.maxYear === null ? null : Math.max(a.maxYear, b.maxYear),
    }),
    { minYear: Infinity, maxYear: 0 },
  );
}

/** The value may be a list, as in `3ds Max|3ds Max Design`. */
function mustBe(element: Element, place: string, name: string, wanted: string): string[] {
  const value = attribute(element, name);
  const fits = value?.split('|').some((each) => each.trim().toLowerCase() === wanted.toLowerCase());
  return fits ? [] : [`${place}: ${name} must be "${wanted}", but ${shown(value)}.`];
}

function mustFit(root: Element, name: string, pattern: RegExp, wanted: string): string[] {
  const value = attribute(root, name);
  return pattern.test(value ?? '')
    ? []
    : [`ApplicationPackage: ${name} must be ${wanted}, but ${shown(value)}.`];
}

function shown(value: string | null): string {
  return value === null ? 'is absent' : `is "${value.slice(0, 80)}"`;
}
