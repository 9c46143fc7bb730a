// A file that is not on disk is missing only if a path needs it. The path's status says so.
import type { ReferenceStatus } from '../generated/views.ts';

const NOT_MISSING: readonly ReferenceStatus[] = [
  'OUTPUT',
  'INSTALLATION',
  'UNDETERMINED',
  'NOT_NEEDED',
];

type WithStatus = { status: ReferenceStatus };

/** Also for `OK`: an image list can be found and its images not. A script's link has no status. */
export const needsFile = (status: ReferenceStatus | undefined) =>
  !status || !NOT_MISSING.includes(status);

export const statusOf = (link?: {
  reference: WithStatus | null;
  documentReference: WithStatus | null;
}) => (link?.reference ?? link?.documentReference)?.status;

/** For a list of files, which knows only the first few references to each. */
export const isKnownMissing = (file: { exists: boolean; naming: { nodes: WithStatus[] } }) =>
  !file.exists && file.naming.nodes.some(({ status }) => needsFile(status));
