import type { Format } from '../format.ts';
import type { PackageFacts } from './facts.ts';

/** Folded. */
export const PACKAGE_FILE_NAME = 'packagecontents.xml';

/** The description of a plug-in package. */
export const packageFormat: Format<'package', PackageFacts> = {
  kind: 'package',
  extensions: [],
  fileNames: [PACKAGE_FILE_NAME],
  read: async (file) => (await import('./read-package.ts')).readPackage(file),
};
