// Autodesk publishes no list of its plug-in files. docs/scripts-and-packages.md says what this rests on.

export type Shipping = 'SHIPS' | 'DROPPED' | 'NOT_YET_SHIPPED' | 'THIRD_PARTY';

/** 3ds Max's makers sign most descriptions so, in every language. */
const MAKER = /[(（](?:autodesk|discreet|kinetix)(?:,? inc\.?)?[)）]/i;

const MENTAL_RAY = /^(?:mentalray|mrmaterialattribs)|mental ray/i;
const MENTAL_RAY_LAST_YEAR = 2017;

/** Stock plug-ins that some or all real scenes describe without the maker's name. */
const UNSIGNED = new Set([
  'autodeskmaterial.dlt',
  'biped.dlc',
  'boolcntrl.dlc',
  'cat.dlc',
  'dxmaterial.dlt',
  'exposetransform.dlo',
  'inknpaint.dlt',
  'maxfluid.dlo',
  'multioutputchannel.dlt',
  'openpbr.dlt',
  'oslmap.dlt',
  'physicalmaterial.dlt',
  'prosound.dlc',
  'rapidrtrenderer.dlr',
  'raymtl.dlt',
  'sceneeffectloader.dlu',
  'sme.gup',
  'viewportmanager.gup',
]);

/** Arnold has come with the installer since then; before, it was a download. */
const FIRST_YEARS = new Map([['maxtoa.dlr', 2018]]);

/** Whether a plug-in comes with 3ds Max of that year, by its folded file name and its descriptions. */
export function shippingOf(
  fileName: string,
  descriptions: readonly string[],
  year: number,
): Shipping {
  const stock = UNSIGNED.has(fileName) || descriptions.some((text) => MAKER.test(text));
  if (MENTAL_RAY.test(fileName) || (stock && descriptions.some((text) => MENTAL_RAY.test(text)))) {
    return year > MENTAL_RAY_LAST_YEAR ? 'DROPPED' : 'SHIPS';
  }
  const first = FIRST_YEARS.get(fileName);
  if (first !== undefined) return year < first ? 'NOT_YET_SHIPPED' : 'SHIPS';
  return stock ? 'SHIPS' : 'THIRD_PARTY';
}

/** What the builds of one plug-in for several releases share: `vrender2014.dlr`, `vrender2026.dlr`. */
export function familyOf(fileName: string): string {
  return fileName.replace(/^vrender\d+/, 'vrender').replace(/[_-]?(?<!\d)20[0-3]\d(?!\d)/g, '');
}
