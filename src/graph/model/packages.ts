import {
  boolean,
  defineNode,
  integer,
  link,
  optional,
  text,
  texts,
  type RowOf,
} from '../query/kind.ts';

/** A `PackageContents.xml`. Why one is invalid stands in its file's problems. */
export const Package = defineNode(
  'Package',
  {
    fileId: link('File', 'DESCRIBES', 'in'),
    path: text(),
    name: optional(text()),
    description: optional(text()),
    author: optional(text()),
    company: optional(text()),
    version: optional(text()),
    productCode: optional(text()),
    upgradeCode: optional(text()),
    /** The UpgradeCode in lower case and without braces; null unless it is a GUID. */
    upgradeKey: optional(text()),
    /** The years that its components span; null for no bound. */
    minYear: optional(integer()),
    maxYear: optional(integer()),
    /** It meets the rules of every year that it is for. */
    valid: boolean(),
    /** It meets the rules before `UPGRADE_CODE_YEAR`, and those from then on. */
    meetsOldRules: boolean(),
    meetsNewRules: boolean(),
  },
  { indexes: [['fileId'], ['path'], ['upgradeKey']] },
);
export type PackageRow = RowOf<typeof Package>;

/** One `ComponentEntry`. It is the source of a DEPENDS_ON edge to each of its files. */
export const PackageComponent = defineNode(
  'PackageComponent',
  {
    fileId: link('File', 'HAS_COMPONENT', 'in'),
    position: integer(),
    /** The `Description` of its `Components` element. */
    category: optional(text()),
    name: optional(text()),
    version: optional(text()),
    moduleName: text(),
    nameKey: text(),
    /** Its own years, within those of the package. */
    minYear: optional(integer()),
    maxYear: optional(integer()),

    found: boolean(),
    /** It names a folder or has a wildcard, so a file of any name may join it. */
    many: boolean(),
    note: optional(text()),
    targetIds: texts(),
  },
  { indexes: [['fileId', 'position'], ['nameKey']] },
);
export type PackageComponentRow = RowOf<typeof PackageComponent>;
