import { readFile } from 'node:fs/promises';
import { otherFormat } from '../../../formats/other/index.ts';
import { rewriteMxp } from '../../../formats/project/paths.ts';
import { formatOf } from '../../../formats/registry.ts';
import { rewriteScript } from '../../../formats/script/paths.ts';
import { hashBytes } from '../../disk/fingerprint.ts';
import { Refusal } from '../../types.ts';
import type { Holder, StoredReference } from '../holder.ts';
import type { NewContent, PlannedChange } from '../plan.ts';
import type { Standpoint } from '../view.ts';

/** A document or an image list with its new paths, in its own encoding. */
export async function editedDocument(
  { file, references }: Holder,
  changes: readonly PlannedChange[],
  at: Standpoint,
): Promise<NewContent> {
  const format = formatOf(file.name) ?? otherFormat;
  let rewrite = format.kind === 'document' ? format.rewrite : undefined;
  if (format.kind === 'script') rewrite = rewriteScript;
  if (file.extension === 'mxp') rewrite = rewriteMxp;
  if (!rewrite) throw new Refusal('Files of this format cannot be rewritten.');

  const writtenAs = ({ written, storedPath }: StoredReference) => written?.storedPath ?? storedPath;
  const paths = new Map(changes.map(({ reference, to }) => [writtenAs(reference), to]));
  const byId = new Map(changes.map(({ reference, to }) => [reference.id, to]));
  // All places that have one text are rewritten together.
  const split = references.find(
    (each) => paths.has(writtenAs(each)) && paths.get(writtenAs(each)) !== byId.get(each.id),
  );
  if (split)
    throw new Refusal(
      `It has ${writtenAs(split)} in several places, which would need different paths.`,
    );

  const codePage = at.settings.codePage?.toString() ?? null;
  const content = await rewrite({ path: file.path, name: file.name, codePage }, paths);
  return { stream: null, oldDigest: hashBytes(await readFile(file.path)), content };
}
